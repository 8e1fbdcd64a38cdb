//! A git checkout as it was at a deadline.
//!
//! Git never sees the student's repository, whose configuration could name programs to run. It
//! runs in an empty one of ours, and borrows only the student's objects.

use super::archive::MAX_UNPACKED_MIB;
use super::listing::{self, Body, Entry};
use super::{Contents, History};
use crate::deadline::Time;
use anyhow::{Context, Result, bail};
use chrono::DateTime;
use grader::files::{self, Scratch};
use grader::process::{self, Limit};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

/// How many folders an upload may have put round the checkout.
const MAX_WRAPPERS: usize = 3;
const MAX_FILES: usize = 500;
const MAX_REFS_BYTES: u64 = 4 << 20;
const LIMIT: Limit =
    Limit { cpu: Some(Duration::from_secs(10)), wall: Some(Duration::from_secs(120)) };

pub struct Commit {
    pub id: String,
    pub time: Time,
}

/// The checkout in `folder` at `deadline`, or `None` if there is no checkout.
pub fn history(folder: &Path, deadline: Time, scratch: Scratch) -> Result<Option<History>> {
    let wrappers = std::iter::successors(Some(folder.to_owned()), |outer| only_folder_in(outer));
    let mut stores = wrappers.take(1 + MAX_WRAPPERS).map(|checkout| checkout.join(".git"));
    let Some(store) = stores.find(|store| store.symlink_metadata().is_ok()) else {
        return Ok(None);
    };
    let version = Command::new("git").arg("--version").current_dir(scratch.path()).output();
    version.context("cannot start git, which a deadline needs. Is it installed?")?;
    let read = Repository::borrow(&store, scratch.path()).and_then(|repository| {
        let commit = repository.last_commit(deadline)?;
        let files = (commit.time <= deadline).then(|| repository.files(&commit.id)).transpose()?;
        Ok((files, commit))
    });
    Ok(Some(match read {
        Ok((Some(entries), commit)) => History::At(commit, Contents::open(entries, scratch)?),
        Ok((None, first)) => History::AllLate(first.time),
        Err(error) => History::Unusable(grader::ui::shorten(&format!("{error:#}"), 200)),
    }))
}

fn only_folder_in(folder: &Path) -> Option<PathBuf> {
    let mut folders = folder.read_dir().ok()?.flatten().filter(|entry| {
        !listing::is_litter(&entry.file_name().to_string_lossy())
            && entry.file_type().is_ok_and(|kind| kind.is_dir())
    });
    folders.next().filter(|_| folders.next().is_none()).map(|entry| entry.path())
}

struct Repository<'a> {
    scratch: &'a Path,
    objects: PathBuf,
    head: String,
    is_shallow: bool,
}

impl<'a> Repository<'a> {
    fn borrow(store: &Path, scratch: &'a Path) -> Result<Self> {
        require_plain(store)?;
        let head = head(store).context("it has no commit")?;
        let (own, shallow) = (scratch.join("git"), read(&store.join("shallow")));
        let format = if head.len() == 64 { "[extensions]\nobjectformat = sha256\n" } else { "" };
        let config = format!("[core]\nrepositoryformatversion = 1\nbare = true\n{format}");
        files::write(&own.join("config"), config)?;
        files::write(&own.join("HEAD"), &head)?;
        files::create_folder(&own.join("refs"))?;
        shallow.iter().try_for_each(|ids| files::write(&own.join("shallow"), ids))?;
        Ok(Repository {
            scratch,
            objects: store.join("objects"),
            head,
            is_shallow: shallow.is_some(),
        })
    }

    /// The last commit by `deadline`, or else the first of all.
    ///
    /// Only first parents count: a side branch was not handed in until it was merged.
    fn last_commit(&self, deadline: Time) -> Result<Commit> {
        let commits = self.git(&["rev-list", "--first-parent", "--timestamp", &self.head])?;
        let commit = |line: &str| {
            let (seconds, id) = line.split_once(' ')?;
            let time = DateTime::from_timestamp(seconds.parse().ok()?, 0)?;
            Some(Commit { id: id.to_owned(), time: time.with_timezone(deadline.offset()) })
        };
        let last = commits.lines().filter_map(commit).find(|commit| commit.time <= deadline);
        if last.is_none() && self.is_shallow {
            bail!("it is a shallow clone that ends after the deadline. Clone all of it");
        }
        last.or_else(|| commits.lines().rev().find_map(commit)).context("it has no commit")
    }

    fn files(&self, commit: &str) -> Result<Vec<Entry>> {
        let (mut entries, mut kept) = (Vec::new(), 0);
        let mut bytes = 0;
        for line in self.git(&["ls-tree", "-r", "-z", commit])?.split_terminator('\0') {
            let (fields, path) = line.split_once('\t').context("it has too many files")?;
            if listing::is_litter(path) {
                continue;
            }
            let body = match (&Vec::from_iter(fields.split(' '))[..], listing::bytes_wanted(path)) {
                (["120000", ..], _) => Body::Link,
                ([_, "blob", id], Some(most)) => {
                    kept += 1;
                    if kept > MAX_FILES || bytes > MAX_UNPACKED_MIB << 20 {
                        bail!("it has over {MAX_FILES} sources, or {MAX_UNPACKED_MIB} MiB of them");
                    }
                    let file = self.scratch.join(format!("blob-{kept}"));
                    let body = self.blob(id, most, file.clone())?;
                    bytes += file.metadata().map_or(0, |copy| copy.len());
                    body
                }
                _ => Body::Other,
            };
            entries.push(Entry { path: path.to_owned(), body });
        }
        Ok(entries)
    }

    /// Copies the blob `id` to `file`, unless it has more than `most` bytes.
    fn blob(&self, id: &str, most: u64, file: PathBuf) -> Result<Body> {
        let Ok(size) = self.git(&["cat-file", "-s", id]) else {
            return Ok(Body::Unreadable("the clone lacks it. Clone without --filter".to_owned()));
        };
        if size.trim().parse::<u64>()? >= most {
            // Its size is all that will be looked at.
            std::fs::File::create(&file)?.set_len(most)?;
        } else {
            self.git(&["cat-file", "blob", id])?;
            // As text, the output would have lost what is not UTF-8.
            std::fs::rename(self.scratch.join("stdout"), &file)?;
        }
        Ok(Body::File(file))
    }

    fn git(&self, arguments: &[&str]) -> Result<String> {
        let mut git = Command::new("git");
        for (name, _) in std::env::vars_os() {
            if name.as_encoded_bytes().starts_with(b"GIT_") {
                git.env_remove(name);
            }
        }
        git.current_dir(self.scratch).env("GIT_DIR", "git");
        git.env("GIT_OBJECT_DIRECTORY", &self.objects).env("GIT_ALLOC_LIMIT", "256m");
        git.env("GIT_CONFIG_NOSYSTEM", "1").env("GIT_CONFIG_GLOBAL", "none").args(arguments);
        let finished = process::run(git, self.scratch, LIMIT, &(), |_| {})?;
        if finished.code() != Some(0) {
            bail!("git ended with {}", finished.describe());
        }
        Ok(finished.stdout)
    }
}

/// Fails if git could be led from `store` to objects elsewhere, such as those of the solutions.
fn require_plain(store: &Path) -> Result<()> {
    let is_folder = |path: &Path| path.symlink_metadata().is_ok_and(|found| found.is_dir());
    let objects = store.join("objects");
    let is_foreign = |entry: &Entry| {
        !matches!(entry.body, Body::File(_)) || entry.path.eq_ignore_ascii_case("info/alternates")
    };
    if !is_folder(store)
        || !is_folder(&objects)
        || listing::of_folder(&objects)?.iter().any(is_foreign)
    {
        bail!("its .git has no objects of its own, or points elsewhere");
    }
    Ok(())
}

/// The id of the commit that is checked out.
fn head(store: &Path) -> Option<String> {
    let head = read(&store.join("HEAD"))?;
    let id = match head.trim().strip_prefix("ref: ") {
        Some(name) if !name.starts_with("refs/") || name.contains("..") => return None,
        Some(name) => read(&store.join(name)).or_else(|| {
            let packed = read(&store.join("packed-refs"))?;
            let mut refs = packed.lines().filter_map(|line| line.split_once(' '));
            Some(refs.find(|(_, packed)| *packed == name)?.0.to_owned())
        })?,
        None => head,
    };
    let id = id.trim();
    let is_id = matches!(id.len(), 40 | 64) && id.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_id.then(|| id.to_owned())
}

fn read(path: &Path) -> Option<String> {
    path.symlink_metadata().ok().filter(|found| found.is_file())?;
    let mut text = String::new();
    std::fs::File::open(path).ok()?.take(MAX_REFS_BYTES).read_to_string(&mut text).ok()?;
    Some(text)
}
