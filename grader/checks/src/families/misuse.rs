//! Programs that must not compile against the answer, each beside a twin that must.
//!
//! The twin differs only in the misuse, so an error for any other reason earns nothing.

pub mod guard;
mod rustc;

use crate::harness::context::{Context, Outcome};
use report::{Failure, Verdict};
use std::collections::BTreeSet;

/// A program that safe code must not be able to write.
pub struct Misuse {
    /// What it does, to follow "code that".
    pub what: &'static str,
    /// The body of a function, with a `$` in it.
    pub program: &'static str,
    /// What replaces the `$` in the misuse.
    pub wrong: &'static str,
    /// What replaces it in the twin.
    pub right: &'static str,
    /// The advice that a failure gives.
    pub why: &'static str,
}

impl Misuse {
    /// The program that must not compile.
    pub fn itself(&self) -> String {
        self.program.replace('$', self.wrong)
    }

    /// The program that must.
    pub fn twin(&self) -> String {
        self.program.replace('$', self.right)
    }
}

/// A crate of safe code that uses the answer.
pub struct User {
    /// The name of the answer's crate.
    pub name: &'static str,
    /// The imports and items that every program has.
    pub prelude: &'static str,
    /// A folder for rustc's output: `env!("CARGO_TARGET_TMPDIR")`.
    pub scratch: &'static str,
}

impl User {
    /// Every twin compiles, and none of the `misuses` does.
    pub fn is_refused(&self, cx: &mut Context, misuses: &[Misuse]) -> Outcome {
        let twins = Vec::from_iter(misuses.iter().map(Misuse::twin));
        let wrongs = Vec::from_iter(misuses.iter().map(Misuse::itself));
        if let Some((index, error)) = rustc::errors(cx, self, &borrow(&twins))?.pop_first() {
            return Err(Failure::new(Verdict::CompileError, "a correct program does not compile")
                .explain(format!("The compiler says: {error}."))
                .explain(misuses[index].why)
                .explain(listing(&twins[index])));
        }
        let first = self.first_accepted(cx, &borrow(&wrongs))?;
        for (misuse, program) in misuses.iter().zip(&wrongs) {
            if first == Some(program) {
                return Err(accepted(misuse.what, program, misuse.why));
            }
            cx.cover(format!("refused: code that {}", misuse.what));
        }
        Ok(())
    }

    /// None of `programs` compiles. They are guesses at a way to do `what`, and have no twins.
    pub fn finds_no_way(
        &self,
        cx: &Context,
        programs: &[String],
        what: &str,
        why: &str,
    ) -> Outcome {
        let first = self.first_accepted(cx, &borrow(programs))?;
        first.map_or(Ok(()), |program| Err(accepted(what, program, why)))
    }

    /// One error may keep rustc from looking for others, so those without one are tried again.
    fn first_accepted<'a>(
        &self,
        cx: &Context,
        programs: &[&'a str],
    ) -> Result<Option<&'a str>, Box<Failure>> {
        if programs.is_empty() {
            return Ok(None);
        }
        let errors = rustc::errors(cx, self, programs)?;
        if errors.is_empty() {
            return Ok(Some(programs[0]));
        }
        let rest = programs.iter().enumerate().filter(|(index, _)| !errors.contains_key(index));
        self.first_accepted(cx, &rest.map(|(_, program)| *program).collect::<Vec<_>>())
    }
}

/// The words of `source` that could be the name of a field or a method.
pub fn names(source: &str) -> BTreeSet<&str> {
    source.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| is_name(word)).collect()
}

/// The names that [`names`] leaves out: keywords after `r#`, and those that are not ASCII.
pub fn odd_names(source: &str) -> BTreeSet<String> {
    let is_odd = |word: &String| word.starts_with("r#") || !word.is_ascii();
    syntax::spelt_words(source).filter(is_odd).collect()
}

fn is_name(word: &str) -> bool {
    const KEYWORDS: &str = "_ Self abstract as async await become box break const continue crate \
        do dyn else enum extern false final fn for gen if impl in let loop macro match mod move \
        mut override priv pub ref return self static struct super trait true try type typeof \
        unsafe unsized use virtual where while yield";
    word.is_ascii()
        && word.starts_with(|c: char| !c.is_numeric())
        && !KEYWORDS.split(' ').any(|keyword| keyword == word)
}

fn borrow(programs: &[String]) -> Vec<&str> {
    programs.iter().map(String::as_str).collect()
}

fn accepted(what: &str, program: &str, why: &str) -> Box<Failure> {
    Failure::new(Verdict::WrongResult, format!("safe code that {what} compiles"))
        .explain(why)
        .explain(listing(program))
}

fn listing(program: &str) -> String {
    program.lines().map(|line| format!("    {line}\n")).collect()
}
