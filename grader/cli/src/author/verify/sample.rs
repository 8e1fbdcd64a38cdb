//! One answer that comes with an exercise, and what is asked of it.

use super::expectation::Expectation;
use super::{Verify, snapshot};
use crate::answer::Answer;
use crate::build::{Builder, Stage};
use crate::grading::{self, Graded};
use crate::workbook::{Exercise, Workbook};
use crate::{files, stub, tree};
use anyhow::{Error, Result};
use report::{Report, Verdict, render};
use std::collections::BTreeSet;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Stub,
    Reference,
    Right,
    Wrong,
}

pub struct Sample<'a> {
    pub exercise: &'a Exercise,
    pub path: PathBuf,
    pub kind: Kind,
    /// The checks to run, without those that they need. None means all.
    only_checks: Vec<String>,
}

/// What came of grading a [`Sample`].
#[derive(Default)]
pub struct Trial {
    /// How it is not as it should be.
    pub problems: Vec<String>,
    /// Its processor time and verdicts, on one line.
    pub detail: String,
    /// The checks that ran it and found it wanting.
    pub caught_by: Vec<String>,
}

impl<'a> Sample<'a> {
    /// The stub and every answer under `solutions/`.
    pub fn all(exercise: &'a Exercise) -> Vec<Self> {
        let folder = |name| tree::files(&exercise.solutions.join(name));
        let groups = [
            (Kind::Stub, vec![exercise.answer_path()]),
            (Kind::Reference, folder("lib.rs")),
            (Kind::Right, folder("right")),
            (Kind::Wrong, folder("wrong")),
        ];
        (groups.into_iter())
            .flat_map(|(kind, paths)| {
                paths.into_iter().map(move |path| Sample {
                    exercise,
                    path,
                    kind,
                    only_checks: Vec::new(),
                })
            })
            .filter(|sample| sample.path.extension().is_some_and(|extension| extension == "rs"))
            .collect()
    }

    pub fn try_out(&self, builder: &Builder, options: &Verify) -> Trial {
        let mut trial = Trial::default();
        let result = Answer::read(&builder.workbook, &self.path).and_then(|answer| {
            if !options.lint_only {
                self.grade(builder, &answer, options, &mut trial)?;
            }
            if (options.lint || options.lint_only) && self.kind != Kind::Stub {
                trial.problems.extend(self.lint(builder, &answer)?);
            }
            Ok(())
        });
        trial.problems.extend(result.err().map(|error| format!("{error:#}")));
        trial
    }

    fn grade(
        &self,
        builder: &Builder,
        answer: &Answer,
        options: &Verify,
        trial: &mut Trial,
    ) -> Result<()> {
        let expectation = (self.kind == Kind::Wrong)
            .then(|| Expectation::parse(&answer.text, &self.exercise.manifest).map_err(Error::msg))
            .transpose()?;
        let expected = expectation.as_ref().map(Expectation::checks).unwrap_or_default();
        let only = if options.record_failures { &expected } else { &self.only_checks };
        let graded =
            grading::grade_by(builder, self.exercise, answer, &(), |checks| match &only[..] {
                [] => checks.grade(&[]),
                only => checks.grade_only(only),
            })?;
        let report = &graded.report;
        trial.detail = detail(&graded);
        let caught = report.checks.iter().filter(|check| {
            graded.has_run && check.verdict.is_failure() && check.verdict != Verdict::Unimplemented
        });
        trial.caught_by = caught.map(|check| check.name.clone()).collect();

        if let Some(folder) = &options.save_reports {
            let own = self.path.strip_prefix(&self.exercise.solutions).unwrap_or("stub".as_ref());
            let path = folder.join(&self.exercise.name).join(own).with_extension("json");
            files::write(&path, serde_json::to_string_pretty(report)? + "\n")?;
        }
        if expectation.is_some() {
            let shown = snapshot::text(report, expected.first());
            trial.problems.extend(snapshot::compare(&self.path, &shown, options.record_failures)?);
        }

        let problem = match expectation {
            _ if report.has_grader_error() => Some("The checker itself failed.".to_owned()),
            Some(expectation) => expectation.unmet_by(report),
            None if self.kind == Kind::Stub => not_a_stub(report),
            None => not_right(report),
        };
        if let Some(problem) = problem {
            trial.problems.extend([problem, render::report(report, &answer.shown, false)]);
        }
        if self.kind != Kind::Wrong && !graded.warnings.is_empty() {
            trial.problems.push("It must compile without warnings.".to_owned());
            trial.problems.extend(graded.warnings.iter().map(|warning| warning.rendered.clone()));
        }
        if self.kind == Kind::Stub {
            self.compare_with_record(answer, options, &mut trial.problems)?;
        }
        Ok(())
    }

    fn compare_with_record(
        &self,
        answer: &Answer,
        options: &Verify,
        problems: &mut Vec<String>,
    ) -> Result<()> {
        let (id, Exercise { folder, name, .. }) = (stub::id(&answer.text), self.exercise);
        let record = format!("run `cargo grader verify {name} --record-stub`");
        match stub::recorded_id(folder) {
            Some(recorded) if recorded == id => {}
            _ if options.record_stub && problems.is_empty() => {
                files::replace(&folder.join(stub::ID_FILE), id + "\n")?;
            }
            None => problems.push(format!("No stub is recorded. If this is it, {record}.")),
            Some(_) => problems.insert(
                0,
                format!(
                    "This file has been edited, and `verify` needs the stub. If it is your answer, \
                     grade it with `cargo grader check {name}`. If it is a new stub, {record}."
                ),
            ),
        }
        Ok(())
    }

    fn lint(&self, builder: &Builder, answer: &Answer) -> Result<Vec<String>> {
        let mut build = builder.start(self.exercise, answer, None, &())?;
        let mut problems = Vec::new();
        let mut rustfmt = build.command(&builder.dependencies(self.exercise, &())?.tool("rustfmt"));
        rustfmt.args(["--check", "--color=never", "--edition", build.edition()]).arg(&self.path);
        let finished = build.run(Stage::Compile, rustfmt, |_| {})?;
        if finished.code() != Some(0) {
            problems.push(format!(
                "Format it: rustfmt --edition {} {}\n{}{}",
                build.edition(),
                answer.shown,
                finished.stdout,
                finished.stderr
            ));
        }
        // Clippy has nothing to say about an answer that is meant to stop at the compiler.
        let found = build.clippy(answer.text.contains("cfg(test)"))?;
        if !found.is_empty() && (self.kind != Kind::Wrong || build.library(&[])?.is_ok()) {
            problems.extend(found.into_iter().map(|diagnostic| diagnostic.rendered));
        }
        Ok(problems)
    }
}

/// The stub, the reference, and for each check the first wrong answer that expects to fail it, to be
/// run on that check alone. If no answer names some check, all the wrong ones stay, and run in full.
pub fn fewest<'a>(workbook: &Workbook, exercise: &'a Exercise) -> Vec<Sample<'a>> {
    let named = |sample: &Sample| {
        let answer = Answer::read(workbook, &sample.path).ok()?;
        Some(Expectation::parse(&answer.text, &exercise.manifest).ok()?.checks())
    };
    let mut samples = Sample::all(exercise);
    samples.retain(|sample| sample.kind != Kind::Right);
    let names = Vec::from_iter(samples.iter().map(|sample| named(sample).unwrap_or_default()));
    let mut checks = exercise.manifest.checks.iter();
    if checks.all(|check| names.iter().flatten().any(|name| *name == check.name)) {
        let mut covered = BTreeSet::new();
        for (sample, names) in samples.iter_mut().zip(names) {
            if names.iter().any(|name| !covered.contains(name)) {
                covered.extend(names.iter().cloned());
                sample.only_checks = names;
            }
        }
        samples.retain(|sample| sample.kind != Kind::Wrong || !sample.only_checks.is_empty());
    }
    samples
}

fn detail(graded: &Graded) -> String {
    let mut verdicts: Vec<&str> = (graded.report.checks.iter())
        .filter_map(|check| check.verdict.is_failure().then_some(check.verdict.name()))
        .collect();
    verdicts.sort_unstable();
    verdicts.dedup();
    format!(
        "{}/{}  cpu {:.2} s build, {:.2} s checks  {}",
        graded.report.points,
        graded.report.max_points,
        graded.build_cpu.as_secs_f64(),
        graded.checks_cpu.as_secs_f64(),
        verdicts.join(" ")
    )
}

fn not_a_stub(report: &Report) -> Option<String> {
    let is_unfinished = report.checks.iter().any(|check| check.verdict == Verdict::Unimplemented);
    (report.points > 0 || !is_unfinished)
        .then(|| "A stub must score 0, with the verdict `unimplemented`.".to_owned())
}

fn not_right(report: &Report) -> Option<String> {
    if !report.passed {
        return Some("It must pass.".to_owned());
    }
    let skipped = report.checks.iter().find(|check| check.verdict == Verdict::Skipped);
    let skipped = skipped.filter(|_| cfg!(target_os = "linux"))?;
    Some(format!("Every check must run on Linux, and `{}` was skipped.", skipped.name))
}
