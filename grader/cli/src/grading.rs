//! From an answer to its report.

use crate::answer::Answer;
use crate::build::{Build, Builder, CANNOT_CALL, Compiled, Diagnostic, Stage, Unexplained};
use crate::observer::{Event, Observer};
use crate::pristine::snapshot;
use crate::workbook::Exercise;
use anyhow::{Context, Result, bail};
use report::{CheckReport, Failure, Position, Report, Verdict, render};
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::path::PathBuf;
use std::time::Duration;

/// The check that every report starts with.
pub const RULES: &str = "rules";
/// What follows is a backtrace or the linker's command line.
const UNEXPLAINED_LINES: usize = 3;

/// An answer's report, and what else was seen on the way.
#[derive(Clone, Debug)]
pub struct Graded {
    /// The verdicts.
    pub report: Report,
    /// The compiler's warnings about the answer.
    pub warnings: Vec<Diagnostic>,
    /// Whether the answer got past the rules and the compiler.
    pub has_run: bool,
    /// The compiler's processor time.
    pub build_cpu: Duration,
    /// The checks' processor time.
    pub checks_cpu: Duration,
}

/// Grades `answer`, with further `seeds` for the sampled searches.
///
/// Whatever is wrong with the answer is in the report. An error means that it could not be graded.
pub fn grade(
    builder: &Builder,
    exercise: &Exercise,
    answer: &Answer,
    seeds: &[u64],
    observer: &dyn Observer,
) -> Result<Graded> {
    grade_by(builder, exercise, answer, observer, |checks| checks.grade(seeds))
}

/// As [`grade`], where `run` says which checks are run.
pub fn grade_by(
    builder: &Builder,
    exercise: &Exercise,
    answer: &Answer,
    observer: &dyn Observer,
    run: impl FnOnce(&mut Checks) -> Result<Graded>,
) -> Result<Graded> {
    match Checks::build(builder, exercise, answer, observer)? {
        Ok(mut checks) => run(&mut checks),
        Err(failure) => Ok(Graded {
            report: refusal(exercise, &failure),
            warnings: Vec::new(),
            has_run: false,
            build_cpu: Duration::ZERO,
            checks_cpu: Duration::ZERO,
        }),
    }
}

/// Puts first how `answer` departs from the stub, where the compiler's errors are about that.
fn name_departure(failure: &mut Failure, builder: &Builder, exercise: &Exercise, answer: &Answer) {
    let Some(stub) = snapshot::stub(&builder.workbook.root, &exercise.folder) else { return };
    let errors = failure.explanation.concat();
    let mut departures = syntax::departures(&stub, &answer.text);
    departures.retain(|departure| departure.is_sure || errors.contains(&departure.name));
    failure.line = departures.iter().find_map(|departure| departure.line).or(failure.line);
    failure.explanation.splice(..0, departures.into_iter().take(3).map(|found| found.advice));
}

/// The reference answer and the stub, where they are at hand.
fn known_answers(builder: &Builder, exercise: &Exercise) -> impl Iterator<Item = Answer> {
    let workbook = &builder.workbook;
    let stub = snapshot::stub(&workbook.root, &exercise.folder);
    let stub = stub.map(|text| Answer { shown: "the stub".to_owned(), text });
    [Answer::solution(workbook, exercise).ok(), stub].into_iter().flatten()
}

/// Compiles the checks. If rustc fails without saying where, a known answer shows who is to blame.
fn compile_checks(builder: &Builder, build: &mut Build) -> Result<Compiled<PathBuf>> {
    let exercise = build.exercise;
    let unexplained = match build.checks() {
        Err(error) if error.is::<Unexplained>() => error,
        compiled => return compiled,
    };
    let Some(known) = known_answers(builder, exercise).next() else { return Err(unexplained) };
    if builder.start(exercise, &known, None, &())?.checks()?.is_err() {
        return Err(unexplained);
    }
    // The machine's trouble may have passed since.
    build.checks().or_else(|error| {
        let Unexplained(said) = error.downcast()?;
        let message = "the compiler cannot build this answer, although it builds others";
        let start = Vec::from_iter(said.lines().take(UNEXPLAINED_LINES)).join("\n");
        Ok(Err(Failure::new(Verdict::CompileError, message).explain(start)))
    })
}

/// Fails if the checks compile against neither the reference answer nor the stub, where one is at hand.
fn require_sound_checks(builder: &Builder, exercise: &Exercise) -> Result<()> {
    let mut complaint = None;
    for known in known_answers(builder, exercise) {
        match builder.start(exercise, &known, None, &())?.checks()? {
            Err(failure) if failure.message == CANNOT_CALL => {
                complaint.get_or_insert((known.shown, failure.explanation.join("\n")));
            }
            Err(_) => {}
            Ok(_) => return Ok(()),
        }
    }
    let Some((known, errors)) = complaint else { return Ok(()) };
    bail!(
        "the fault is in the checks of {}, not in the answer: they do not compile against {known} \
         either. Their author must mend them.\n\n{errors}",
        exercise.name
    )
}

/// The report on an answer that was never run, because of `failure`.
pub fn refusal(exercise: &Exercise, failure: &Failure) -> Report {
    let listed = exercise.manifest.checks.iter();
    let checks = [(RULES, 0)].into_iter().chain(listed.map(|check| (&*check.name, check.points)));
    let checks = checks.map(|(name, points)| {
        let failure = match failure.verdict {
            Verdict::Rule if name != RULES => {
                Failure::new(Verdict::Skipped, "runs once the answer keeps the rules")
            }
            _ => Box::new(failure.clone()),
        };
        CheckReport::new(name, points, Err(failure))
    });
    Report::new(&exercise.name, checks.collect())
}

/// An exercise's test binary, built against one answer.
pub struct Checks<'a> {
    build: Build<'a>,
    binary: PathBuf,
    observer: &'a dyn Observer,
    is_busy: bool,
}

impl<'a> Checks<'a> {
    /// Holds `answer` to the rules, and only then lets the compiler expand it.
    pub fn build(
        builder: &'a Builder,
        exercise: &'a Exercise,
        answer: &Answer,
        observer: &'a dyn Observer,
    ) -> Result<Compiled<Self>> {
        let rules = match builder.launcher.grader() {
            Some(grader) => builder.start(exercise, answer, None, observer)?.rules_apart(grader)?,
            None => syntax::check_rules(&answer.text, &exercise.manifest.rules),
        };
        match rules {
            Err(failure) if failure.verdict != Verdict::CompileError => Ok(Err(failure)),
            Err(failure) => {
                let build = builder.start(exercise, answer, None, observer)?;
                Ok(Err(build.syntax_errors(answer)?.unwrap_or(failure)))
            }
            Ok(()) => {
                let mut build = builder.start(exercise, answer, None, observer)?;
                let mut compiled = compile_checks(builder, &mut build)?;
                if let Err(failure) = &mut compiled
                    && failure.message == CANNOT_CALL
                {
                    require_sound_checks(builder, exercise)?;
                    name_departure(failure, builder, exercise, answer);
                }
                Ok(compiled.map(|binary| Checks {
                    build,
                    binary,
                    observer,
                    is_busy: builder.is_busy,
                }))
            }
        }
    }

    /// As [`build`](Self::build), for commands that can do nothing with an answer that cannot run.
    pub fn require(
        builder: &'a Builder,
        exercise: &'a Exercise,
        answer: &Answer,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        Self::build(builder, exercise, answer, observer)?.map_err(|f| cannot_run(answer, &f))
    }

    /// The same checks, running from now on without a word to the observer.
    pub fn unobserved(self) -> Self {
        Checks { observer: &(), ..self }
    }

    /// Runs every check.
    pub fn grade(&mut self, seeds: &[u64]) -> Result<Graded> {
        self.grade_with(seeds.iter().flat_map(|seed| ["--seed".to_owned(), seed.to_string()]))
    }

    /// Runs the checks of these names, and not those that they need.
    pub fn grade_only(&mut self, checks: &[String]) -> Result<Graded> {
        self.grade_with(
            ["--exact", "--alone"].map(String::from).into_iter().chain(checks.iter().cloned()),
        )
    }

    fn grade_with(&mut self, arguments: impl Iterator<Item = String>) -> Result<Graded> {
        let build_cpu = self.build.cpu;
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let in_order = self.is_busy.then(|| format!("--test-threads={cores}"));
        let report: Report = self.run(&Vec::from_iter(arguments.chain(in_order)))?;
        if report.version != report::FORMAT_VERSION {
            bail!(
                "this workbook's checks write report format {}, and this grader reads format {}. \
                 Use the workbook's own: `cargo grader`.",
                report.version,
                report::FORMAT_VERSION
            );
        }
        Ok(Graded {
            report,
            warnings: self.build.warnings.clone(),
            has_run: true,
            checks_cpu: self.build.cpu - build_cpu,
            build_cpu,
        })
    }

    /// The report of the one check that `token` names, on that one schedule.
    pub fn replay(&mut self, token: &str) -> Result<Report> {
        self.run(&["--replay", checked(token)?])
    }

    /// Where the schedule `token` leads. With none, the start of the first scenario.
    pub fn position(&mut self, token: Option<&str>) -> Result<Position> {
        let token = token.map(checked).transpose()?;
        self.run(&Vec::from_iter(["--step"].into_iter().chain(token)))
    }

    fn run<T: DeserializeOwned>(&mut self, arguments: &[impl AsRef<str>]) -> Result<T> {
        let (build, observer) = (&mut self.build, self.observer);
        let result = build.folder().join("report.json");
        let _ = std::fs::remove_file(&result);
        let mut command = build.command(&self.binary);
        command.arg("--exercise").arg(&build.exercise.folder);
        command.arg("--answer").arg(build.source()).arg("--report").arg(&result);
        command.args(arguments.iter().map(AsRef::as_ref));

        observer.notify(Event::Checking);
        let finished = build.run(Stage::Run, command, |line| {
            let Some((name, verdict)) = line.split_once(' ') else { return };
            if let Some(&verdict) = Verdict::ALL.iter().find(|known| known.name() == verdict) {
                observer.notify(Event::Checked(name.to_owned(), verdict));
            }
        })?;
        let json = match (finished.code(), std::fs::read(&result)) {
            (Some(0..=2), Ok(json)) => json,
            (Some(2), _) => {
                let cause = build.with_real_path(finished.stderr.trim());
                bail!("{}", cause.strip_prefix("error: ").unwrap_or(&cause))
            }
            _ => bail!("the checks ended without a report: {}", finished.describe()),
        };
        let unreadable = "the checks wrote a report that this grader cannot read";
        let mut value = serde_json::from_slice(&json).context(unreadable)?;
        rewrite_strings(&mut value, &|text| build.with_real_path(text));
        serde_json::from_value(value).context(unreadable)
    }
}

/// The error for a command that has to run `answer`, and cannot because of `failure`.
pub fn cannot_run(answer: &Answer, failure: &Failure) -> anyhow::Error {
    let detail: String = failure.explanation.iter().map(|text| render::paragraph(text)).collect();
    anyhow::anyhow!("cannot run {}: {}\n\n{detail}", answer.shown, failure.message)
}

fn checked(token: &str) -> Result<&str> {
    match token.split_once('-') {
        Some((check, _)) if check.parse::<u32>().is_ok() => Ok(token),
        _ => {
            bail!("`{token}` is not a replay token. Copy one from the `replay:` line of a failure.")
        }
    }
}

fn rewrite_strings(value: &mut Value, rewrite: &impl Fn(&str) -> String) {
    match value {
        Value::String(text) => *text = rewrite(text),
        Value::Array(items) => items.iter_mut().for_each(|item| rewrite_strings(item, rewrite)),
        Value::Object(fields) => fields.values_mut().for_each(|v| rewrite_strings(v, rewrite)),
        _ => {}
    }
}
