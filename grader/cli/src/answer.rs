//! The text that is graded.

use crate::workbook::{Exercise, Workbook};
use anyhow::{Error, Result, bail};
use std::path::{Path, PathBuf};

/// An answer as it was when it was read, so that a later save changes no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    /// Its path, as messages show it.
    pub shown: String,
    /// Its text, with no byte-order mark, and with LF for every line end.
    pub text: String,
}

impl Answer {
    /// Reads the answer at `path`.
    pub fn read(workbook: &Workbook, path: &Path) -> Result<Self> {
        let text = report::text::read(path).map_err(Error::msg)?;
        Ok(Answer { shown: workbook.shown(path), text })
    }

    /// Reads the learner's own answer to `exercise`.
    pub fn own(workbook: &Workbook, exercise: &Exercise) -> Result<Self> {
        let path = exercise.answer_path();
        if !path.exists() {
            bail!(
                "{} is missing. `grader reset {}` brings the stub back.",
                workbook.shown(&path),
                exercise.name
            );
        }
        Self::read(workbook, &path)
    }

    /// Reads the reference answer to `exercise`.
    pub fn solution(workbook: &Workbook, exercise: &Exercise) -> Result<Self> {
        let path = exercise.solution_path();
        if !path.exists() {
            bail!(
                "this workbook comes without a solution to {}. Try `cargo grader hint`.",
                exercise.name
            );
        }
        Self::read(workbook, &path)
    }
}

/// The arguments that choose an answer.
#[derive(clap::Args, Clone, Debug, Default)]
pub struct Choice {
    /// Use this file in place of the exercise's src/lib.rs
    #[arg(long, value_name = "FILE")]
    answer: Option<PathBuf>,
    /// Use the reference answer
    #[arg(long, conflicts_with = "answer")]
    solution: bool,
}

impl Choice {
    /// Whether the learner's own file is chosen.
    pub fn is_own(&self) -> bool {
        self.answer.is_none() && !self.solution
    }

    /// Reads the chosen answer.
    pub fn read(&self, workbook: &Workbook, exercise: &Exercise) -> Result<Answer> {
        match &self.answer {
            Some(path) => Answer::read(workbook, path),
            None if self.solution => Answer::solution(workbook, exercise),
            None => Answer::own(workbook, exercise),
        }
    }

    /// The same choice, to follow a command that a person can paste into a shell.
    pub fn as_arguments(&self) -> String {
        match &self.answer {
            Some(path) => format!(" --answer {}", crate::ui::shell_word(&path.to_string_lossy())),
            None if self.solution => " --solution".to_owned(),
            None => String::new(),
        }
    }
}
