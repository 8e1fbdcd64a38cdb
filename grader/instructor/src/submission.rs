//! What each student handed in. Nothing in it is run, and nothing is written under its names.

mod archive;
mod download;
mod git;
mod gradescope;
mod listing;

pub use download::Download;
pub use listing::{Body, Entry, MAX_SOURCE_KIB, is_source};

use crate::deadline::{Arrival, Time};
use crate::output::one_line;
use crate::student::Student;
use anyhow::{Context, Result, bail};
use archive::Unpacker;
use grader::files::Scratch;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone)]
pub struct Submission {
    /// No other submission has it.
    pub name: String,
    pub student: Student,
    /// The members of a group share one. Absent for a student who handed in nothing.
    pub source: Option<Arc<Source>>,
    pub arrival: Arrival,
    /// Doubts about whose it is. They may name other students.
    pub doubts: Vec<String>,
}

pub enum Source {
    Folder(PathBuf),
    Archive(PathBuf),
    /// A student's part of a download.
    Listed(Vec<Entry>),
}

/// A submission's files, with its archives opened.
pub struct Contents {
    pub entries: Vec<Entry>,
    /// A sentence for each archive that was refused.
    pub refusals: Vec<String>,
    _unpacked: Scratch,
}

/// A git checkout as it was at a deadline.
pub enum History {
    At(git::Commit, Contents),
    /// With the time of its first commit.
    AllLate(Time),
    /// Why the history cannot be used.
    Unusable(String),
}

/// Where a workbook keeps the answer to `exercise`.
pub fn answer_path(exercise: &str) -> String {
    format!("exercises/{exercise}/src/lib.rs")
}

/// The submissions at `paths`. Each is called by its last part, or by its path where those collide.
pub fn at(paths: &[PathBuf]) -> Result<Vec<Submission>> {
    let mut by_name: BTreeMap<String, Vec<(&Path, Source)>> = BTreeMap::new();
    for path in paths {
        let shown = one_line(&path.to_string_lossy());
        let real = path.canonicalize().with_context(|| format!("cannot find {shown}"))?;
        let name = path.file_name().or(real.file_name()).unwrap_or_default().to_string_lossy();
        let name = one_line(&name);
        let source = match real.is_dir() {
            true => Source::Folder(real),
            false if real.is_file() && listing::is_archive(&name) => Source::Archive(real),
            false => bail!(
                "{shown} is not a folder, a .zip or a .tar.gz. Name one of those for each \
                 student, or give a platform's whole download to --download."
            ),
        };
        by_name.entry(name).or_default().push((path, source));
    }
    let mut submissions = Vec::new();
    for (name, namesakes) in by_name {
        let is_unique = namesakes.len() == 1;
        submissions.extend(namesakes.into_iter().map(|(path, source)| {
            let path: PathBuf = path.components().collect();
            let name = if is_unique { name.clone() } else { one_line(&path.to_string_lossy()) };
            let student = Student { name, ..Student::default() };
            Submission::new(student, Some(Arc::new(source)))
        }));
    }
    Ok(submissions)
}

/// Sorts `class` by name, and tells namesakes apart by their ids.
pub fn sort(class: &mut [Submission]) -> Result<()> {
    class.sort_by(|a, b| a.name.cmp(&b.name));
    for namesakes in class.chunk_by_mut(|a, b| a.name == b.name).filter(|group| group.len() > 1) {
        for Submission { name, student, .. } in namesakes {
            let id = [&student.id, &student.email].into_iter().find(|id| !id.is_empty());
            name.extend(id.map(|id| format!(" ({id})")));
        }
    }
    class.sort_by(|a, b| a.name.cmp(&b.name));
    if let Some(pair) = class.windows(2).find(|pair| pair[0].name == pair[1].name) {
        bail!("two submissions are called {}. Name each once, or rename one.", pair[0].name);
    }
    Ok(())
}

impl Submission {
    pub fn new(student: Student, source: Option<Arc<Source>>) -> Self {
        let name = student.name.clone();
        Submission { name, student, source, arrival: Arrival::default(), doubts: Vec::new() }
    }
}

impl Source {
    /// Its files as they are now. Archives are unpacked inside `scratch`.
    pub fn contents(&self, scratch: &Path) -> Result<Contents> {
        let entries = match self {
            Source::Folder(folder) => listing::of_folder(folder)?,
            Source::Archive(file) => {
                let path = file.file_name().unwrap_or_default().to_string_lossy().into_owned();
                vec![Entry { path, body: Body::File(file.clone()) }]
            }
            Source::Listed(entries) => entries.clone(),
        };
        Contents::open(entries, Scratch::new(scratch)?)
    }

    /// Its last commit by `deadline`, if it is a git checkout.
    pub fn history(&self, deadline: Time, scratch: &Path) -> Result<Option<History>> {
        let Source::Folder(folder) = self else { return Ok(None) };
        git::history(folder, deadline, Scratch::new(scratch)?)
    }
}

impl Contents {
    fn open(entries: Vec<Entry>, scratch: Scratch) -> Result<Self> {
        let (entries, refusals) = Unpacker::for_submission(scratch.path()).open_all(entries)?;
        Ok(Contents { entries, refusals, _unpacked: scratch })
    }

    pub fn is_whole_download(&self) -> bool {
        download::holds_several(&self.entries)
    }
}
