//! What it takes to bring a folder up to date, worked out before anything is written.

use crate::learn::reset;
use crate::pristine::{Pristine, snapshot};
use crate::progress::state_folder;
use crate::{files, stub};
use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

const VERSION: u32 = 1;
const RECEIPT: &str = "installed.json";

/// What `init` or `update` last wrote, to tell the learner's edits from files that are merely old.
#[derive(Default, Serialize, Deserialize)]
struct Receipt {
    version: u32,
    /// Each file's SHA-1.
    files: BTreeMap<String, String>,
}

struct Change<'a> {
    path: String,
    /// `None` removes the file.
    contents: Option<&'a [u8]>,
    is_new: bool,
    /// The present contents, if they may be the learner's work.
    backup: Option<Vec<u8>>,
}

pub struct Plan<'a> {
    root: &'a Path,
    pristine: &'a Pristine,
    changes: Vec<Change<'a>>,
    /// Answers that were written to an older stub, each with the id of the new one.
    outdated: Vec<(String, String)>,
}

fn digest(contents: &[u8]) -> String {
    sha1_smol::Sha1::from(contents).digest().to_string()
}

/// The exercise's folder, if `path` is an answer.
fn exercise_of(path: &str) -> Option<&str> {
    path.strip_suffix("/src/lib.rs").filter(|folder| folder.starts_with("exercises/"))
}

fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    match std::fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        contents => contents.map(Some).with_context(|| format!("cannot read {}", path.display())),
    }
}

/// Writes a published file. A script becomes executable.
fn install(path: &Path, contents: &[u8]) -> Result<()> {
    files::replace(path, contents)?;
    #[cfg(unix)]
    if contents.starts_with(b"#!/") {
        std::fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
    }
    Ok(())
}

impl Receipt {
    /// Without one, every file that differs counts as edited, and none is removed.
    fn load(root: &Path) -> Result<Self> {
        let json = read(&root.join(".grader").join(RECEIPT))?.unwrap_or_default();
        let json: serde_json::Value = serde_json::from_slice(&json).unwrap_or_default();
        if json["version"].as_u64() > Some(VERSION.into()) {
            bail!("a newer grader made this workbook. Update it with that one.");
        }
        let mut receipt: Self = serde_json::from_value(json).unwrap_or_default();
        let is_inside = |part: Component| matches!(part, Component::Normal(_));
        receipt.files.retain(|path, _| Path::new(path).components().all(is_inside));
        Ok(receipt)
    }
}

impl<'a> Plan<'a> {
    pub fn new(root: &'a Path, pristine: &'a Pristine) -> Result<Self> {
        let receipt = Receipt::load(root)?;
        let mut plan = Plan { root, pristine, changes: Vec::new(), outdated: Vec::new() };
        // A workbook that was handed out without solutions stays so.
        let has_no_solutions = root.join("exercises").exists() && !root.join("solutions").exists();
        let wanted = (pristine.files.iter())
            .filter(|(path, _)| !(has_no_solutions && path.starts_with("solutions/")))
            .map(|(path, contents)| (path, Some(&contents[..])));
        // An exercise that is no longer published keeps its folder, with the answer in it.
        let is_in_dropped_exercise = |path: &str| {
            let name = path.strip_prefix("exercises/").and_then(|rest| rest.split('/').next());
            name.is_some_and(|n| !pristine.files.contains_key(&format!("exercises/{n}/src/lib.rs")))
        };
        let obsolete = (receipt.files.keys())
            .filter(|path| !pristine.files.contains_key(*path) && !is_in_dropped_exercise(path));

        for (path, contents) in wanted.chain(obsolete.map(|path| (path, None))) {
            let present = read(&root.join(path))?;
            if present.as_deref() == contents {
                continue;
            }
            let is_new = present.is_none();
            let mut backup = present.filter(|old| receipt.files.get(path) != Some(&digest(old)));
            if let (Some(folder), Some(answer), Some(new)) = (exercise_of(path), &backup, contents)
            {
                let id = |bytes: &[u8]| stub::id(&String::from_utf8_lossy(bytes));
                let old = stub::recorded_id(&root.join(folder));
                if old != Some(id(answer)) {
                    plan.outdated.extend((old != Some(id(new))).then(|| (path.clone(), id(new))));
                    continue;
                }
                backup = None;
            }
            plan.changes.push(Change { path: path.clone(), contents, is_new, backup });
        }
        // An old stub is known by its recorded id, so a run that is cut short must leave that last.
        plan.changes.sort_by_key(|change| change.path.ends_with(stub::ID_FILE));
        Ok(plan)
    }

    pub fn describe(&self) -> String {
        let mut text = String::new();
        for Change { path, contents, is_new, backup } in &self.changes {
            let action = match contents {
                None => "remove",
                Some(_) if *is_new => "add",
                Some(_) => "replace",
            };
            text += &format!("{action:8}{path}{}\n", if backup.is_some() { " *" } else { "" });
        }
        for (path, id) in &self.outdated {
            let kept = snapshot::KEPT_STUBS;
            text += &format!("keep    {path}\n        its stub is now {kept}/{id}\n");
        }
        text
    }

    /// Makes the changes, and gives the folder of the backups if there are any.
    pub fn carry_out(&self) -> Result<Option<PathBuf>> {
        let state = state_folder(self.root)?;
        let needs_backups = self.changes.iter().any(|change| change.backup.is_some());
        let backups = needs_backups.then(|| reset::backup_folder(self.root)).transpose()?;
        for (path, id) in &self.outdated {
            let kept = self.root.join(snapshot::KEPT_STUBS).join(id);
            files::replace(&kept, &self.pristine.files[path])?;
        }
        for change in &self.changes {
            if let Some((folder, contents)) = backups.as_ref().zip(change.backup.as_ref()) {
                files::replace(&folder.join(&change.path), contents)?;
            }
            let path = self.root.join(&change.path);
            match change.contents {
                Some(contents) => install(&path, contents)?,
                None => std::fs::remove_file(&path)
                    .with_context(|| format!("cannot remove {}", path.display()))?,
            }
        }
        let files =
            self.pristine.files.iter().map(|(path, contents)| (path.clone(), digest(contents)));
        let receipt = Receipt { version: VERSION, files: files.collect() };
        files::replace(&state.join(RECEIPT), serde_json::to_vec_pretty(&receipt)?)?;
        Ok(backups)
    }
}
