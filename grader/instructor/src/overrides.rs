//! What the instructor has decided for single students. The grader never writes this file.

use crate::assignment::{Assignment, whole_points};
use crate::deadline::{self, Time};
use crate::output::one_line;
use crate::student::{is_same_name, words};
use crate::submission::Submission;
use crate::versioned;
use anyhow::{Context, Error, Result, bail};
use grader::workbook::Workbook;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::Path;
use toml::Value;

/// The version of this file's format.
const VERSION: u32 = 1;

#[derive(Default)]
pub struct Override {
    /// In place of the sum, and of any penalty.
    pub total: Option<u32>,
    /// By exercise.
    pub points: BTreeMap<String, u32>,
    /// The file to grade, by exercise.
    pub files: BTreeMap<String, String>,
    pub deadline: Option<Time>,
    pub reason: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(default)]
    student: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    #[serde(alias = "id")]
    name: Value,
    points: Option<Value>,
    #[serde(default)]
    file: BTreeMap<String, String>,
    deadline: Option<Value>,
    reason: Option<String>,
}

/// An override for each of `class`, and a note for each entry at `path` that is nobody's.
pub fn load(
    path: Option<&Path>,
    workbook: &Workbook,
    assignment: &Assignment,
    class: &[Submission],
) -> Result<(Vec<Override>, Vec<String>)> {
    let mut overrides = Vec::from_iter(class.iter().map(|_| None));
    let mut notes = Vec::new();
    if let Some(path) = path {
        let (text, shown) = (report::text::read(path).map_err(Error::msg)?, path.display());
        let file: File = versioned::parse(&text, VERSION).context(shown.to_string())?;
        for entry in file.student {
            let who = (entry.name.as_str().map(one_line))
                .or_else(|| entry.name.as_integer().map(|id| id.to_string()))
                .with_context(|| format!("{shown}: a student's `name` is a string or an id."))?;
            let decided = entry.resolve(workbook, assignment).context(format!("{shown}: {who}"))?;
            match students_called(&who, class)[..] {
                [] => notes
                    .push(format!("The override for {who} matches nobody, and is not applied.")),
                [index] if overrides[index].is_none() => overrides[index] = Some(decided),
                [_] => bail!("{shown}: {who} has two entries. Make one of them."),
                _ => bail!("{shown}: {who} matches several students. Give the id instead."),
            }
        }
    }
    Ok((overrides.into_iter().map(Option::unwrap_or_default).collect(), notes))
}

fn students_called(who: &str, class: &[Submission]) -> Vec<usize> {
    let those = |is_meant: &dyn Fn(&Submission) -> bool| {
        Vec::from_iter((0..class.len()).filter(|&index| is_meant(&class[index])))
    };
    let exact = those(&|one| {
        one.name == who
            || one.student.id == who
            || one.student.handles().any(|h| h == who.to_lowercase())
    });
    match exact.is_empty() {
        true => those(&|one| is_same_name(&words(&one.student.name), &words(who))),
        false => exact,
    }
}

impl Entry {
    fn resolve(self, workbook: &Workbook, assignment: &Assignment) -> Result<Override> {
        let exercise = |query: &str| {
            let name = workbook.exercise(query)?.name;
            match assignment.tasks.iter().any(|task| task.name() == name) {
                true => Ok(name),
                false => bail!("{name} is not in the assignment. Remove it."),
            }
        };
        let mut decided = Override {
            deadline: self.deadline.as_ref().map(deadline::from_toml).transpose()?,
            reason: self.reason.as_deref().map(one_line),
            ..Override::default()
        };
        for (query, file) in self.file {
            decided.files.insert(exercise(&query)?, file);
        }
        match &self.points {
            Some(Value::Table(table)) => {
                for (query, points) in table {
                    decided.points.insert(exercise(query)?, whole_points(points)?);
                }
            }
            total => decided.total = total.as_ref().map(whole_points).transpose()?,
        }
        Ok(decided)
    }
}
