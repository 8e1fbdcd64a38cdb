//! Folders in which rustc keeps its work on an exercise's checks, from one answer to the next.

use crate::workbook::Workbook;
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

/// Builds of one exercise at a time beyond this number start from nothing.
const MOST_FOLDERS: usize = 8;

/// One such folder, which no other build uses while this lives.
///
/// rustc reuses its work only if it writes to the same folder again.
pub struct History {
    folder: PathBuf,
    _lock: File,
}

impl History {
    /// The first free folder of `exercise`. A build can do without, so failure is no error.
    pub fn claim(workbook: &Workbook, exercise: &str) -> Option<Self> {
        (0..MOST_FOLDERS).find_map(|number| {
            let folder = workbook.cache().join("incremental").join(format!("{exercise}-{number}"));
            fs::create_dir_all(&folder).ok()?;
            let lock = File::create(folder.join("lock")).ok()?;
            lock.try_lock().ok()?;
            Some(History { folder, _lock: lock })
        })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// What makes rustc use it. The default of 256 units would cost more than it saves.
    pub fn flags(&self) -> [OsString; 3] {
        let mut incremental = OsString::from("incremental=");
        incremental.push(&self.folder);
        ["-Ccodegen-units=16".into(), "-C".into(), incremental]
    }
}
