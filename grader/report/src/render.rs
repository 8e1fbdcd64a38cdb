//! Reports, failures and traces as plain text.

mod abridge;
mod laps;
mod lesson;
mod summary;
mod table;
mod tried;
mod wrap;

pub use wrap::wrap;

use crate::{Failure, Report, Trace, Verdict};

/// The width that output is kept within, unless a terminal is known to be wider.
pub const WIDTH: usize = 80;
/// Longer lines of prose are hard to read, however wide the terminal.
const WIDEST_PROSE: usize = 110;

/// How much to show, and on what.
#[derive(Clone, Copy, Debug)]
pub struct View<'a> {
    width: usize,
    colour: bool,
    /// What to do to see all, unless all is shown.
    ask_for_more: Option<&'a str>,
    leads_with_failure: bool,
}

impl<'a> View<'a> {
    /// Every scenario that was tried, and every failure in full.
    pub const FULL: Self =
        View { width: WIDTH, colour: false, ask_for_more: None, leads_with_failure: false };

    /// A line for each check, and one failure. `ask_for_more` is the way to the rest, such as
    /// `add --verbose`.
    pub const fn brief(ask_for_more: &'a str) -> Self {
        View { ask_for_more: Some(ask_for_more), ..Self::FULL }
    }

    /// Uses a terminal's `columns`, if they are more than [`WIDTH`].
    pub fn columns(self, columns: Option<usize>) -> Self {
        View { width: columns.unwrap_or(WIDTH).max(WIDTH), ..self }
    }

    /// Sets whether to use a terminal's colours.
    pub fn colour(self, colour: bool) -> Self {
        View { colour, ..self }
    }

    /// Puts the failure above the list of checks, for a screen that is read from the top.
    pub fn failure_first(self) -> Self {
        View { leads_with_failure: true, ..self }
    }

    /// Shows `report`. `answer` is the answer's path as the reader should see it.
    pub fn report(self, report: &Report, answer: &str) -> String {
        summary::report(self, report, answer)
    }

    /// Shows why `check` of `exercise` failed: what broke, why, the trace, and what to do next.
    pub fn failure(self, exercise: &str, check: &str, failure: &Failure) -> String {
        lesson::tell(self, exercise, check, failure, None).text
    }

    /// Shows every step of `trace`, in a table with a column for each thread that takes one.
    pub fn trace(self, trace: &Trace) -> String {
        let rows = Vec::from_iter((0..trace.steps.len()).map(table::Row::Step));
        table::Table::new(self, trace).draw(&rows)
    }

    /// Wraps `text`, unless it has line breaks of its own. Ends with a line break.
    pub fn paragraph(self, text: &str) -> String {
        if text.contains('\n') {
            return format!("{}\n", text.trim_end());
        }
        let width = self.width.min(WIDEST_PROSE);
        wrap(text, width, width).into_iter().map(|line| line + "\n").collect()
    }

    fn is_brief(self) -> bool {
        self.ask_for_more.is_some()
    }
}

/// [`View::report`] in full.
pub fn report(report: &Report, answer: &str, colour: bool) -> String {
    View::FULL.colour(colour).report(report, answer)
}

/// [`View::failure`] in full.
pub fn failure(exercise: &str, check: &str, failure: &Failure) -> String {
    View::FULL.failure(exercise, check, failure)
}

/// [`View::trace`] at the usual width.
pub fn trace(trace: &Trace) -> String {
    View::FULL.trace(trace)
}

/// [`View::paragraph`] at the usual width.
pub fn paragraph(text: &str) -> String {
    View::FULL.paragraph(text)
}

/// Wraps `text` in the terminal colour of `verdict`, if `colour` is set.
pub fn paint(text: &str, verdict: Verdict, colour: bool) -> String {
    let code = match verdict {
        _ if !colour => return text.to_owned(),
        Verdict::Pass => 32,
        Verdict::Skipped | Verdict::Unimplemented => 33,
        _ => 31,
    };
    format!("\x1b[{code}m{text}\x1b[0m")
}
