//! Which exercises are set, and what they are worth.

mod hidden;
mod points;
mod retired;

pub use hidden::Hidden;

use crate::workbook::{Exercise, Workbook};
use anyhow::{Context, Error, Result, anyhow, bail};
use report::CheckSpec;
use serde::Deserialize;
use std::path::{Path, PathBuf};

/// The version of the assignment file's format.
pub const VERSION: u32 = 1;
const DEFAULT_TITLE: &str = "Process synchronization";

/// The arguments that choose an assignment.
#[derive(clap::Args)]
pub struct Selection {
    /// A file that names the exercises, and may set points, seeds and hidden checks
    #[arg(long, value_name = "FILE")]
    assignment: Option<PathBuf>,
    /// The exercises, separated by commas [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', conflicts_with = "assignment")]
    exercises: Vec<String>,
}

pub struct Assignment {
    pub title: String,
    /// Further seeds for the sampled searches.
    pub seeds: Vec<u64>,
    /// In the order of the course.
    pub tasks: Vec<Task>,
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

impl Selection {
    pub fn load(&self, workbook: &Workbook) -> Result<Assignment> {
        let Some(path) = &self.assignment else {
            let exercises = workbook.select(&self.exercises)?.into_iter();
            let tasks = exercises.map(|exercise| Task { exercise, hidden: None }).collect();
            return Ok(Assignment { title: DEFAULT_TITLE.to_owned(), seeds: Vec::new(), tasks });
        };
        let text = report::text::read(path).map_err(Error::msg)?;
        Assignment::parse(workbook, &text, path.parent().unwrap_or(path))
            .with_context(|| path.display().to_string())
    }
}

impl Assignment {
    /// Paths in `text` start from `folder`.
    fn parse(workbook: &Workbook, text: &str, folder: &Path) -> Result<Self> {
        // The version comes first: a newer file's unknown keys would be a misleading error.
        match text.parse::<toml::Table>()?.get("version").and_then(toml::Value::as_integer) {
            Some(version) if version == i64::from(VERSION) => {}
            Some(version) => bail!(
                "it has format version {version}, and this grader reads version {VERSION}. \
                 Update the grader."
            ),
            None => bail!("it must start with `version = {VERSION}`, a number without quotes."),
        }
        let file: File = toml::from_str(text)?;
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
        Ok(Assignment { title, seeds: file.seeds, tasks })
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
