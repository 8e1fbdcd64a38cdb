//! Tells a mistake of a check's author from one of the learner's.

/// What the message of a panic from [`misuse`] starts with.
const MISUSE: &str = "misuse: ";

/// Ends a check that has broken the rule `what` of this API. That is never held against the answer.
#[track_caller]
pub fn misuse(what: impl AsRef<str>) -> ! {
    panic!("{MISUSE}{}", what.as_ref())
}

/// The rule that was broken, if `text` is the message of a panic from [`misuse`].
pub fn misuse_in(text: &str) -> Option<&str> {
    text.strip_prefix(MISUSE)
}

/// Says that the check's own code went wrong at `line` of `file`.
pub fn authors_fault(file: &str, line: u32, what: &str) -> String {
    format!("the fault is in the check, not in the answer, at {file}:{line}: {what}")
}
