//! The files of a folder, an archive or a commit, as one kind of list.

use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

/// The largest answer that is graded.
pub const MAX_SOURCE_KIB: u64 = 128;
/// The largest archive that a student may hand in.
pub const MAX_ARCHIVE_MIB: u64 = 64;

const GENERATED: &[&str] = &["__MACOSX", "__pycache__", "node_modules", "target"];
/// With the kinds that cannot be opened, so that those are refused by name.
const ARCHIVES: &[&str] = &[".zip", ".tar.gz", ".tgz", ".tar", ".gz", ".7z", ".rar", ".xz", ".bz2"];

#[derive(Clone, Debug)]
pub struct Entry {
    /// With `/` between its parts. It is only ever shown, and never opened.
    pub path: String,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    /// Where its bytes are.
    File(PathBuf),
    /// A file of no interest.
    Other,
    /// A link in a folder or a commit. It is never followed.
    Link,
    /// A device, a pipe or a socket.
    Special,
    /// Why it cannot be read, through no fault of the student's.
    Unreadable(String),
    /// What is wrong with it, such that its whole archive is refused.
    Hostile(String),
}

fn file_name(path: &str) -> String {
    path.rsplit('/').next().unwrap_or(path).to_lowercase()
}

/// Whether a file of this name could be an answer.
pub fn is_source(path: &str) -> bool {
    [".rs", ".txt"].iter().any(|end| file_name(path).ends_with(end))
}

pub fn is_archive(path: &str) -> bool {
    ARCHIVES.iter().any(|end| file_name(path).ends_with(end))
}

/// How many bytes of a file of this name are worth keeping: enough to tell that it is too large.
pub fn bytes_wanted(path: &str) -> Option<u64> {
    let source = is_source(path).then_some((MAX_SOURCE_KIB << 10) + 1);
    source.or(is_archive(path).then_some((MAX_ARCHIVE_MIB << 20) + 1))
}

/// Whether `path` is hidden, generated, or among the grader's own sources, which a template has.
pub fn is_litter(path: &str) -> bool {
    let parts = Vec::from_iter(path.split('/'));
    // Moodle starts a folder with a name that the student may have chosen.
    let is_hidden = |part: &str| {
        part.starts_with("._") || part.starts_with('.') && !part.contains("_assignsubmission_")
    };
    let is_graders = |parts: &[&str]| {
        matches!(parts, ["grader", _, "src" | "tests" | "examples"] | ["book", "preprocessor", _])
    };
    parts.iter().any(|part| is_hidden(part) || GENERATED.contains(part))
        || parts.windows(3).any(is_graders)
}

/// Everything under `folder` but litter.
pub fn of_folder(folder: &Path) -> Result<Vec<Entry>> {
    let children = |folder: &Path| folder.read_dir()?.collect::<std::io::Result<Vec<_>>>();
    let top = children(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let (mut entries, mut pending) = (Vec::new(), vec![(String::new(), top)]);
    while let Some((prefix, found)) = pending.pop() {
        for child in found {
            let path = format!("{prefix}{}", child.file_name().to_string_lossy());
            if is_litter(&path) {
                continue;
            }
            let body = match child.file_type() {
                Ok(kind) if kind.is_symlink() => Body::Link,
                Ok(kind) if kind.is_dir() => match children(&child.path()) {
                    Ok(found) => {
                        pending.push((path + "/", found));
                        continue;
                    }
                    Err(error) => Body::Unreadable(error.to_string()),
                },
                Ok(kind) if kind.is_file() => Body::File(child.path()),
                Ok(_) => Body::Special,
                Err(error) => Body::Unreadable(error.to_string()),
            };
            entries.push(Entry { path, body });
        }
    }
    entries.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(entries)
}
