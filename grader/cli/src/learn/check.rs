//! `check` and `replay`.

use crate::answer::{Answer, Choice};
use crate::build::Builder;
use crate::grading::{self, Checks};
use crate::progress::Progress;
use crate::ui::{self, Format, StatusLine};
use crate::workbook::{Exercise, Workbook};
use crate::{Outcome, files, page, pristine};
use anyhow::{Result, bail};
use report::Report;
use report::render::{self, View};
use std::path::{Path, PathBuf};

/// How `check` shows a report unless it is asked for all.
pub const BRIEF: View = View::brief("`check --verbose` shows every step and every failure");

/// The arguments of `check`.
#[derive(clap::Args)]
pub struct Check {
    /// The exercise to grade
    exercise: String,
    #[command(flatten)]
    choice: Choice,
    /// How to print the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// A further seed for the sampled searches; may be repeated
    #[arg(long, value_name = "N")]
    seed: Vec<u64>,
    /// Show every scenario tried, and every failure in full
    #[arg(short, long)]
    verbose: bool,
}

/// The arguments of `replay`.
#[derive(clap::Args)]
pub struct Replay {
    /// The exercise that failed
    exercise: String,
    /// The end of the failure's `replay:` line
    token: String,
    #[command(flatten)]
    choice: Choice,
    /// How to print the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Also write the trace as one self-contained page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

impl Check {
    pub fn run(&self) -> Result<Outcome> {
        let builder = Builder::new(Workbook::find()?);
        let exercise = builder.workbook.exercise(&self.exercise)?;
        let answer = self.choice.read(&builder.workbook, &exercise)?;
        let graded =
            grading::grade(&builder, &exercise, &answer, &self.seed, &StatusLine::default())?;
        if self.choice.is_own()
            && let Err(error) = remember(&builder.workbook, &exercise, &answer, &graded.report)
        {
            ui::warn(&format!("your progress was not saved: {error:#}"));
        }
        match self.format {
            Format::Json => ui::print_json(&graded.report)?,
            Format::Text => {
                graded.warnings.iter().for_each(|warning| ui::aside(&warning.rendered));
                ui::print(&text(&graded.report, &answer, &self.choice, self.verbose));
            }
        }
        outcome(&graded.report)
    }
}

impl Replay {
    pub fn run(&self) -> Result<Outcome> {
        let builder = Builder::new(Workbook::find()?);
        let exercise = builder.workbook.exercise(&self.exercise)?;
        let answer = self.choice.read(&builder.workbook, &exercise)?;
        let status = StatusLine::default();
        let report = Checks::require(&builder, &exercise, &answer, &status)?.replay(&self.token)?;
        status.clear();
        match self.format {
            Format::Json => ui::print_json(&report)?,
            Format::Text => ui::print(&self.text(&report)),
        }
        if let Some(path) = &self.html {
            write_page(path, &report, &answer)?;
        }
        outcome(&report)
    }

    /// One schedule earns no points, so this shows none.
    fn text(&self, report: &Report) -> String {
        let name = &report.exercise;
        let failures: String = (report.checks.iter())
            .filter_map(|check| {
                Some(ui::fit(View::FULL).failure(name, &check.name, check.failure.as_ref()?))
            })
            .collect();
        if !failures.is_empty() {
            return with_choice(&failures, &self.choice);
        }
        let notes = report.checks.iter().flat_map(|check| &check.notes);
        let notes: String = notes.map(|note| render::paragraph(note) + "\n").collect();
        report::text::printable(&format!(
            "{notes}This schedule no longer fails. Others still may:\n  cargo grader check {name}{}\n",
            self.choice.as_arguments()
        ))
    }
}

fn remember(
    workbook: &Workbook,
    exercise: &Exercise,
    answer: &Answer,
    report: &Report,
) -> Result<()> {
    Progress::update(workbook, |progress| {
        progress.note(exercise, answer, report);
        progress.current = Some(exercise.name.clone());
    })?;
    pristine::keep_stubs(workbook)
}

fn write_page(path: &Path, report: &Report, answer: &Answer) -> Result<()> {
    let failed = report.checks.iter().find_map(|check| Some((check, check.failure.as_ref()?)));
    let Some((check, failure)) = failed else {
        ui::warn(&format!("there is no failure to show, so {} was not written.", path.display()));
        return Ok(());
    };
    files::write_output(path, page::failure(&report.exercise, &check.name, failure, answer))?;
    ui::aside(&format!("page:   {}\n", path.display()));
    Ok(())
}

/// `report` for people.
pub fn text(report: &Report, answer: &Answer, choice: &Choice, is_verbose: bool) -> String {
    let view = if is_verbose { View::FULL } else { BRIEF };
    with_choice(&ui::fit(view).report(report, &answer.shown), choice)
}

/// Makes the replay commands in `text` name the answer that was graded.
fn with_choice(text: &str, choice: &Choice) -> String {
    let arguments = report::text::printable(&choice.as_arguments());
    let end = |line: &str| if line.starts_with("replay: ") { &*arguments } else { "" };
    text.lines().map(|line| format!("{line}{}\n", end(line))).collect()
}

fn outcome(report: &Report) -> Result<Outcome> {
    if report.has_grader_error() {
        bail!("the checker itself failed, which says nothing about the answer. Please report it.");
    }
    Ok(Outcome::of(report.passed))
}
