//! How many lines `grader check` prints for each wrong answer, and for a pass.

use crate::{answers, reports};
use anyhow::{Result, ensure};
use grader::answer::Answer;
use grader::build::Builder;
use grader::workbook::Exercise;
use grader::{BRIEF, parallel};
use std::num::NonZeroUsize;
use std::path::PathBuf;

const MEDIAN: usize = 35;
/// What 95% of failures are within.
const NEARLY_ALL: usize = 60;
const PASS: (&str, usize) = ("ex05_peterson", 12);

/// The arguments of `lines`.
#[derive(clap::Args)]
pub struct Lines {
    /// Take the reports that `grader verify --save-reports DIR` saved, and grade nothing
    #[arg(long, value_name = "DIR")]
    reports: Option<PathBuf>,
    /// Take only every Nth wrong answer
    #[arg(long, value_name = "N", default_value = "1")]
    every: NonZeroUsize,
}

impl Lines {
    /// Gives whether the counts are within their limits.
    pub fn run(&self, builder: &Builder) -> Result<bool> {
        let workbook = &builder.workbook;
        let exercises = workbook.exercises()?;
        let mut wrong = Vec::new();
        for exercise in &exercises {
            let answers = answers::in_folder(workbook, exercise, "wrong")?;
            wrong.extend(answers.into_iter().map(|answer| (exercise, answer)));
        }
        let wrong = Vec::from_iter(wrong.into_iter().step_by(self.every.get()));
        ensure!(!wrong.is_empty(), "there is no wrong answer under solutions/ to measure.");
        let counts = parallel::map(&wrong, None, |(exercise, answer)| {
            Ok((self.count(builder, exercise, answer)?, answer.shown.clone()))
        });
        let mut counts = counts.into_iter().collect::<Result<Vec<_>>>()?;
        counts.sort();
        let within = |percent: usize| counts[(counts.len() * percent).div_ceil(100) - 1].0;
        let exercise = workbook.exercise(PASS.0)?;
        let pass = self.count(builder, &exercise, &Answer::solution(workbook, &exercise)?)?;

        println!("| lines at 80 columns | measured | limit |\n|---|---:|---:|");
        println!("| median of {} wrong answers | {} | {MEDIAN} |", counts.len(), within(50));
        println!("| 95% of them | {} | {NEARLY_ALL} |", within(95));
        println!("| the longest, {} | {} | |", counts[counts.len() - 1].1, within(100));
        println!("| a pass of {} | {pass} | {} |", PASS.0, PASS.1);
        Ok(within(50) <= MEDIAN && within(95) <= NEARLY_ALL && pass <= PASS.1)
    }

    fn count(&self, builder: &Builder, exercise: &Exercise, answer: &Answer) -> Result<usize> {
        let report = reports::of(builder, exercise, answer, self.reports.as_deref())?;
        Ok(BRIEF.report(&report, &answer.shown).lines().count())
    }
}
