//! `list`, and the overview that other screens borrow.

use crate::Outcome;
use crate::build::Builder;
use crate::progress::{Progress, State};
use crate::ui::{self, Format};
use crate::workbook::{Exercise, Workbook};
use anyhow::Result;
use report::render::WIDTH;
use serde::Serialize;

/// The arguments of `list`.
#[derive(clap::Args)]
pub struct List {
    /// How to print the list
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

/// Every exercise and where it stands.
#[derive(Serialize)]
pub struct Overview {
    version: u32,
    exercises: Vec<Entry>,
}

#[derive(Serialize)]
struct Entry {
    name: String,
    title: String,
    state: State,
    points: u32,
    max_points: u32,
}

impl Overview {
    pub fn new(progress: &Progress, exercises: &[Exercise]) -> Self {
        let entry = |exercise: &Exercise| {
            let (state, points) = progress.standing(exercise);
            let Exercise { name, manifest, .. } = exercise;
            let (name, title) = (name.clone(), manifest.title.clone());
            Entry { name, title, state, points, max_points: manifest.max_points() }
        };
        Overview { version: 1, exercises: exercises.iter().map(entry).collect() }
    }

    /// A line for each exercise, with an arrow at index `marked`.
    pub fn table(&self, marked: usize) -> String {
        let names = self.exercises.iter().map(|e| e.name.chars().count()).max().unwrap_or(0);
        let line = |(index, entry): (usize, &Entry)| {
            let arrow = if index == marked { '>' } else { ' ' };
            let points = format!("{}/{}", entry.points, entry.max_points);
            let title = ui::shorten(&entry.title, WIDTH.saturating_sub(names + 21));
            let state = entry.state.label(7);
            format!("{arrow} {:names$}  {state} {points:>7}  {title}\n", entry.name)
        };
        self.exercises.iter().enumerate().map(line).collect()
    }

    /// The progress bar.
    pub fn summary(&self) -> String {
        let done = self.exercises.iter().filter(|entry| entry.state == State::Done).count();
        let points: u32 = self.exercises.iter().map(|entry| entry.points).sum();
        let most: u32 = self.exercises.iter().map(|entry| entry.max_points).sum();
        let total = self.exercises.len();
        format!("{} {done}/{total} done, {points}/{most} points", ui::bar(done, total, 36))
    }
}

impl List {
    pub fn run(&self) -> Result<Outcome> {
        let builder = Builder::new(Workbook::find()?);
        let exercises = builder.workbook.exercises()?;
        let progress = Progress::catch_up(&builder, &exercises)?;
        let overview = Overview::new(&progress, &exercises);
        match self.format {
            Format::Json => ui::print_json(&overview)?,
            Format::Text => {
                let table = overview.table(progress.current(&exercises));
                ui::print(&format!("{table}\n{}\n", overview.summary()));
            }
        }
        Ok(Outcome::Success)
    }
}
