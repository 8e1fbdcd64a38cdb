//! Compiling an answer, and an exercise's checks against it.
//!
//! Cargo builds the dependencies once. The answer and the checks go straight to rustc in a scratch
//! folder, so that no tracked file changes and many answers can be built at the same time.

mod cache;
mod cargo;
mod diagnostics;
mod history;
mod manifest;
mod rustc;

pub use cargo::Dependencies;
pub use diagnostics::{Diagnostic, Unexplained};
pub use rustc::{Build, CANNOT_CALL, Compiled};

use crate::answer::Answer;
use crate::observer::Observer;
use crate::process::Limit;
use crate::workbook::{Exercise, Workbook};
use anyhow::Result;
use manifest::Manifest;
use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

/// Which program is about to meet an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// The grader, on the answer's syntax tree. The test binary does that again, so it has a part
    /// of the time.
    Rules,
    /// rustc, on the answer or on the checks.
    Compile,
    /// The test binary.
    Run,
}

/// The one way by which an answer reaches rustc or a processor.
pub trait Launcher: Send + Sync {
    /// The command to spawn in place of `command`, which needs to write only inside `scratch`.
    fn wrap(&self, stage: Stage, scratch: &Path, command: Command) -> Result<Command>;

    /// The grader's own program, if an answer is not to be parsed in this process.
    fn grader(&self) -> Option<&Path> {
        None
    }
}

/// Runs commands as they are.
pub struct Direct;

impl Launcher for Direct {
    fn wrap(&self, _: Stage, _: &Path, command: Command) -> Result<Command> {
        Ok(command)
    }
}

/// Builds answers to the exercises of one workbook. Threads may share it.
pub struct Builder {
    /// Whose exercises it builds.
    pub workbook: Workbook,
    /// What starts rustc and the test binaries.
    pub launcher: Box<dyn Launcher>,
    /// The limit on each run of rustc.
    pub compile_limit: Limit,
    /// The limit on a test binary. The checks have budgets of their own, so this is a backstop.
    pub run_limit: Limit,
    /// Whether each build of an exercise's checks starts from the last. That saves about a third
    /// after a small edit, and nothing between unlike answers. A class must not share it.
    pub is_incremental: bool,
    /// Whether answers are graded side by side, so that no core is spare to work ahead.
    pub is_busy: bool,
    cache: cache::Cache,
}

impl Builder {
    /// A builder with the usual limits, that runs programs directly.
    pub fn new(workbook: Workbook) -> Self {
        let cpu = crate::process::seconds_from("GRADER_COMPILE_SECONDS", 30);
        Builder {
            workbook,
            launcher: Box::new(Direct),
            compile_limit: Limit { cpu: Some(cpu), wall: Some(cpu * 20) },
            run_limit: Limit { cpu: None, wall: Some(Duration::from_secs(30 * 60)) },
            is_incremental: false,
            is_busy: false,
            cache: cache::Cache::default(),
        }
    }

    /// A builder for one answer that keeps changing.
    pub fn incremental(workbook: Workbook) -> Self {
        Builder { is_incremental: true, ..Builder::new(workbook) }
    }

    /// Has cargo build what `exercise` depends on, unless that is up to date.
    pub fn dependencies(
        &self,
        exercise: &Exercise,
        observer: &dyn Observer,
    ) -> Result<Arc<Dependencies>> {
        let manifest = Manifest::load(&self.workbook, exercise)?;
        self.cache.get(&self.workbook, &manifest, None, observer)
    }

    /// Copies `answer` to a scratch folder. `also` names a further package of the workspace to build.
    pub fn start<'a>(
        &'a self,
        exercise: &'a Exercise,
        answer: &Answer,
        also: Option<&str>,
        observer: &'a dyn Observer,
    ) -> Result<Build<'a>> {
        let manifest = Manifest::load(&self.workbook, exercise)?;
        let dependencies = self.cache.get(&self.workbook, &manifest, also, observer)?;
        Build::new(self, exercise, answer, manifest, dependencies, observer)
    }
}
