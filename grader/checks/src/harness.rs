//! The `main` of an exercise's test program.
//!
//! The harness itself runs none of the answer. It starts itself again for each check
//! ([`parent`], [`child`]), so that whatever the answer does to its process becomes a verdict.

pub(crate) mod channel;
mod child;
pub(crate) mod context;
mod expansion;
pub(crate) mod explore;
mod freshness;
pub(crate) mod libraries;
pub(crate) mod long_runs;
mod options;
pub(crate) mod panics;
pub(crate) mod parent;
mod progress;
pub(crate) mod runaway;
mod schedule;
pub(crate) mod source;
pub(crate) mod token;
pub(crate) mod watchdog;

use crate::harness::context::{Check, Mode};
use options::{Action, Options};
use report::{CheckReport, Exercise, Report, render};
use report::{Failure, Verdict};
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use token::{Owner, Token};

/// The name of the check that enforces the rules on the syntax tree.
const RULES: &str = "rules";

/// Runs `checks` on the exercise in the folder `exercise_dir`, as the command line asks.
///
/// Their order, points and prerequisites come from `exercise.toml`. The exit code is 0 if the
/// answer passed, 1 if it failed and 2 if it could not be graded.
// Inlined, so that the `+` is compiled with the settings of the caller's crate.
#[inline(always)]
pub fn run(exercise_dir: &str, checks: &[(&str, Check)]) -> ExitCode {
    start(exercise_dir, checks, std::ops::Add::add).unwrap_or_else(|cause| complain(&cause))
}

fn start(
    exercise_dir: &str,
    checks: &[(&str, Check)],
    add: freshness::Add,
) -> Result<ExitCode, String> {
    let options = Options::parse(std::env::args_os().skip(1))?;
    if options.help {
        say(options::HELP);
        return Ok(ExitCode::SUCCESS);
    }
    if options.is_built_by_cargo() {
        if let Some(code) = freshness::rerun_if_stale(exercise_dir.as_ref())? {
            return Ok(code);
        }
        freshness::require_overflow_checks(add)?;
    }
    let has_passed = Job::load(exercise_dir, options, checks)?.run(checks)?;
    Ok(if has_passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn complain(cause: &str) -> ExitCode {
    eprint!("{}", report::text::printable(&render::paragraph(&format!("error: {cause}"))));
    ExitCode::from(2)
}

/// One run of the test program.
struct Job {
    options: Options,
    exercise: Exercise,
    exercise_dir: PathBuf,
    answer_path: PathBuf,
    source: String,
}

impl Job {
    fn load(default_dir: &str, options: Options, checks: &[(&str, Check)]) -> Result<Self, String> {
        let absolute = |path: &Path| {
            path.canonicalize().map_err(|error| format!("cannot read {}: {error}", path.display()))
        };
        let exercise_dir = absolute(options.exercise.as_deref().unwrap_or(default_dir.as_ref()))?;
        let mut exercise = Exercise::load(&exercise_dir)?;
        for check in exercise.checks.iter_mut().filter(|_| options.is_alone) {
            check.after.retain(|name| options.selects(name));
        }
        compare_lists(&exercise, checks)?;
        let default_answer = exercise_dir.join("src").join("lib.rs");
        let answer_path = absolute(options.answer.as_ref().unwrap_or(&default_answer))?;
        let source = report::text::read(&answer_path)?;
        Ok(Job { options, exercise, exercise_dir, answer_path, source })
    }

    fn run(self, checks: &[(&str, Check)]) -> Result<bool, String> {
        match self.options.action.clone() {
            _ if self.options.child.is_some() => child::run(self, checks),
            Action::List => {
                let names = self.exercise.checks.iter().map(|check| check.name.as_str());
                let names = [RULES].into_iter().chain(names);
                for name in names.filter(|name| self.options.selects(name)) {
                    say(&format!("{name}: test\n"));
                }
                Ok(true)
            }
            Action::Grade if self.options.ignored_only && self.options.report.is_none() => {
                say("No check is marked as ignored, so nothing was graded.\n");
                Ok(true)
            }
            Action::Grade => self.grade(),
            Action::Replay(token) => self.replay(&token),
            Action::Step(token) => self.step(token.as_deref()),
        }
    }

    fn grade(&self) -> Result<bool, String> {
        let wanted = schedule::wanted(&self.exercise, |name| self.options.selects(name));
        if !wanted.contains(&true) && !self.options.selects(RULES) {
            let names: Vec<_> = self.exercise.checks.iter().map(|check| &*check.name).collect();
            return Err(format!(
                "the filter matches no check, so nothing was graded. The checks are: {RULES}, {}. \
                 To run only tests of your own, add `--lib`.",
                names.join(", ")
            ));
        }
        let rules = self.check_rules();
        self.announce(&rules);
        let checks = schedule::run(self, &wanted, rules.verdict == Verdict::Pass);
        // Keeping the rules is not yet an answer.
        let has_passed_one = checks.iter().any(|check| check.verdict == Verdict::Pass);
        let mut report = Report::new(&self.name(), [vec![rules], checks].concat());
        let left_out = wanted.iter().filter(|&&is_wanted| !is_wanted).count();
        let is_success = report.passed && (has_passed_one || !wanted.contains(&true));
        report.passed = is_success && left_out == 0;
        self.deliver(&report, is_success, left_out)
    }

    fn replay(&self, text: &str) -> Result<bool, String> {
        let token = Token::parse(text, &self.owners())?;
        let mut check = self.check_rules();
        if check.verdict == Verdict::Pass {
            check = parent::follow(self, &token, &Mode::Replay(token.run.clone()))?.report;
        }
        self.announce(&check);
        let report = Report::new(&self.name(), vec![check]);
        self.deliver(&report, report.passed, 0)
    }

    fn step(&self, text: Option<&str>) -> Result<bool, String> {
        let token = text.map(|text| Token::parse_start(text, &self.owners())).transpose()?;
        if let Some(failure) = self.check_rules().failure {
            return Err(format!("cannot step through this answer: {}", failure.message));
        }
        let candidates = match &token {
            Some(token) => token.owner.index..token.owner.index + 1,
            None => 0..self.exercise.checks.len(),
        };
        let mut obstacle = None;
        for index in candidates {
            let ended = match &token {
                Some(token) => parent::follow(self, token, &Mode::Step(Some(token.run.clone())))?,
                None => parent::run(self, index, &Mode::Step(None), &false.into()),
            };
            if let Some(position) = ended.position {
                return self.write_json(&position).map(|()| true);
            }
            obstacle = obstacle.or(ended.report.failure.filter(|f| f.verdict != Verdict::Skipped));
        }
        Err(match (obstacle, text) {
            (Some(failure), _) => format!("cannot step through this answer: {}", failure.message),
            (None, Some(text)) => token::unknown(text),
            (None, None) => "this exercise has no scenario to step through.".to_owned(),
        })
    }

    fn owners(&self) -> Vec<Owner> {
        let checks = self.exercise.checks.iter().enumerate();
        checks.map(|(index, check)| Owner::new(&self.name(), index, &check.name)).collect()
    }

    fn check_rules(&self) -> CheckReport {
        let mut outcome = syntax::check_rules(&self.source, &self.exercise.rules);
        let mut notes = Vec::new();
        if outcome.is_ok()
            && self.options.is_built_by_cargo()
            && syntax::has_word(&self.source, "macro_rules")
        {
            match expansion::judge(self) {
                Ok(expanded) => outcome = expanded,
                Err(error) => notes.push(format!(
                    "What the macros expand to was not checked: {error}. `cargo grader check` does."
                )),
            }
        }
        CheckReport { notes, ..CheckReport::new(RULES, 0, outcome) }
    }

    /// Tells a program that waits for the report that `check` has finished.
    fn announce(&self, check: &CheckReport) {
        if self.options.report.is_some() {
            say(&format!("{} {}\n", check.name, check.verdict));
        }
    }

    fn deliver(&self, report: &Report, is_success: bool, left_out: usize) -> Result<bool, String> {
        if self.options.report.is_some() {
            self.write_json(report)?;
        } else {
            let wants_none = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
            let is_terminal = std::io::stdout().is_terminal();
            let colour = self.options.colour.unwrap_or(is_terminal && !wants_none);
            let brief =
                render::View::brief("add `-- --verbose` to see every step and every failure");
            let view = if self.options.verbose { render::View::FULL } else { brief };
            let view = view.colour(colour).columns(os::terminal_columns());
            let text = view.report(report, &self.shown_answer_path());
            say(&format!("\n{text}{}\n", closing_line(report, is_success, left_out, colour)));
        }
        let failures = report.checks.iter().filter_map(|check| check.failure.as_ref());
        match failures.into_iter().find(|failure| failure.verdict == Verdict::GraderError) {
            Some(failure) => Err(format!("could not grade: {}", failure.message)),
            None => Ok(is_success),
        }
    }

    fn write_json(&self, value: &impl serde::Serialize) -> Result<(), String> {
        let json = serde_json::to_string_pretty(value).map_err(|error| error.to_string())? + "\n";
        let Some(path) = &self.options.report else {
            say(&json);
            return Ok(());
        };
        std::fs::write(path, json)
            .map_err(|error| format!("cannot write {}: {error}", path.display()))
    }

    fn name(&self) -> String {
        self.exercise_dir.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The answer's path from the top of the workbook, where learners type their commands.
    fn shown_answer_path(&self) -> String {
        let top = self.exercise_dir.ancestors().nth(2);
        let relative = top.and_then(|top| self.answer_path.strip_prefix(top).ok());
        relative.unwrap_or(&self.answer_path).display().to_string()
    }
}

fn compare_lists(exercise: &Exercise, checks: &[(&str, Check)]) -> Result<(), String> {
    let registered = |name: &str| checks.iter().filter(|(other, _)| *other == name).count();
    let is_listed = |name: &str| exercise.checks.iter().any(|check| check.name == name);
    if is_listed(RULES) {
        return Err(format!("the check name `{RULES}` is taken by the harness. Choose another."));
    }
    if let Some(check) = exercise.checks.iter().find(|check| registered(&check.name) != 1) {
        return Err(format!(
            "exercise.toml lists the check `{}`, so tests/checks.rs must register it exactly once.",
            check.name
        ));
    }
    match checks.iter().find(|(name, _)| !is_listed(name)) {
        Some((name, _)) => Err(format!(
            "tests/checks.rs registers the check `{name}`, which exercise.toml does not list. Add it there."
        )),
        None => Ok(()),
    }
}

fn closing_line(report: &Report, is_success: bool, left_out: usize, colour: bool) -> String {
    let count = |verdict| report.checks.iter().filter(|check| check.verdict == verdict).count();
    let (passed, skipped) = (count(Verdict::Pass), count(Verdict::Skipped));
    let failed = report.checks.len() - passed - skipped;
    let result = match is_success {
        true => render::paint("ok", Verdict::Pass, colour),
        false => render::paint("FAILED", Verdict::WrongResult, colour),
    };
    format!(
        "test result: {result}. {passed} passed; {failed} failed; {} skipped; {left_out} filtered out",
        skipped - left_out
    )
}

/// A failure of the checker, not of the answer.
pub(crate) fn grader_error(cause: impl Into<String>) -> Box<Failure> {
    Failure::new(Verdict::GraderError, cause)
}

/// Prints `text`. A reader that has gone away, as `head` does, changes no verdict.
fn say(text: &str) {
    let _ = std::io::stdout().write_all(text.as_bytes());
}
