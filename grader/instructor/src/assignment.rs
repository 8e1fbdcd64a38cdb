//! Which exercises are set, and what they are worth.

mod hidden;
mod points;
mod retired;

pub use hidden::Hidden;
pub use points::whole as whole_points;

use crate::deadline::{self, Penalty, Time};
use crate::versioned;
use anyhow::{Context, Error, Result, anyhow, bail};
use grader::class::arguments::Selection;
use grader::workbook::{Exercise, Workbook};
use report::CheckSpec;
use serde::Deserialize;
use std::path::{Path, PathBuf};

/// The version of the assignment file's format.
pub const VERSION: u32 = 1;
const DEFAULT_TITLE: &str = "Process synchronization";

#[derive(Default)]
pub struct Assignment {
    pub title: String,
    /// Further seeds for the sampled searches.
    pub seeds: Vec<u64>,
    /// In the order of the course.
    pub tasks: Vec<Task>,
    pub deadline: Option<Time>,
    pub penalty: Penalty,
    /// The file of overrides.
    pub overrides: Option<PathBuf>,
}

/// An exercise as it is set.
pub struct Task {
    /// Its manifest holds the assignment's points.
    pub exercise: Exercise,
    pub hidden: Option<Hidden>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: u32,
    title: Option<String>,
    #[serde(default)]
    seeds: Vec<u64>,
    deadline: Option<toml::Value>,
    #[serde(default)]
    late_penalty: Penalty,
    overrides: Option<PathBuf>,
    #[serde(default)]
    exercise: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: toml::Value,
    points: Option<toml::Value>,
    hidden: Option<hidden::Entry>,
}

impl Assignment {
    pub fn load(selection: &Selection, workbook: &Workbook) -> Result<Assignment> {
        let Some(path) = &selection.assignment else {
            let exercises = workbook.select(&selection.exercises)?.into_iter();
            let tasks = exercises.map(|exercise| Task { exercise, hidden: None }).collect();
            return Ok(Assignment { title: DEFAULT_TITLE.to_owned(), tasks, ..Self::default() });
        };
        let text = report::text::read(path).map_err(Error::msg)?;
        Assignment::parse(workbook, &text, path.parent().unwrap_or(path))
            .with_context(|| path.display().to_string())
    }

    /// Paths in `text` start from `folder`.
    fn parse(workbook: &Workbook, text: &str, folder: &Path) -> Result<Self> {
        let file: File = versioned::parse(text, VERSION)?;
        let tasks = file.exercise.into_iter().map(|entry| Task::new(workbook, entry, folder));
        let mut tasks = tasks.collect::<Result<Vec<_>>>()?;
        tasks.sort_by(|a, b| a.name().cmp(b.name()));
        if tasks.is_empty() {
            bail!("it sets no exercise. Add an `[[exercise]]` table with a `name` for each.");
        }
        if let Some(pair) = tasks.windows(2).find(|pair| pair[0].name() == pair[1].name()) {
            bail!("it sets {} twice. Remove one.", pair[0].name());
        }
        let title = file.title.as_deref().filter(|title| !title.trim().is_empty());
        let title = super::output::one_line(title.unwrap_or(DEFAULT_TITLE));
        Ok(Assignment {
            seeds: file.seeds,
            deadline: file.deadline.as_ref().map(deadline::from_toml).transpose()?,
            penalty: file.late_penalty.checked()?,
            overrides: file.overrides.map(|path| folder.join(path)),
            title,
            tasks,
        })
    }

    /// Whether it has anything that students are not to see.
    pub fn has_secrets(&self) -> bool {
        !self.seeds.is_empty() || self.tasks.iter().any(|task| task.hidden.is_some())
    }
}

impl Task {
    fn new(workbook: &Workbook, entry: Entry, folder: &Path) -> Result<Self> {
        let query = (entry.name.as_str().map(str::to_owned))
            .or_else(|| entry.name.as_integer().map(|number| number.to_string()))
            .ok_or_else(|| anyhow!("an exercise's `name` is a string or a whole number."))?;
        let mut exercise = workbook.exercise(&query)?;
        if let Some(points) = &entry.points {
            points::set(&mut exercise.manifest.checks, points).context(exercise.name.clone())?;
        }
        let hidden = entry.hidden.map(|entry| Hidden::load(entry, &exercise, folder));
        Ok(Task { hidden: hidden.transpose().context(exercise.name.clone())?, exercise })
    }

    pub fn name(&self) -> &str {
        &self.exercise.name
    }

    pub fn hidden_checks(&self) -> &[CheckSpec] {
        self.hidden.as_ref().map_or(&[], |hidden| &hidden.checks)
    }

    /// The exercise's own checks, then the hidden ones.
    pub fn checks(&self) -> impl Iterator<Item = &CheckSpec> {
        self.exercise.manifest.checks.iter().chain(self.hidden_checks())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(more: &str) -> Result<Assignment> {
        let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("../cli/tests/fixture");
        let text = more.to_owned() + include_str!("../tests/released/assignment.toml");
        Assignment::parse(&Workbook::open(&fixture)?, &text, Path::new("course"))
    }

    #[test]
    fn a_file_of_the_first_release_means_what_it_did() {
        let assignment = parse("").unwrap();
        assert_eq!((&*assignment.title, &*assignment.seeds), ("Lab 1", &[1009][..]));
        assert_eq!(Vec::from_iter(assignment.tasks[0].checks().map(|check| check.points)), [7, 3]);
        assert_eq!((assignment.deadline, assignment.penalty.of(10, None)), (None, 0));
    }

    #[test]
    fn a_deadline_needs_a_zone_but_no_quotes() {
        let deadline = |value| parse(&format!("deadline = {value}\n")).map(|set| set.deadline);
        let expected = deadline::parse("2026-10-02T21:59:00Z").ok();
        assert_eq!(deadline("2026-10-02T23:59:00+02:00").unwrap(), expected);
        assert_eq!(deadline("'2026-10-02 21:59:00Z'").unwrap(), expected);
        assert!(deadline("2026-10-02T23:59:00").unwrap_err().to_string().contains("time zone"));
        assert!(parse("late_penalty.percent = 101\n").is_err());
    }
}
