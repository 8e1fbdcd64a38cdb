//! A class's results, which is also what `--format json` prints and `merge` reads.

use crate::assignment::Task;
use crate::deadline::Time;
use crate::output::some_of;
use crate::student::Student;
use anyhow::{Context, Error, Result, bail};
use report::Report;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::path::Path;

/// The version of this format. A field that is added has a default, so that older files open.
pub const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Gradebook {
    pub version: u32,
    pub title: String,
    /// A hash of the checks, seeds and points.
    pub assignment: String,
    pub max_points: u32,
    pub exercises: Vec<Column>,
    /// Present unless this is the whole class.
    pub shard: Option<Shard>,
    /// What student code could do although it should not, as phrases that follow "can".
    pub sandbox_gaps: Vec<String>,
    pub deadline: Option<Time>,
    /// The assignment's heading in the roster, if that is Canvas's and has it.
    pub canvas_column: Option<String>,
    /// Doubts that concern no single submission.
    #[serde(default)]
    pub notes: Vec<String>,
    pub submissions: Vec<Row>,
    #[serde(default)]
    pub alike: Vec<Alike>,
}

/// Two answers for a person to compare.
#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Alike {
    pub exercise: String,
    pub submissions: [String; 2],
    /// How much of the shorter one's rare code is in the other too.
    pub percent: usize,
}

/// An exercise of the assignment.
#[derive(Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    pub max_points: u32,
    pub hidden_checks: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Shard {
    /// From 1.
    pub index: usize,
    pub count: usize,
    /// A hash of the names of the whole class.
    pub class: String,
}

/// A submission's results.
#[derive(Default, Serialize, Deserialize)]
pub struct Row {
    pub name: String,
    #[serde(default)]
    pub student: Student,
    /// Whether the student is in the roster and handed in nothing.
    #[serde(default, rename = "absent")]
    pub is_absent: bool,
    /// After the penalty and the overrides. Absent if any exercise could not be graded.
    pub points: Option<u32>,
    /// The commit that a deadline chose.
    pub commit: Option<String>,
    pub submitted: Option<Time>,
    /// Absent if nothing tells.
    pub late: Option<bool>,
    pub seconds_late: Option<u64>,
    /// The points that lateness cost.
    #[serde(default)]
    pub penalty: u32,
    /// Reasons for a person to look.
    #[serde(default)]
    pub review: Vec<String>,
    /// Those of the reasons that the student is not shown.
    #[serde(default)]
    pub confidential: Vec<String>,
    pub exercises: Vec<Mark>,
}

/// The result of one answer: a report or an error.
#[derive(Default, Serialize, Deserialize)]
pub struct Mark {
    /// The exercise.
    pub name: String,
    /// The file that was graded, from the top of the submission.
    pub file: Option<String>,
    /// The id that git gives the text that was graded.
    pub answer: Option<String>,
    pub report: Option<Report>,
    /// Why there is no report. That says nothing about the answer.
    pub error: Option<String>,
    /// The points that the instructor gave in place of the report's.
    pub overridden: Option<u32>,
}

impl Column {
    pub fn new(task: &Task) -> Self {
        Column {
            name: task.name().to_owned(),
            max_points: task.checks().map(|check| check.points).sum(),
            hidden_checks: task.hidden_checks().iter().map(|check| check.name.clone()).collect(),
        }
    }
}

impl Row {
    /// The reasons for review that the student is shown.
    pub fn notices(&self) -> impl Iterator<Item = &String> {
        self.review.iter().filter(|reason| !self.confidential.contains(reason))
    }

    /// A line for each exercise that says which file was graded.
    pub fn files(&self) -> impl Iterator<Item = String> {
        let line = |mark: &Mark| Some(format!("{}: {}", mark.name, mark.file.as_ref()?));
        self.exercises.iter().filter_map(line)
    }

    /// The total, then the points of each exercise.
    pub fn all_points(&self) -> impl Iterator<Item = Option<u32>> {
        [self.points].into_iter().chain(self.exercises.iter().map(Mark::points))
    }

    pub fn reports(&self) -> impl Iterator<Item = &Report> {
        self.exercises.iter().filter_map(|mark| mark.report.as_ref())
    }
}

impl Mark {
    pub fn points(&self) -> Option<u32> {
        self.overridden.or(self.report.as_ref().map(|report| report.points))
    }
}

impl Gradebook {
    pub fn load(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let text = report::text::read(path).map_err(Error::msg)?;
        let foreign = || format!("{} is not the JSON that `grade` writes", path.display());
        let Versioned { version } = serde_json::from_str(&text).with_context(foreign)?;
        if version != VERSION {
            bail!(
                "{} has format version {version}, and this grader reads version {VERSION}. \
                 Update the grader.",
                path.display()
            );
        }
        serde_json::from_str(&text).with_context(foreign)
    }

    /// The whole class, out of all of its shards or out of gradebooks of different students.
    pub fn merge(parts: Vec<Self>) -> Result<Self> {
        check_shards(&parts)?;
        let mut parts = parts.into_iter();
        let mut whole = parts.next().context("there is nothing to merge")?;
        for part in parts {
            if part.assignment != whole.assignment {
                bail!(
                    "these results come from different checks, seeds or points. Grade them all \
                     with the same workbook and assignment."
                );
            }
            whole.sandbox_gaps.extend(part.sandbox_gaps);
            whole.notes.extend(part.notes);
            whole.alike.extend(part.alike);
            whole.submissions.extend(part.submissions);
        }
        whole.shard = None;
        for list in [&mut whole.sandbox_gaps, &mut whole.notes] {
            let mut seen = BTreeSet::new();
            list.retain(|text| seen.insert(text.clone()));
        }
        whole.alike.sort();
        whole.alike.dedup();
        whole.submissions.sort_by(|a, b| a.name.cmp(&b.name));
        if let Some(pair) = whole.submissions.windows(2).find(|pair| pair[0].name == pair[1].name) {
            bail!("{} was graded twice. Leave out one of the files.", pair[0].name);
        }
        Ok(whole)
    }

    /// What a reader must know before trusting the scores.
    pub fn caveats(&self) -> Vec<String> {
        let shard = (self.shard.iter())
            .map(|shard| format!("This is only shard {} of {}.", shard.index, shard.count));
        let gaps = (self.sandbox_gaps.iter())
            .map(|gap| format!("The sandbox is incomplete: student code can {gap}."));
        let is_undated =
            |row: &&Row| self.deadline.is_some() && row.late.is_none() && !row.is_absent;
        let undated = some_of(self.submissions.iter().filter(is_undated).map(|row| &*row.name));
        let undated = (!undated.is_empty())
            .then(|| format!("Nothing says when these came, so they count as in time: {undated}."));
        shard.chain(gaps).chain(self.notes.iter().cloned()).chain(undated).collect()
    }

    /// Each reason for review, after its submission's name.
    pub fn reviews(&self) -> impl Iterator<Item = String> {
        let rows = self.submissions.iter();
        rows.flat_map(|row| row.review.iter().map(|reason| format!("{}: {reason}", row.name)))
    }

    /// A sentence for each answer that could not be graded.
    pub fn faults(&self) -> Vec<String> {
        let marks = self.submissions.iter().flat_map(|r| r.exercises.iter().map(move |m| (r, m)));
        let fault = |(row, mark): (&Row, &Mark)| {
            Some(format!("{} of {} is not graded: {}", mark.name, row.name, mark.error.as_ref()?))
        };
        marks.filter(|(_, mark)| mark.overridden.is_none()).filter_map(fault).collect()
    }
}

fn check_shards(parts: &[Gradebook]) -> Result<()> {
    let shards: Vec<&Shard> = parts.iter().filter_map(|part| part.shard.as_ref()).collect();
    let Some(first) = shards.first() else { return Ok(()) };
    if shards.iter().any(|shard| (shard.count, &shard.class) != (first.count, &first.class)) {
        bail!(
            "these shards divide different classes. Give each the same submissions and the same N."
        );
    }
    match (1..=first.count).find(|&index| shards.iter().all(|shard| shard.index != index)) {
        Some(index) => {
            bail!("shard {index}/{} is missing. Grade it, and name it too.", first.count)
        }
        None => Ok(()),
    }
}
