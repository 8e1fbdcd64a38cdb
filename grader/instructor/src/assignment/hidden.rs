//! Checks that only the instructor has: a second test program for an exercise.

use super::{points, retired};
use crate::sections;
use anyhow::{Error, Result, bail};
use grader::grading::RULES;
use grader::workbook::Exercise;
use grader::{files, tree};
use report::CheckSpec;
use serde::Deserialize;
use std::path::{Path, PathBuf};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    file: PathBuf,
    checks: Vec<CheckSpec>,
}

pub struct Hidden {
    /// What stands in for the exercise's `tests/checks.rs`.
    pub source: String,
    /// Their `after` may name the exercise's own checks too.
    pub checks: Vec<CheckSpec>,
}

impl Hidden {
    pub fn load(entry: Entry, exercise: &Exercise, folder: &Path) -> Result<Self> {
        let mut earlier: Vec<&String> = exercise.manifest.checks.iter().map(|c| &c.name).collect();
        for CheckSpec { name, points, after, .. } in &entry.checks {
            if name == RULES || earlier.contains(&name) {
                bail!("there is a check `{name}` already. Rename the hidden one.");
            }
            if let Some(unknown) = after.iter().find(|name| !earlier.contains(name)) {
                bail!("`{name}` runs after `{unknown}`, which is no earlier check. Correct it.");
            }
            if *points > points::MOST {
                bail!("`{name}` is worth too much. Give at most {} points.", points::MOST);
            }
            earlier.push(name);
        }
        if entry.checks.is_empty() {
            bail!("`hidden` lists no check. List those that its file registers.");
        }
        let source = report::text::read(&folder.join(entry.file)).map_err(Error::msg)?;
        let tests = exercise.folder.join("tests");
        let source = retired::inline(&source, &tests, retired::LAST_WITH_MODULES)?;
        Ok(Hidden { source, checks: entry.checks })
    }

    /// Writes into `parent` a twin of `exercise` that has these checks in place of its own.
    pub fn as_exercise(&self, exercise: &Exercise, parent: &Path) -> Result<Exercise> {
        let folder = parent.join(&exercise.name);
        for path in tree::files(&exercise.folder) {
            files::write(
                &folder.join(path.strip_prefix(&exercise.folder)?),
                std::fs::read(&path)?,
            )?;
        }
        files::write(&folder.join("tests/checks.rs"), &self.source)?;

        let path = folder.join("exercise.toml");
        let original = report::text::read(&path).map_err(Error::msg)?;
        let mut manifest = sections::without(&original, |table| table.starts_with("[[check]]"));
        for check in &self.checks {
            let mut check = check.clone();
            check.after.retain(|name| self.checks.iter().any(|hidden| hidden.name == *name));
            manifest += &format!("\n[[check]]\n{}", fields(&check));
        }
        files::write(&path, manifest)?;
        let manifest = report::Exercise::load(&folder).map_err(Error::msg)?;
        Ok(Exercise { folder, manifest, ..exercise.clone() })
    }

    /// Its tables in an assignment file, with the source at `file`.
    pub fn as_toml(&self, file: &str) -> String {
        let table = |check| format!("\n[[exercise.hidden.checks]]\n{}", fields(check));
        let checks: String = self.checks.iter().map(table).collect();
        format!("\n[exercise.hidden]\nfile = {}\n{checks}", sections::value(file))
    }
}

fn fields(check: &CheckSpec) -> String {
    let read = check.read.as_deref().map(|anchor| format!("read = {}\n", sections::value(anchor)));
    format!(
        "name = {}\npoints = {}\nafter = {}\n{}",
        sections::value(&*check.name),
        check.points,
        sections::value(&*check.after),
        read.unwrap_or_default()
    )
}
