//! Failures and traces as plain text that fits 80 columns.

mod laps;
mod summary;

pub use summary::{paint, report};

use crate::text::printable;
use crate::{Failure, Step, Trace, Verdict};
use std::fmt::Write;

/// The width that output is kept within.
pub const WIDTH: usize = 80;
const GUTTER: usize = 5;
/// The room that the rightmost thread's column keeps however many threads there are.
const LAST_COLUMN: usize = 40;
const LEAST_PITCH: usize = 4;

/// Shows why `check` of `exercise` failed: headline, trace, explanation and what to do next.
pub fn failure(exercise: &str, check: &str, failure: &Failure) -> String {
    let outcome = match failure.verdict {
        Verdict::Skipped => "skipped",
        _ => "FAILED",
    };
    let mut out = paragraph(&format!("{check} {outcome}: {}", failure.message));
    if let Some(steps) = &failure.trace {
        out.push('\n');
        out += &table(steps, &laps::skips(steps));
    }
    if !failure.explanation.is_empty() {
        out.push('\n');
        out.extend(failure.explanation.iter().map(|text| paragraph(text)));
    }
    if failure.read.is_some() || failure.replay.is_some() {
        out.push('\n');
    }
    if let Some(link) = &failure.read {
        let _ = writeln!(out, "read:   {link}");
    }
    if let Some(token) = &failure.replay {
        let _ = writeln!(out, "replay: cargo grader replay {exercise} {token}");
    }
    printable(&out)
}

/// Wraps `text` to the width, unless it has line breaks of its own. Ends with a line break.
pub fn paragraph(text: &str) -> String {
    if text.contains('\n') {
        return format!("{}\n", text.trim_end());
    }
    wrap(text, WIDTH, WIDTH).into_iter().map(|line| line + "\n").collect()
}

/// Shows a trace as a table with a column for each thread that takes a step.
///
/// A row holds one step, so a step may run on under the columns to its right.
pub fn trace(trace: &Trace) -> String {
    table(trace, &[])
}

fn table(trace: &Trace, skips: &[laps::Skip]) -> String {
    let shown: Vec<usize> = (0..trace.threads.len())
        .filter(|&thread| trace.steps.iter().any(|step| step.thread == thread))
        .collect();
    let widest = trace.steps.iter().map(|step| width(&label(step))).max().unwrap_or(0);
    // Narrow columns are hard to follow by eye, so then each switch names its thread.
    let names_switches = shown.len() > 2;
    let lead = |thread: usize| if names_switches { width(&trace.threads[thread]) + 1 } else { 0 };
    let spare = (WIDTH - GUTTER - LAST_COLUMN).saturating_sub(LEAST_PITCH * shown.len());
    let margin = shown.first().map_or(0, |&leftmost| lead(leftmost)).min(spare);
    let room =
        (WIDTH - GUTTER - margin).saturating_sub(widest.clamp(LAST_COLUMN, LAST_COLUMN + 12));
    let pitch = (room / shown.len().saturating_sub(1).max(1)).min(widest + 2).max(LEAST_PITCH);
    let indent =
        |thread| GUTTER + margin + pitch * shown.iter().position(|&t| t == thread).unwrap_or(0);

    let mut out =
        header(shown.iter().map(|&thread| (indent(thread), trace.threads[thread].as_str())));
    let mut previous = None;
    for (index, step) in trace.steps.iter().enumerate() {
        if let Some(skip) = skips.iter().find(|skip| skip.steps.contains(&index)) {
            if index == skip.steps.start {
                let (first, again) = (index + 1 - skip.lap, skip.steps.len() / skip.lap);
                let times =
                    if again == 1 { "once more".to_owned() } else { format!("{again} more times") };
                let _ = writeln!(
                    out,
                    "{:GUTTER$}--- the lines of steps {first} to {index}, {times} ---",
                    ""
                );
            }
            previous = None;
            continue;
        }
        if trace.repeats_from == Some(index) {
            let _ = writeln!(out, "{:GUTTER$}--- these steps repeat for ever ---", "");
        }
        let is_switch = previous.replace(step.thread) != Some(step.thread);
        let column = indent(step.thread);
        let is_named = names_switches && is_switch && GUTTER + lead(step.thread) <= column;
        let lead = if is_named { trace.threads[step.thread].as_str() } else { "" };
        for (row, text) in rows(step, WIDTH - column).iter().enumerate() {
            let _ = match row {
                0 => writeln!(out, "{:>3}  {lead:1$}{text}", index + 1, column - GUTTER),
                _ => writeln!(out, "{:column$}    {text}", ""),
            };
        }
    }
    out
}

/// The threads' names above their columns, on as many rows as it takes to keep them apart.
fn header<'a>(names: impl Iterator<Item = (usize, &'a str)>) -> String {
    let mut rows: Vec<String> = Vec::new();
    for (column, name) in names {
        let free = rows.iter().position(|row| width(row) < column).unwrap_or_else(|| {
            rows.push(String::new());
            rows.len() - 1
        });
        let padding = column - width(&rows[free]);
        let _ = write!(rows[free], "{:padding$}{name}", "");
    }
    rows.into_iter().map(|row| row + "\n").collect()
}

fn label(step: &Step) -> String {
    match step.line {
        Some(line) => format!(":{line} {}", step.text),
        None => step.text.clone(),
    }
}

fn rows(step: &Step, room: usize) -> Vec<String> {
    let mut rows = wrap(&label(step), room, room - 4);
    if let Some(note) = &step.note {
        let note = format!("({note})");
        match rows.as_mut_slice() {
            [only] if width(only) + 2 + width(&note) <= room => *only += &format!("  {note}"),
            _ => rows.extend(wrap(&note, room - 4, room - 4)),
        }
    }
    rows
}

fn width(text: &str) -> usize {
    text.chars().count()
}

/// Breaks `text` at spaces into a first line and further lines of the given widths.
pub fn wrap(text: &str, first: usize, rest: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for word in text.split_whitespace() {
        let room = if lines.is_empty() { first } else { rest };
        if !line.is_empty() && width(&line) + 1 + width(word) > room {
            lines.push(std::mem::take(&mut line));
        } else if !line.is_empty() {
            line.push(' ');
        }
        line += word;
    }
    lines.push(line);
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn with_three_threads_every_switch_is_named() {
        let step = |thread| Step { thread, line: None, text: "moves".into(), note: None };
        let threads = ["P0", "P1", "P2"].map(String::from).to_vec();
        let steps = [1, 0, 0, 2].map(step).to_vec();
        let table = trace(&Trace { threads, steps, repeats_from: None });
        let rows =
            table.lines().skip(1).map(|row| Vec::from_iter(row.split_whitespace()).join(" "));
        assert!(rows.eq(["1 P1 moves", "2 P0 moves", "3 moves", "4 P2 moves"]), "{table}");
    }

    #[test]
    fn a_long_failure_shows_only_the_first_and_last_of_its_laps() {
        let step = |line: u32| Step { thread: 0, line: Some(line), text: "x".into(), note: None };
        let lines = [1].into_iter().chain([2, 3, 4].repeat(12)).chain([5]);
        let steps = lines.map(step).collect();
        let trace = Some(Trace { threads: vec!["P0".into()], steps, repeats_from: None });
        let text =
            failure("ex", "check", &Failure { trace, ..*Failure::new(Verdict::Deadlock, "") });
        let rows = Vec::from_iter(text.lines().skip(3).map(str::trim));
        let skipped = "--- the lines of steps 2 to 4, 10 more times ---";
        assert_eq!(rows[3..6], ["4  :4 x", skipped, "35  :2 x"], "{text}");
        assert_eq!(rows.len(), 9, "{text}");
    }

    #[test]
    fn eight_threads_with_long_steps_fit_the_width() {
        let steps = (0..8).map(|thread| Step {
            thread,
            line: Some(120),
            text: "locked.compare_exchange(false, true, Acquire, Relaxed) -> Err(true)".into(),
            note: Some("stale: step 1 wrote false, and this note goes on for a while".into()),
        });
        let table = trace(&Trace {
            threads: (0..8).map(|thread| format!("philosopher {thread}")).collect(),
            steps: steps.collect(),
            repeats_from: Some(4),
        });
        assert!(table.lines().all(|line| width(line) <= WIDTH), "{table}");
        assert!((0..8).all(|thread| table.contains(&format!("philosopher {thread}"))));
    }
}
