//! What the compiler says.

use crate::process::Finished;
use os::system::Ending;
use report::{Failure, Verdict};
use serde::Deserialize;
use std::fmt;

/// More errors than this mostly follow from the first ones.
const SHOWN_ERRORS: usize = 5;
/// A library is missing, or was built by another compiler.
const BROKEN_BUILD: &[&str] = &["E0460", "E0461", "E0514", "E0786"];

const KEEP_SHAREABLE: &str = "Threads share your type, so each of its fields must be safe to share. \
    Keep what changes in one of `workbook`'s types that the task allows, such as an atomic, and \
    not in an `Rc`, a raw pointer or a guard.";

/// One error or warning.
#[derive(Clone, Debug, Deserialize)]
pub struct Diagnostic {
    /// The text that the compiler would print.
    pub rendered: String,
    message: String,
    level: String,
    code: Option<Code>,
    spans: Vec<Span>,
}

#[derive(Clone, Debug, Deserialize)]
struct Code {
    code: String,
}

#[derive(Clone, Debug, Deserialize)]
struct Span {
    file_name: String,
    line_start: u32,
    is_primary: bool,
}

impl Diagnostic {
    /// Whether it is the lint or the error of this name.
    pub fn has_code(&self, name: &str) -> bool {
        self.code.as_ref().is_some_and(|code| code.code == name)
    }

    /// What to do, where the compiler would send a learner the wrong way.
    fn advice(&self) -> Option<&'static str> {
        let says = |words| self.rendered.contains(words);
        if (self.has_code("E0594") || self.has_code("E0596")) && says("&mut self") {
            Some(syntax::KEEP_SHARED_SELF)
        } else {
            (says("between threads safely") || says(": Sync`")).then_some(KEEP_SHAREABLE)
        }
    }

    /// Its text, less any suggestion to edit the checks, or to do what [`Self::advice`] warns of.
    fn without_bad_advice(&self, answer: &str) -> String {
        let is_own = self.spans.iter().any(|span| span.is_primary && span.file_name == answer);
        if is_own && self.advice().is_none() {
            return self.rendered.clone();
        }
        let is_suggestion = |line: &str| {
            let line = line.trim_start();
            ["help:", "= help:", "= note: if you"].iter().any(|start| line.starts_with(start))
        };
        self.rendered.split_inclusive('\n').take_while(|line| !is_suggestion(line)).collect()
    }
}

/// What rustc said when it failed and pointed at no line. The answer or the machine is to blame.
#[derive(Debug)]
pub struct Unexplained(pub String);

impl fmt::Display for Unexplained {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "rustc failed: {}", self.0)
    }
}

impl std::error::Error for Unexplained {}

/// The failure of an answer that was too much for the compiler, if it was.
pub fn overwhelmed(rustc: &Finished) -> Option<Box<Failure>> {
    let message = match rustc.status.filter(|_| rustc.is_whole).map(Ending::from) {
        None => {
            "compiling the answer ran out of time or space. Look for a macro or a constant that \
             never ends."
        }
        Some(Ending::BadAddress | Ending::Abort) => {
            "the answer crashes the compiler. Look for code that is nested very deeply, or a macro \
             that never ends."
        }
        Some(_) => return None,
    };
    Some(Failure::new(Verdict::CompileError, message))
}

/// The errors and warnings in rustc's JSON output, with `real_path` applied to what they say.
pub fn parse(stderr: &str, real_path: impl Fn(&str) -> String) -> Vec<Diagnostic> {
    let mut found: Vec<Diagnostic> =
        stderr.lines().filter_map(|line| serde_json::from_str(line).ok()).collect();
    found.retain(|diagnostic| {
        let Diagnostic { message, level, spans, .. } = diagnostic;
        let is_tally = message.starts_with("aborting due to") || message.ends_with(" emitted");
        level != "failure-note" && !(is_tally && spans.is_empty())
    });
    for diagnostic in &mut found {
        diagnostic.rendered = real_path(&diagnostic.rendered);
        for span in &mut diagnostic.spans {
            span.file_name = real_path(&span.file_name);
        }
    }
    found
}

/// The failure that the errors in `found` amount to, unless the machine is to blame: an error
/// about no line of code comes from a missing linker, a full disk or the like.
pub fn blame_answer(found: &[Diagnostic], problem: &str, answer: &str) -> Option<Box<Failure>> {
    let errors: Vec<_> = found.iter().filter(|diagnostic| diagnostic.level == "error").collect();
    let mut codes = errors.iter().filter_map(|error| error.code.as_ref());
    if errors.iter().all(|error| error.spans.is_empty() && error.code.is_none())
        || codes.any(|code| BROKEN_BUILD.contains(&code.code.as_str()))
    {
        return None;
    }
    let mut failure = Failure::new(Verdict::CompileError, problem);
    failure.line = (errors.iter().flat_map(|error| &error.spans))
        .find(|span| span.is_primary && span.file_name == answer)
        .map(|span| span.line_start);
    failure.explanation.extend(errors.iter().find_map(|error| error.advice()).map(str::to_owned));
    let shown = errors.iter().take(SHOWN_ERRORS).map(|error| error.without_bad_advice(answer));
    failure.explanation.extend(shown.map(|text| format!("\n{text}")));
    if errors.len() > SHOWN_ERRORS {
        failure = failure.explain(format!("... and {} more.", errors.len() - SHOWN_ERRORS));
    }
    Some(failure)
}
