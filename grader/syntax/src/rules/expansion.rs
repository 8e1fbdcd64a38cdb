//! The rules, in a form that the compiler enforces after it has expanded every macro.
//!
//! The answer is compiled against a [`facade`] in place of `std`, so what is refused has no name,
//! however a path is pieced together. The compiler also lists all `unsafe` code, and what it read.

use super::facade;
use super::policy::Policy;
use report::{Failure, Rules, Verdict};
use serde::Deserialize;
use std::ffi::OsString;
use std::path::Path;

/// The crates that come with the compiler, and that a stable one lets an answer name.
const REPLACED: &[&str] = &["std", "core", "alloc", "proc_macro"];
/// How the lint's message ends for `unsafe` that is plain Rust. An unknown message is a breach.
const PLAIN_UNSAFE: &[&str] =
    &["`unsafe` block", "`unsafe` function", "`unsafe` method", "`unsafe` trait"];

/// How to have rustc hold an answer to an exercise's rules, and how to read what it says.
pub struct Expansion<'a>(pub &'a Rules);

#[derive(Deserialize)]
struct Diagnostic {
    message: String,
    level: String,
    code: Option<Code>,
    spans: Vec<Span>,
}

#[derive(Deserialize)]
struct Code {
    code: String,
}

#[derive(Deserialize)]
struct Span {
    line_start: u32,
    is_primary: bool,
}

impl Expansion<'_> {
    /// rustc's flags for compiling [`Expansion::facade`].
    pub const FACADE_FLAGS: &'static [&'static str] =
        &["--crate-name=allowed_std", "--crate-type=rlib", "--edition=2024", "--cap-lints=allow"];
    /// The name of the file that they make.
    pub const FACADE_FILE: &'static str = "liballowed_std.rlib";
    /// The lint that [`Expansion::flags`] turn on.
    pub const LINT: &'static str = "unsafe_code";

    /// The text of the crate that stands in for `std`.
    pub fn facade(&self) -> String {
        facade::source(&Policy::new(self.0))
    }

    /// rustc's flags for compiling an answer against the facade that was built in `folder`.
    pub fn flags(&self, folder: &Path) -> Vec<OsString> {
        let replace = |name: &&str| {
            let mut flag = OsString::from(format!("--extern={name}="));
            flag.push(folder.join(Self::FACADE_FILE));
            flag
        };
        // No attribute can silence this warning. Unlike `-F`, it lets an idle `#[allow]` compile,
        // and tells one kind of `unsafe` from another.
        let lints = [format!("--force-warn={}", Self::LINT), "-Funstable_features".to_owned()];
        REPLACED.iter().map(replace).chain(lints.map(OsString::from)).collect()
    }

    /// Judges an answer that compiled with those flags, by all of rustc's JSON `output`.
    pub fn judge_warnings(&self, output: &str) -> Result<(), Box<Failure>> {
        let is_allowed = |message: &str| {
            self.0.allow_linking()
                || self.0.allow_unsafe && PLAIN_UNSAFE.iter().any(|end| message.ends_with(end))
        };
        let is_breach = |warning: &Diagnostic| {
            warning.code.as_ref().is_some_and(|code| code.code == Self::LINT)
                && !is_allowed(&warning.message)
        };
        for line in output.lines().filter(|line| line.starts_with('{')) {
            // What cannot be read may be the very warning that counts.
            let warning = serde_json::from_str(line).map_err(|_| breach(None))?;
            if is_breach(&warning) {
                return Err(breach(Some(warning)));
            }
        }
        Ok(())
    }

    /// The failure of an answer that compiles without those flags, and gave `output` with them.
    pub fn blame(output: &str) -> Box<Failure> {
        let mut said = output.lines().filter_map(|line| serde_json::from_str(line).ok());
        breach(said.find(|diagnostic: &Diagnostic| diagnostic.level == "error"))
    }

    /// Judges rustc's `--emit=dep-info`, which lists what it read: that must be one file.
    pub fn judge_inputs(list: &[u8]) -> Result<(), Box<Failure>> {
        let list = String::from_utf8_lossy(list);
        let files = list.lines().filter(|line| line.ends_with(':')).count();
        if files > 1 || list.lines().any(|line| line.starts_with("# env-dep")) {
            let message = "the answer makes the compiler read another file, or the environment";
            return Err(Failure::new(Verdict::Rule, message).explain("An answer is this one file."));
        }
        Ok(())
    }
}

fn breach(said: Option<Diagnostic>) -> Box<Failure> {
    let spans = said.iter().flat_map(|said| &said.spans);
    let line = spans.filter(|span| span.is_primary).map(|span| span.line_start).next();
    let place = line.map_or("the answer".to_owned(), |line| format!("line {line}"));
    let message = format!("once macros are expanded, {place} uses what the rules do not allow");
    let mut failure = Failure::new(Verdict::Rule, message);
    failure.line = line;
    failure.explanation.extend(said.map(|said| format!("The compiler found: {}.", said.message)));
    failure.explain("Use `workbook` and plain computation instead: docs/rules.md has the list.")
}
