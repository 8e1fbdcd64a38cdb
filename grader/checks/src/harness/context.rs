//! What a check knows, and what it has to tell.

use crate::harness::source::SourceFile;
use crate::harness::token::Scenarios;
use crate::harness::watchdog::Watchdog;
use report::{Exercise, Failure, Position};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Why a check is being run. A token here is only its run: it lacks the number and the marks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Grade,
    Replay(String),
    Step(Option<String>),
}

/// What a check knows about the answer, and where it records what it tried.
pub struct Context {
    pub(crate) exercise: Exercise,
    pub(crate) exercise_dir: PathBuf,
    pub(crate) source: String,
    pub(crate) answer_path: PathBuf,
    /// The answer as traces quote it. It is shared, so that it is parsed once.
    pub(crate) source_file: Rc<SourceFile>,
    /// Seeds for the sampled searches, on top of the fixed ones.
    pub(crate) seeds: Vec<u64>,
    /// A rule of this check, on top of the manifest's.
    pub(crate) own_rule: fn(model::Primitive) -> Option<String>,
    pub(crate) mode: Mode,
    /// The number that the check's tokens start with.
    pub(crate) check_number: usize,
    /// The result of [`Mode::Step`].
    pub(crate) position: Option<Position>,
    /// How many scenarios the check has come to.
    pub(crate) scenarios_seen: usize,
    pub(crate) scenario_names: Scenarios,
    /// The places of those that do not apply to this answer.
    pub(crate) passed_over: Vec<usize>,
    pub(crate) coverage: Vec<String>,
    pub(crate) notes: Vec<String>,
    pub(crate) watchdog: Watchdog,
}

impl Context {
    /// Records what was tried, such as `2 threads × 2 rounds: exhaustive`.
    pub fn cover(&mut self, line: impl Into<String>) {
        self.coverage.push(line.into());
    }

    /// Records something worth seeing that is no failure.
    pub fn note(&mut self, text: impl Into<String>) {
        self.notes.push(text.into());
    }

    /// The file that was compiled as the answer.
    pub fn answer_path(&self) -> &Path {
        &self.answer_path
    }

    /// The answer's text.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The folder that holds `exercise.toml`.
    pub fn exercise_dir(&self) -> &Path {
        &self.exercise_dir
    }

    /// Whether the answer is being graded, as opposed to one schedule being replayed or stepped.
    pub fn is_grading(&self) -> bool {
        self.mode == Mode::Grade
    }

    /// Whether the answer may have a `static`.
    pub(crate) fn has_statics(&self) -> bool {
        let mut words = self.source.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c));
        words.any(|word| word == "static")
    }

    /// The steps that this check may spend on generated programs.
    pub(crate) fn share(&self) -> u64 {
        self.exercise.allowance / self.exercise.checks.len() as u64
    }

    /// Runs long `work`, such as a compiler, that must not be taken for an endless loop.
    pub fn unwatched<T>(&self, work: impl FnOnce() -> T) -> T {
        let _pause = self.watchdog.pause();
        work()
    }
}

/// How a check ended.
pub type Outcome = Result<(), Box<Failure>>;

/// One check of an exercise.
pub type Check = fn(&mut Context) -> Outcome;
