//! `reset`, and the backups that it and `update` make.

use crate::pristine::{self, Pristine};
use crate::progress::state_folder;
use crate::workbook::{Exercise, Workbook};
use crate::{Outcome, files, stub, ui};
use anyhow::{Context, Result};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

/// The arguments of `reset`.
#[derive(clap::Args)]
pub struct Reset {
    /// The exercise to start again
    exercise: String,
}

/// A new, empty folder for the files that one command is about to replace.
pub fn backup_folder(root: &Path) -> Result<PathBuf> {
    let backups = state_folder(root)?.join("backups");
    files::create_folder(&backups)?;
    let mut number = backups.read_dir()?.count();
    loop {
        number += 1;
        let folder = backups.join(number.to_string());
        match std::fs::create_dir(&folder) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            result => {
                result.with_context(|| format!("cannot create {}", folder.display()))?;
                return Ok(folder);
            }
        }
    }
}

impl Reset {
    pub fn run(&self) -> Result<Outcome> {
        let workbook = Workbook::find()?;
        let exercise = workbook.exercise(&self.exercise)?;
        let (path, stub) = (exercise.answer_path(), find_stub(&workbook, &exercise)?);
        let shown = workbook.shown(&path);
        match std::fs::read(&path) {
            Ok(answer) if answer == stub.as_bytes() => {
                ui::say(&format!("{shown} is the stub already."));
                return Ok(Outcome::Success);
            }
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            answer => {
                let answer = answer.with_context(|| format!("cannot read {shown}"))?;
                let backup = backup_folder(&workbook.root)?.join(format!("{}.rs", exercise.name));
                files::replace(&backup, answer)?;
                ui::say(&format!("Your answer is kept in {}.", workbook.shown(&backup)));
            }
        }
        files::replace(&path, stub)?;
        ui::say(&format!("{shown} is the stub again."));
        Ok(Outcome::Success)
    }
}

fn find_stub(workbook: &Workbook, exercise: &Exercise) -> Result<String> {
    let shown = workbook.shown(&exercise.answer_path());
    let embedded = || {
        let text = String::from_utf8(Pristine::embedded()?.files.remove(&shown)?).ok()?;
        (stub::recorded_id(&exercise.folder) == Some(stub::id(&text))).then_some(text)
    };
    pristine::snapshot::stub(&workbook.root, &exercise.folder).or_else(embedded).with_context(
        || {
            format!(
                "no copy of the stub of {} is at hand, in git or in this grader. \
             Copy {shown} from a fresh download of the workbook.",
                exercise.name
            )
        },
    )
}
