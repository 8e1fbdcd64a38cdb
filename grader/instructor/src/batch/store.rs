//! Reports on disk, under a hash of all that they depend on.
//!
//! This is what grades equal answers once, and what lets a batch that was killed go on.

use anyhow::Result;
use grader::files;
use report::Report;
use sha1_smol::Sha1;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

pub struct Store {
    folder: PathBuf,
    /// Whether the reports of earlier runs are ignored.
    is_fresh: bool,
    /// Locked while an answer is graded, and true once this run has stored its report.
    turns: Mutex<HashMap<String, Arc<Mutex<bool>>>>,
    graded: AtomicUsize,
}

#[derive(serde::Serialize, serde::Deserialize)]
struct Entry {
    /// Compared in full, so that not even answers with the same hash share a report.
    answer: String,
    report: Report,
}

impl Store {
    pub fn new(folder: PathBuf, is_fresh: bool) -> Self {
        Store { folder, is_fresh, turns: Mutex::default(), graded: AtomicUsize::new(0) }
    }

    /// The stored report of the checks `checks_id` on `answer`, or else that of `grade`.
    pub fn get(
        &self,
        checks_id: &str,
        answer: &str,
        grade: impl FnOnce() -> Result<Report>,
    ) -> Result<Report> {
        let key = hash([checks_id, answer]);
        let path = self.folder.join(format!("{key}.json"));
        let turn = self.turns.lock().unwrap().entry(key).or_default().clone();
        let mut is_of_this_run = turn.lock().unwrap_or_else(PoisonError::into_inner);
        if (*is_of_this_run || !self.is_fresh)
            && let Some(entry) = load(&path).filter(|entry| entry.answer == answer)
        {
            return Ok(entry.report);
        }
        let entry = Entry { answer: answer.to_owned(), report: grade()? };
        self.graded.fetch_add(1, Relaxed);
        if !entry.report.has_grader_error() {
            files::replace(&path, serde_json::to_vec(&entry)?)?;
            *is_of_this_run = true;
        }
        Ok(entry.report)
    }

    /// How many reports had to be made since this was last asked.
    pub fn take_count(&self) -> usize {
        self.graded.swap(0, Relaxed)
    }
}

fn load(path: &Path) -> Option<Entry> {
    let entry: Entry = serde_json::from_slice(&std::fs::read(path).ok()?).ok()?;
    (entry.report.version == report::FORMAT_VERSION).then_some(entry)
}

/// A hash of `parts` that also depends on where each ends.
pub fn hash(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hasher = Sha1::new();
    for part in parts {
        hasher.update(&(part.as_ref().len() as u64).to_le_bytes());
        hasher.update(part.as_ref());
    }
    hasher.digest().to_string()
}

/// A hash of the files at `paths` that is the same wherever `root` is.
pub fn hash_files(root: &Path, paths: impl IntoIterator<Item = PathBuf>) -> String {
    hash(paths.into_iter().flat_map(|path| {
        let name = path.strip_prefix(root).unwrap_or(&path).to_string_lossy().replace('\\', "/");
        [name.into_bytes(), std::fs::read(&path).unwrap_or_default()]
    }))
}
