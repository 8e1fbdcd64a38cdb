//! `rules`, by which the grader starts itself to read a student's answer.

use crate::{Outcome, ui};
use anyhow::{Error, Result};
use std::path::PathBuf;

/// The arguments of `rules`.
#[derive(clap::Args)]
pub struct Rules {
    exercise_folder: PathBuf,
    answer: PathBuf,
}

impl Rules {
    /// Prints the verdict on the answer's syntax tree as JSON.
    pub fn run(&self) -> Result<Outcome> {
        let exercise = report::Exercise::load(&self.exercise_folder).map_err(Error::msg)?;
        let text = std::fs::read_to_string(&self.answer)?;
        ui::print_json(&syntax::check_rules(&text, &exercise.rules))?;
        Ok(Outcome::Success)
    }
}
