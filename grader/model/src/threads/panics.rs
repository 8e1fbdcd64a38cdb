//! Turns a panic in the code under test into a verdict, without printing anything.

use crate::program::misuse::{authors_fault, misuse_in};
use crate::program::primitive::Author;
use crate::program::scenario::Source;
use crate::program::violation::Violation;
use report::Verdict;
use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};

type Hook = Box<dyn Fn(&PanicHookInfo<'_>) + Send + Sync>;

thread_local! {
    static CONSTRUCTING: Cell<bool> = const { Cell::new(false) };
    static LAST_PLACE: RefCell<Option<(String, u32)>> = const { RefCell::new(None) };
}

/// Replaces the panic hook with one that stays silent for the code under test.
pub(crate) fn install_hook(otherwise: Hook) {
    panic::set_hook(Box::new(move |info| {
        // A second panic before the first is caught ends in an abort, which only the harness can report.
        let place = info.location().map(|place| (place.file().to_owned(), place.line()));
        if !(crate::threads::runtime::is_running() || CONSTRUCTING.get())
            || LAST_PLACE.replace(place).is_some()
        {
            otherwise(info);
        }
    }));
}

/// Like [`catch`], for code under test that runs outside the scenario's threads.
pub(crate) fn catch_outside<T>(
    source: &dyn Source,
    work: impl FnOnce() -> T,
) -> Result<T, Violation> {
    CONSTRUCTING.set(true);
    let result = catch(source, "the constructor", work);
    CONSTRUCTING.set(false);
    result
}

/// Runs `work` on behalf of `who`.
pub(crate) fn catch<T>(
    source: &dyn Source,
    who: &str,
    work: impl FnOnce() -> T,
) -> Result<T, Violation> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        if let Some(violation) = payload.downcast_ref::<Violation>() {
            return violation.clone();
        }
        let text = (payload.downcast_ref::<&str>().copied())
            .or_else(|| payload.downcast_ref::<String>().map(String::as_str))
            .unwrap_or("(no message)");
        let place = LAST_PLACE.take();
        if let (Some(rule), Some((file, line))) = (misuse_in(text), &place)
            && source.author(file) == Author::Check
        {
            return Violation::new(Verdict::GraderError, authors_fault(file, *line, rule));
        }
        let place = place.filter(|(file, _)| source.author(file) == Author::Answer);
        let line = place.map(|(_, line)| line);
        let at = line.map(|line| format!(" at line {line}")).unwrap_or_default();
        let task = ["not yet implemented", "not implemented"]
            .iter()
            .find_map(|start| text.strip_prefix(start));
        let violation = match task {
            Some(task) => {
                Violation::new(Verdict::Unimplemented, format!("not implemented yet{task}"))
            }
            None => Violation::new(Verdict::Panic, format!("{who} panicked{at}: {text}")),
        };
        Violation { line, ..violation }
    })
}
