//! `bench`: the learner's lock on real threads, beside std's and parking_lot's. Never graded.

mod plot;

use crate::answer::Choice;
use crate::build::{Build, Builder, Stage};
use crate::process::Limit;
use crate::ui::{self, Format, StatusLine};
use crate::workbook::{Exercise, Workbook};
use crate::{Outcome, files, grading};
use anyhow::{Context, Result, bail};
use report::render;
use serde::{Deserialize, Serialize};
use std::path::PathBuf;

/// The package that does the measuring.
const PACKAGE: &str = "bench";
const OPTIMISED: &[&str] = &["-Copt-level=3"];
/// The most threads that any answer has to serve.
const MAX_THREADS: usize = 8;

/// The arguments of `bench`.
#[derive(clap::Args)]
pub struct Bench {
    /// The exercise whose lock to measure
    exercise: String,
    #[command(flatten)]
    choice: Choice,
    /// How many threads compete [default: one per core, from 2 to 8]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=MAX_THREADS as i64))]
    threads: Option<u8>,
    /// How long each run lasts, in milliseconds
    #[arg(long, value_name = "MS", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..=10_000))]
    millis: u64,
    /// Where to write the plot [default: target/grader/EXERCISE.svg]
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Serialize)]
struct Results {
    version: u32,
    exercise: String,
    threads: usize,
    cores: usize,
    millis: u64,
    measurements: Vec<Measurement>,
}

/// One lock at one level of contention: a line of the measuring program's output.
#[derive(Serialize, Deserialize)]
struct Measurement {
    lock: String,
    contention: String,
    /// Critical sections a second by all threads together: the median, least and most of the runs.
    per_second: f64,
    min_per_second: f64,
    max_per_second: f64,
    /// The least served thread's turns over the most served one's.
    fairness: f64,
    /// Increments that vanished, because two threads were inside at once.
    lost_updates: u64,
}

impl Bench {
    pub fn run(&self) -> Result<Outcome> {
        let mut builder = Builder::new(Workbook::find()?);
        let exercise = builder.workbook.exercise(&self.exercise)?;
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = self.threads(&builder.workbook, &exercise, cores)?;
        let answer = self.choice.read(&builder.workbook, &exercise)?;

        let status = StatusLine::default();
        let graded = grading::grade(&builder, &exercise, &answer, &[], &status)?;
        if let Some((check, failure)) = graded.report.first_failure() {
            status.clear();
            ui::warn(&render::paragraph(&format!(
                "this answer fails its checks, so its speed means little. In `{}`: {}. See `cargo grader check {}{}`.",
                check.name,
                failure.message,
                exercise.name,
                self.choice.as_arguments()
            )));
        }
        // The measuring program has a watchdog for a lock that hangs.
        builder.run_limit = Limit::default();
        let mut build = builder.start(&exercise, &answer, Some(PACKAGE), &status)?;
        let main = build.folder().join("main.rs");
        files::write(&main, program(&exercise))?;
        let refuse = |failure: Box<_>| grading::cannot_run(&answer, &failure);
        build.library(OPTIMISED)?.map_err(refuse)?;
        let binary = build.program(&main, &[PACKAGE.into()], OPTIMISED)?.map_err(refuse)?;
        let measurements = self.measure(&mut build, &binary, threads, &status)?;
        status.clear();

        let (name, millis) = (exercise.name.clone(), self.millis);
        let results = Results { version: 1, exercise: name, threads, cores, millis, measurements };
        let default = || builder.workbook.cache().join(format!("{}.svg", exercise.name));
        let svg = self.svg.clone().unwrap_or_else(default);
        files::write_output(&svg, plot::svg(&results))?;
        match self.format {
            Format::Json => ui::print_json(&results)?,
            Format::Text => {
                ui::say(&format!("{}\nplot:   {}", results.table(), builder.workbook.shown(&svg)))
            }
        }
        Ok(Outcome::Success)
    }

    fn threads(&self, workbook: &Workbook, exercise: &Exercise, cores: usize) -> Result<usize> {
        let limits =
            exercise.manifest.bench.iter().map(|lock| lock.max_threads.unwrap_or(MAX_THREADS));
        let Some(most) = limits.min() else {
            let others = workbook.exercises()?.into_iter().filter(|e| !e.manifest.bench.is_empty());
            let others: String = others.map(|other| format!("\n  {}", other.name)).collect();
            bail!("{} has no lock to measure. These have:{others}", exercise.name);
        };
        match self.threads.map(usize::from) {
            Some(asked) if asked > most => {
                bail!("{} serves {most} threads. Ask for no more than that.", exercise.name)
            }
            asked => Ok(asked.unwrap_or(cores.max(2).min(most))),
        }
    }

    fn measure(
        &self,
        build: &mut Build,
        binary: &std::path::Path,
        threads: usize,
        status: &StatusLine,
    ) -> Result<Vec<Measurement>> {
        let output = build.folder().join("results.json");
        let mut command = build.command(binary);
        command.args([threads.to_string(), self.millis.to_string()]).arg(&output);
        command.env("RUST_BACKTRACE", "0");
        let finished = build.run(Stage::Run, command, |line| {
            if line.starts_with("measuring ") {
                status.show(line);
            }
        })?;
        let (Some(0), Ok(json)) = (finished.code(), std::fs::read(&output)) else {
            let said = build.with_real_path(&finished.stderr);
            let said: Vec<&str> = said.trim().lines().take(6).collect();
            bail!(
                "the lock cannot be measured. Make `cargo grader check {}` pass first.\n{}",
                build.exercise.name,
                said.join("\n")
            );
        };
        serde_json::from_slice(&json).context("the measurements are unreadable")
    }
}

/// The source of a program that hands the exercise's locks to the measuring package.
fn program(exercise: &Exercise) -> String {
    let contender = |spec: &report::BenchSpec| {
        let report::BenchSpec { name, new, lock, unlock, .. } = spec;
        format!(
            "::bench::Contender::new({name:?}, |threads: usize| {{ {new} }}, \
             |lock, me: usize, inside| {{ let guard = {{ {lock} }}; inside.work(); {unlock}; }}),\n"
        )
    };
    let contenders: String = exercise.manifest.bench.iter().map(contender).collect();
    format!("use {}::*;\nfn main() {{ ::bench::main(vec![\n{contenders}]) }}\n", exercise.name)
}

/// The distinct values of `items`, in the order they first appear.
fn distinct<'a>(items: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = std::collections::BTreeSet::new();
    items.filter(|item| seen.insert(*item)).collect()
}

impl Results {
    fn locks(&self) -> Vec<&str> {
        distinct(self.measurements.iter().map(|measurement| &*measurement.lock))
    }

    fn levels(&self) -> Vec<&str> {
        distinct(self.measurements.iter().map(|measurement| &*measurement.contention))
    }

    fn title(&self) -> String {
        format!("{}: {} threads on {} cores", self.exercise, self.threads, self.cores)
    }

    fn table(&self) -> String {
        let width = self.locks().iter().map(|lock| lock.chars().count()).max().unwrap_or(0);
        let mut text = format!(
            "{}\n\n{:10}  {:width$}  {:>10}  {:>15}  fairness\n",
            self.title(),
            "contention",
            "lock",
            "million/s",
            "least..most"
        );
        for level in self.levels() {
            for (row, m) in self.measurements.iter().filter(|m| m.contention == level).enumerate() {
                let range = format!("{:.2}..{:.2}", m.min_per_second / 1e6, m.max_per_second / 1e6);
                text += &format!(
                    "{:10}  {:width$}  {:>10.2}  {range:>15}  {:>8.2}\n",
                    if row == 0 { level } else { "" },
                    m.lock,
                    m.per_second / 1e6,
                    m.fairness
                );
            }
        }
        text += "\nmillion/s counts critical sections, by all threads together: more is better.\n\
                 fairness is the least served thread's turns over the most served one's.\n";
        let broken = self.measurements.iter().filter(|m| m.lost_updates > 0).map(|m| &*m.lock);
        for lock in distinct(broken) {
            text += &format!("{lock} let two threads in at once, so its figures mean nothing.\n");
        }
        text
    }
}
