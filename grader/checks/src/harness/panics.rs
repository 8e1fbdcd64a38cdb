//! Turns a panic into a verdict that names the answer's line, and keeps backtraces off the screen.

use super::channel::{self, Message};
use super::grader_error;
use crate::harness::source::is_answer;
use report::{Failure, Verdict};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, PanicHookInfo};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The latest panic that was not just the echo of another.
static LATEST: Mutex<Option<Box<Failure>>> = Mutex::new(None);

thread_local! {
    /// Whether only the check's own code can panic here, since the model catches the answer's.
    static IS_AUTHORS: Cell<bool> = const { Cell::new(false) };
}

const LONGEST_MESSAGE: usize = 400;

/// From now on, records panics instead of printing them.
pub fn record(answer: PathBuf) {
    std::panic::set_hook(Box::new(move |panic| {
        let text = text_of(panic);
        let mut latest = latest();
        // The runtime aborts after this one, so nothing would catch the panic that led to it.
        if text.starts_with("panic in a destructor during cleanup")
            && let Some(failure) = latest.take()
        {
            channel::finish(&Message::failed(failure));
        }
        let failure = describe(panic, text, &answer);
        // Joining a thread that panicked, or taking a lock that it poisoned, panics in turn.
        let is_echo = ["a scoped thread panicked", "Any { .. }", "PoisonError"]
            .iter()
            .any(|echo| text.contains(echo));
        if latest.is_none() || !is_echo {
            *latest = Some(failure);
        }
    }));
}

/// From now on, hands the first panic to `end` before anything unwinds.
pub fn end_at_first(answer: PathBuf, end: fn(Box<Failure>) -> !) {
    std::panic::set_hook(Box::new(move |panic| end(describe(panic, text_of(panic), &answer))));
}

/// Runs `work`, and gives a panic in it as its failure.
pub fn catch<T>(work: impl FnOnce() -> Result<T, Box<Failure>>) -> Result<T, Box<Failure>> {
    std::panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(latest().clone().unwrap_or_else(|| Failure::new(Verdict::Panic, "the answer panicked")))
    })
}

/// Runs `work`, which calls the answer only under the model. A panic in it is the author's.
pub fn blaming_the_author<T>(work: impl FnOnce() -> T) -> T {
    let before = IS_AUTHORS.replace(true);
    let result = work();
    IS_AUTHORS.set(before);
    result
}

fn latest() -> MutexGuard<'static, Option<Box<Failure>>> {
    LATEST.lock().unwrap_or_else(PoisonError::into_inner)
}

fn text_of<'a>(panic: &'a PanicHookInfo) -> &'a str {
    let payload = panic.payload();
    let text = payload.downcast_ref::<&str>().copied();
    text.or_else(|| payload.downcast_ref::<String>().map(String::as_str)).unwrap_or("no message")
}

fn describe(panic: &PanicHookInfo, text: &str, answer: &Path) -> Box<Failure> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let text: String = words.join(" ").chars().take(LONGEST_MESSAGE).collect();
    let (file, line) = panic.location().map_or(("", 0), |site| (site.file(), site.line()));
    let is_todo = text.starts_with("not yet implemented") || text.starts_with("not implemented");
    let is_in_checker = Path::new(file).ancestors().any(|folder| folder.ends_with("grader/model"));
    let misuse = model::misuse_in(&text);
    // The model passes on the answer's second panic, which comes before the first is caught.
    let is_authors = misuse.is_some() || (IS_AUTHORS.get() && !model::is_running());
    match (is_answer(answer, file), is_todo) {
        (true, true) => {
            let task = text.split_once(": ").map_or(String::new(), |(_, task)| format!(": {task}"));
            Failure::new(Verdict::Unimplemented, format!("not implemented yet{task}")).at_line(line)
        }
        (true, false) => {
            Failure::new(Verdict::Panic, format!("line {line} panicked: {text}")).at_line(line)
        }
        _ if is_authors && !is_in_checker => {
            grader_error(model::authors_fault(file, line, misuse.unwrap_or(&text)))
        }
        (false, true) => Failure::new(Verdict::Unimplemented, "not implemented yet"),
        _ if is_in_checker => {
            grader_error(format!("the checker panicked at {file}:{line}: {text}"))
        }
        _ => Failure::new(Verdict::Panic, format!("the answer led to a panic: {text}"))
            .explain(format!("It was raised outside the answer, at {file}:{line}.")),
    }
}
