//! `hint` and `solution`.

use crate::answer::Answer;
use crate::build::Builder;
use crate::progress::{self, Progress};
use crate::ui::{self, StatusLine, Tone};
use crate::workbook::{Exercise, Workbook};
use crate::{Outcome, grading};
use anyhow::{Result, bail};
use report::render::paragraph;
use report::text::printable;

/// The arguments of `hint`.
#[derive(clap::Args)]
pub struct Hint {
    /// The exercise [default: the one you last worked on]
    exercise: Option<String>,
}

/// The arguments of `solution`.
#[derive(clap::Args)]
pub struct Solution {
    /// The exercise [default: the one you last worked on]
    exercise: Option<String>,
}

/// Reveals one more hint, if there is one, and gives how many are revealed.
pub fn reveal_hint(workbook: &Workbook, exercise: &Exercise) -> Result<usize> {
    let mut progress = Progress::update(workbook, |progress| {
        let record = progress.record(exercise);
        record.hints = record.hints.saturating_add(1).min(exercise.manifest.hints.len());
    })?;
    Ok(progress.record(exercise).hints)
}

/// The first `count` hints. `how` is the way to ask for another.
pub fn hints(exercise: &Exercise, count: usize, how: &str) -> String {
    let all = &exercise.manifest.hints;
    let mut text = String::new();
    for (index, hint) in all.iter().take(count).enumerate() {
        let heading = ui::paint(Tone::Strong, &format!("Hint {} of {}", index + 1, all.len()));
        let lines: String = hint.trim().lines().map(fit).collect();
        text += &format!("{heading}\n{}\n", printable(&lines));
    }
    if count < all.len() {
        return text + &paragraph(&format!("For the next hint, {how}."));
    }
    let name = printable(&exercise.name);
    text + &paragraph(&format!(
        "There are no more hints. For the chapter: cargo grader read {name}"
    ))
}

/// Wraps a line only if it has to, so that code in a hint keeps its indentation.
fn fit(line: &str) -> String {
    if line.chars().count() > report::render::WIDTH { paragraph(line) } else { format!("{line}\n") }
}

impl Hint {
    pub fn run(&self) -> Result<Outcome> {
        let workbook = Workbook::find()?;
        let exercise = progress::named_or_current(&workbook, self.exercise.as_deref())?;
        let count = reveal_hint(&workbook, &exercise)?;
        let how = format!("run `cargo grader hint {}`", exercise.name);
        ui::print(&hints(&exercise, count, &how));
        Ok(Outcome::Success)
    }
}

impl Solution {
    pub fn run(&self) -> Result<Outcome> {
        let builder = Builder::new(Workbook::find()?);
        let workbook = &builder.workbook;
        let exercise = progress::named_or_current(workbook, self.exercise.as_deref())?;
        let solution = Answer::solution(workbook, &exercise)?;
        if !Progress::load(workbook)?.record(&exercise).has_passed {
            // It may have passed under `cargo test`, which keeps no record.
            let answer = Answer::own(workbook, &exercise)?;
            let report =
                grading::grade(&builder, &exercise, &answer, &[], &StatusLine::default())?.report;
            Progress::update(workbook, |progress| progress.note(&exercise, &answer, &report))?;
            if !report.passed {
                bail!(
                    "the solution is shown once your own answer passes.\n\
                     Until then, try `cargo grader hint {}`.",
                    exercise.name
                );
            }
        }
        ui::print(&printable(&format!("// {}\n{}", solution.shown, solution.text)));
        Ok(Outcome::Success)
    }
}
