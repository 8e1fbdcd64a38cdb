//! `verify`: proves that each exercise's checks give the verdicts that its answers expect.

mod expectation;
mod layout;
mod sample;
mod snapshot;

use crate::build::Builder;
use crate::ui::{self, StatusLine, Tone};
use crate::workbook::{Exercise, Workbook};
use crate::{Outcome, parallel, process};
use anyhow::Result;
use sample::{Sample, Trial};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Mutex;

/// The arguments of `verify`.
#[derive(clap::Args)]
pub struct Verify {
    /// The exercises to verify [default: all]
    #[arg(value_name = "EXERCISE")]
    exercises: Vec<String>,
    /// Also run rustfmt and clippy on the answers under solutions/
    #[arg(long)]
    lint: bool,
    /// Only run rustfmt and clippy on them
    #[arg(long, conflicts_with_all = ["lint", "record_stub"])]
    lint_only: bool,
    /// Grade only the stub, the reference and one wrong answer for each check
    #[arg(long, conflicts_with = "lint_only")]
    quick: bool,
    /// Take src/lib.rs as the exercise's stub, if it scores 0 as a stub must
    #[arg(long)]
    record_stub: bool,
    /// Grade only the wrong answers that have a .txt file beside them, and write their failures there
    #[arg(long, conflicts_with_all = ["lint_only", "quick"])]
    record_failures: bool,
    /// Save each answer's report as JSON under this folder
    #[arg(long, value_name = "DIR", conflicts_with = "lint_only")]
    save_reports: Option<PathBuf>,
    /// List every answer with its verdicts and processor time
    #[arg(short, long)]
    verbose: bool,
    /// How many answers to grade at once [default: one per core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

/// Counts results, and prints them as they come.
struct Tally {
    status: StatusLine,
    total: usize,
    passed: usize,
    failed: Vec<String>,
    is_verbose: bool,
}

impl Tally {
    fn add(&mut self, subject: &str, detail: &str, problems: &[String]) {
        self.status.clear();
        let line = report::text::printable(format!("{subject}  {detail}").trim_end());
        if problems.is_empty() {
            self.passed += 1;
            if self.is_verbose {
                ui::print(&format!("{}   {line}\n", ui::paint(Tone::Good, "ok")));
            }
        } else {
            self.failed.push(subject.to_owned());
            ui::print(&format!("{} {line}\n", ui::paint(Tone::Bad, "FAIL")));
            problems.iter().for_each(|problem| ui::say(problem));
            ui::print("\n");
        }
        let (done, total) = (self.passed + self.failed.len(), self.total);
        if ui::is_capable(&std::io::stderr()) {
            self.status.show(&format!("{} {done}/{total} {subject}", ui::bar(done, total, 20)));
        } else if done % 50 == 0 {
            ui::aside(&format!("verified {done} of {total}\n"));
        }
    }
}

impl Verify {
    pub fn run(&self) -> Result<Outcome> {
        let mut builder = Builder::new(Workbook::find()?);
        builder.is_busy = true;
        let exercises = builder.workbook.select(&self.exercises)?;
        let status = StatusLine::default();
        for exercise in &exercises {
            builder.dependencies(exercise, &status)?;
        }
        let choose = |exercise| match self.quick {
            true => sample::fewest(&builder.workbook, exercise),
            false => Sample::all(exercise),
        };
        let mut samples: Vec<Sample> = exercises.iter().flat_map(choose).collect();
        samples.retain(|sample| !(self.lint_only && sample.kind == sample::Kind::Stub));
        samples.retain(|sample| !self.record_failures || snapshot::path(&sample.path).exists());
        let is_partial = self.lint_only || self.record_failures;
        let wholes: &[Exercise] = if is_partial { &[] } else { &exercises };
        let total = samples.len() + wholes.len();
        let tally = Tally { status, total, passed: 0, failed: vec![], is_verbose: self.verbose };
        let tally = Mutex::new(tally);

        let trials = parallel::map(&samples, self.jobs, |sample| {
            let trial = sample.try_out(&builder, self);
            if process::caught_signal().is_none() {
                let subject = builder.workbook.shown(&sample.path);
                tally.lock().unwrap().add(&subject, &trial.detail, &trial.problems);
            }
            trial
        });
        process::stop_if_asked()?;

        let mut tally = tally.into_inner().unwrap();
        for exercise in wholes {
            let own: Vec<(&Sample, &Trial)> = (samples.iter().zip(&trials))
                .filter(|(sample, _)| sample.exercise.name == exercise.name)
                .collect();
            let problems = layout::problems(&builder.workbook, exercise, &own);
            tally.add(&builder.workbook.shown(&exercise.folder), "", &problems);
        }
        tally.status.clear();
        tally.failed.sort();
        tally.failed.iter().for_each(|subject| ui::say(&format!("failed: {subject}")));
        ui::say(&format!("{} passed, {} failed", tally.passed, tally.failed.len()));
        Ok(Outcome::of(tally.failed.is_empty()))
    }
}
