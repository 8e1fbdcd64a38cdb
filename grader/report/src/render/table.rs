//! A trace as a table. A row holds one step, so a step may run on under the columns to its right.

use super::wrap::{width, wrap};
use super::{View, paint};
use crate::text::printable;
use crate::{Step, Trace, Verdict};
use std::fmt::Write;
use std::ops::Range;

/// The room for a step's number and its star.
const NUMBER: usize = 5;
/// The room that the rightmost thread's column keeps however many threads there are.
const LAST_COLUMN: usize = 32;
/// What the columns are spread over even if steps then wrap, so that the eye can tell them apart.
const LEAST_SPREAD: usize = 12;
const LEAST_PITCH: usize = 4;
/// With longer names there is no room to repeat them beside the numbers.
const LONGEST_LABEL: usize = 10;
const HANGING: usize = 4;

/// What a row of the table stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Row {
    Step(usize),
    /// The steps of one call.
    Call(Range<usize>),
    /// Steps that go through the same lines as the `lap` steps before them, again and again.
    Laps {
        steps: Range<usize>,
        lap: usize,
    },
    /// Steps that there is no room for.
    Gap(Range<usize>),
}

impl Row {
    pub fn steps(&self) -> Range<usize> {
        match self {
            Row::Step(index) => *index..index + 1,
            Row::Call(steps) | Row::Laps { steps, .. } | Row::Gap(steps) => steps.clone(),
        }
    }
}

pub struct Table<'a> {
    view: View<'a>,
    trace: &'a Trace,
    /// The threads that take a step.
    shown: Vec<usize>,
    /// The room for the name that each switch of threads gets, or 0.
    label: usize,
    pitch: usize,
}

impl<'a> Table<'a> {
    pub fn new(view: View<'a>, trace: &'a Trace) -> Self {
        let takes_a_step = |&thread: &usize| trace.steps.iter().any(|step| step.thread == thread);
        let shown = Vec::from_iter((0..trace.threads.len()).filter(takes_a_step));
        let longest = shown.iter().map(|&thread| width(&trace.threads[thread])).max().unwrap_or(0);
        // Narrow columns are hard to follow by eye, so then each switch names its thread.
        let label = if shown.len() > 2 && longest <= LONGEST_LABEL { longest } else { 0 };
        let mut table = Table { view, trace, shown, label, pitch: 0 };
        let (room, gaps) =
            (view.width - table.margin(), table.shown.len().saturating_sub(1).max(1));
        let widest = trace.steps.iter().map(|step| width(&quote(step))).max().unwrap_or(0);
        let unwrapped = |step: &Step| {
            let mut notes = step.remarks().chain(step.marks());
            // A wide terminal has room for a note beside its step.
            let note = notes.next().filter(|_| view.width > super::WIDTH).map_or(0, width);
            let text = width(&quote(step)) + if note > 0 { note + 5 } else { 0 };
            room.saturating_sub(text).checked_div(table.place(step.thread))
        };
        let roomy = trace.steps.iter().filter_map(unwrapped).min().unwrap_or(0).min(widest + 2);
        let least = (LEAST_SPREAD / gaps).max(LEAST_PITCH).max(longest + 2);
        table.pitch = roomy.max(least).min((room - LAST_COLUMN) / gaps);
        table
    }

    fn margin(&self) -> usize {
        NUMBER + if self.label > 0 { self.label + 3 } else { 0 }
    }

    fn place(&self, thread: usize) -> usize {
        self.shown.iter().position(|&shown| shown == thread).unwrap_or(0)
    }

    fn column(&self, thread: usize) -> usize {
        self.margin() + self.pitch * self.place(thread)
    }

    /// The lines that `row` takes.
    pub fn height(&self, row: &Row) -> usize {
        self.lines(row).len()
    }

    pub fn draw(&self, rows: &[Row]) -> String {
        let mut out = self.header();
        let mut previous = None;
        for row in rows {
            let first = row.steps().start;
            if self.trace.repeats_from == Some(first) {
                let _ = writeln!(out, "{:NUMBER$}--- these steps repeat for ever ---", "");
            }
            if matches!(row, Row::Laps { .. } | Row::Gap(_)) {
                out.extend(self.lines(row).iter().map(|text| format!("{:NUMBER$}{text}\n", "")));
                previous = None;
                continue;
            }
            let step = &self.trace.steps[first];
            let is_switch = previous.replace(step.thread) != Some(step.thread);
            let name = self.trace.threads.get(step.thread).filter(|_| is_switch);
            let is_marked = step.marks().next().is_some();
            let mut number = format!("{:>3}{}", first + 1, if is_marked { '*' } else { ' ' });
            let mut name = name.map_or("", String::as_str);
            for text in self.lines(row) {
                let label = match self.label {
                    0 => String::new(),
                    room => format!("{:room$} | ", std::mem::take(&mut name)),
                };
                let line =
                    printable(&format!("{:NUMBER$}{label}{text}", std::mem::take(&mut number)));
                out += &paint(&line, Verdict::WrongResult, self.view.colour && is_marked);
                out.push('\n');
            }
        }
        out
    }

    /// The threads' names above their columns, on as many rows as it takes to keep them apart.
    fn header(&self) -> String {
        let mut rows: Vec<String> = Vec::new();
        for &thread in &self.shown {
            let column = self.column(thread);
            let free = rows.iter().position(|row| width(row) < column).unwrap_or_else(|| {
                rows.push(String::new());
                rows.len() - 1
            });
            let padding = column - width(&rows[free]);
            let _ = write!(rows[free], "{:padding$}{}", "", self.trace.threads[thread]);
        }
        rows.iter().map(|row| printable(row) + "\n").collect()
    }

    /// The text of `row`, from the margin on.
    fn lines(&self, row: &Row) -> Vec<String> {
        let Range { start, end } = row.steps();
        let step = &self.trace.steps[start];
        match row {
            Row::Step(_) => {
                let remarks = step.remarks().map(|remark| format!("({remark})"));
                let marks =
                    step.marks().filter(|mark| !mark.is_empty()).map(|mark| format!("<- {mark}"));
                self.cell(step.thread, &quote(step), remarks.chain(marks))
            }
            Row::Call(steps) => {
                let summary = summarize(&self.trace.steps[steps.clone()]);
                self.cell(step.thread, &summary, [format!("(to step {end})")].into_iter())
            }
            Row::Laps { lap, .. } => {
                let times = match (end - start) / lap {
                    1 => "once more".to_owned(),
                    again => format!("{again} more times"),
                };
                let lines = match lap {
                    1 => format!("the line of step {start}"),
                    _ => format!("the lines of steps {} to {start}", start + 1 - lap),
                };
                vec![format!("--- {lines}, {times} ---")]
            }
            Row::Gap(_) => vec![format!("--- steps {} to {end} are left out ---", start + 1)],
        }
    }

    /// `text` in the column of `thread`, with each of `notes` beside it or below.
    fn cell(&self, thread: usize, text: &str, notes: impl Iterator<Item = String>) -> Vec<String> {
        let (indent, full) = (self.pitch * self.place(thread), self.view.width - self.margin());
        let hung = |line: &String| {
            // A long note moves left rather than wrap.
            let indent = (indent + HANGING).min(full.saturating_sub(width(line)));
            format!("{:indent$}{line}", "")
        };
        let wrapped = wrap(text, full - indent, full - indent - HANGING);
        let mut lines = vec![format!("{:indent$}{}", "", wrapped[0])];
        lines.extend(wrapped[1..].iter().map(hung));
        for note in notes {
            match lines.last_mut() {
                Some(last) if width(last) + 2 + width(&note) <= full => {
                    *last += &format!("  {note}")
                }
                _ => lines.extend(wrap(&note, full - HANGING, full - HANGING).iter().map(hung)),
            }
        }
        lines
    }
}

fn quote(step: &Step) -> String {
    match step.line {
        Some(line) => format!(":{line} {}", step.text),
        None => step.text.clone(),
    }
}

/// What the check says of a call, with its operations as dots: `calls pop() ... returns 2`.
fn summarize(steps: &[Step]) -> String {
    let is_event = |step: &Step| step.line.is_none() && !step.text.starts_with("unlocks ");
    let parts = steps.chunk_by(|a, b| !is_event(a) && !is_event(b));
    let mut words = Vec::from_iter(parts.map(|part| match part {
        [step] if is_event(step) => step.text.clone(),
        _ => "...".to_owned(),
    }));
    if !is_event(&steps[0]) {
        words[0] = steps[0].line.map_or("...".to_owned(), |line| format!(":{line} ..."));
    }
    words.join(", ").replace(", ...", " ...").replace("..., ", "... ")
}
