//! A position as text.

use super::stepper::Stepper;
use crate::ui::{self, Tone};
use crate::workbook::Exercise;
use report::render::{View, WIDTH};
use report::text::printable;
use report::{Position, Verdict};

pub fn head(exercise: &Exercise, position: &Position) -> String {
    let title = format!("{}: {}", exercise.name, position.scenario);
    // A long explanation may scroll the verdict out of sight.
    let (tone, verdict) = match position.failure.as_ref().map(|failure| failure.verdict) {
        None => (Tone::Good, String::new()),
        Some(Verdict::Pass) => (Tone::Good, "  GOAL REACHED".to_owned()),
        Some(verdict) => (Tone::Bad, format!("  FAILED ({verdict})")),
    };
    ui::paint(Tone::Strong, &ui::shorten(&title, WIDTH - verdict.len()))
        + &ui::paint(tone, &verdict)
}

/// The steps so far, and what they have broken or achieved.
pub fn history(position: &Position) -> String {
    let view = ui::fit(View::FULL);
    let mut text = match position.trace.steps.is_empty() {
        true => "No thread has moved yet. You are the scheduler.\n".to_owned(),
        false => view.trace(&position.trace),
    };
    if let Some(failure) = &position.failure {
        let (tone, outcome) = match failure.verdict {
            Verdict::Pass => (Tone::Good, "Goal reached"),
            _ => (Tone::Bad, "FAILED"),
        };
        let headline = view.paragraph(&format!("{outcome}: {}", failure.message));
        text.push('\n');
        text.extend(printable(&headline).lines().map(|line| ui::paint(tone, line) + "\n"));
        text.extend(failure.explanation.iter().map(|text| printable(&view.paragraph(text))));
    }
    text
}

/// The memory, and each thread's next line with the keys that move it.
pub fn choices(stepper: &Stepper) -> String {
    let position = stepper.position();
    let names = &position.trace.threads;
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let turns = stepper.turns();
    let mut text = memory(position);
    for (index, (thread, name)) in position.threads.iter().zip(names).enumerate() {
        let next = match thread.line {
            Some(line) => format!(":{line} {}", thread.next),
            None => thread.next.clone(),
        };
        let mut own = turns.iter().filter(|turn| turn.1 == index).map(|&(key, _, turn)| {
            let mark = if stepper.is_ahead(turn) { '*' } else { ' ' };
            (ui::paint(Tone::Strong, &format!("{mark}{key}")), &turn.label)
        });
        let (key, next) = match own.next() {
            Some((key, label)) if !label.is_empty() => (key, format!("{next}  ({label})")),
            Some((key, _)) => (key, next),
            None if thread.line.is_some() && position.failure.is_none() => {
                ("  ".to_owned(), format!("{next}  (has to wait)"))
            }
            None => ("  ".to_owned(), next),
        };
        text += &format!("{key}  {}\n", ui::shorten(&format!("{name:width$}  {next}"), WIDTH - 4));
        for (key, label) in own {
            text += &format!(
                "{key}  {}\n",
                ui::shorten(&format!("{:width$}    or {label}", ""), WIDTH - 4)
            );
        }
    }
    text
}

fn memory(position: &Position) -> String {
    let mut lines = vec!["memory:".to_owned()];
    for (name, value) in &position.memory {
        let cell = format!(" {name} = {value} ");
        match lines.last_mut() {
            Some(line) if line.chars().count() + cell.chars().count() <= WIDTH => *line += &cell,
            _ => lines.push(format!("       {cell}")),
        }
    }
    if position.memory.is_empty() {
        lines[0] += " not touched yet";
    }
    lines.iter().map(|line| printable(line.trim_end()) + "\n").collect()
}
