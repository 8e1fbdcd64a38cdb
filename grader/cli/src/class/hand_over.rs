//! Building the instructor's program, and passing this process's command to it.

use crate::files::{self, Scratch};
use crate::pristine::Pristine;
use crate::process::{self, Limit};
use crate::ui::{self, StatusLine};
use crate::{Outcome, stub};
use anyhow::{Context, Result, bail};
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Names a program that is built already.
const PROGRAM: &str = "GRADER_INSTRUCTOR";

/// Runs the instructor's program in place of this one, with the same arguments.
pub fn hand_over(_: super::Command) -> Result<Outcome> {
    let program = env::var_os(PROGRAM).map_or_else(build, |path| Ok(path.into()))?;
    let mut command = Command::new(&program);
    command.args(env::args_os().skip(1));
    Err(replace_process(command)).with_context(|| format!("cannot start {}", program.display()))
}

#[cfg(unix)]
fn replace_process(mut command: Command) -> std::io::Error {
    std::os::unix::process::CommandExt::exec(&mut command)
}

#[cfg(not(unix))]
fn replace_process(mut command: Command) -> std::io::Error {
    match command.status() {
        Ok(status) => std::process::exit(status.code().unwrap_or(2)),
        Err(error) => error,
    }
}

/// Builds it from this grader's own sources, so that the two agree whichever workbook is graded.
fn build() -> Result<PathBuf> {
    let root = match Pristine::embedded() {
        Some(carried) => unpack(&carried, &user_cache())?,
        None => {
            let gone = "the workbook that this grader was built in is gone. Install it again.";
            Pristine::home().context(gone)?.root
        }
    };
    let target = own_target().unwrap_or_else(|| root.join("target"));
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.current_dir(&root).args(["build", "--package", "instructor", "--color=never"]);
    cargo.arg("--message-format=json-render-diagnostics").arg("--target-dir").arg(&target);

    let (scratch, status) = (Scratch::new(&target.join("grader"))?, StatusLine::default());
    let mut has_spoken = ui::is_capable(&std::io::stderr());
    let finished = process::run(cargo, scratch.path(), Limit::default(), &(), |line| {
        if let Some(package) = line.strip_prefix("Compiling ").and_then(|l| l.split(' ').next()) {
            status.show(&format!("building the commands for instructors: {package}"));
            if !std::mem::replace(&mut has_spoken, true) {
                ui::aside("Building the commands for instructors. That is done once.\n");
            }
        }
    })?;
    let executable = |line| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        Some(PathBuf::from(message["executable"].as_str()?))
    };
    match finished.stdout.lines().find_map(executable) {
        Some(program) if finished.code() == Some(0) => Ok(program),
        _ => bail!(
            "cargo cannot build the commands for instructors. Their first use needs the network. \
             Cargo ended with {}",
            finished.describe()
        ),
    }
}

/// The target folder that this program lies in, where most of what is needed is built already.
fn own_target() -> Option<PathBuf> {
    let program = env::current_exe().ok()?;
    let profile = program.parent().filter(|folder| folder.join(".fingerprint").is_dir())?;
    Some(profile.parent()?.to_owned())
}

fn user_cache() -> PathBuf {
    let folder = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    (folder("XDG_CACHE_HOME").or_else(|| folder("LOCALAPPDATA")))
        .or_else(|| Some(folder("HOME")?.join(".cache")))
        .unwrap_or_else(|| "target".into())
        .join("interleave")
}

/// Writes `workbook` into a folder of `cache` that is named after its contents, unless it is there.
fn unpack(workbook: &Pristine, cache: &Path) -> Result<PathBuf> {
    let line = |(path, bytes)| format!("{path} {}\n", sha1_smol::Sha1::from(bytes).digest());
    let id = stub::id(&workbook.files.iter().map(line).collect::<String>());
    let root = std::path::absolute(cache.join(id))?;
    if !root.exists() {
        let draft = Scratch::new(cache)?;
        for (path, contents) in &workbook.files {
            files::write(&draft.path().join(path), contents)?;
        }
        // Another grader may have been quicker.
        if let Err(error) = std::fs::rename(draft.path(), &root)
            && !root.exists()
        {
            return Err(error).context(format!("cannot create {}", root.display()));
        }
    }
    Ok(root)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_version_is_unpacked_once() {
        let cache = tempfile::tempdir().unwrap();
        let version = |text: &str| Pristine { files: [("a/b.rs".to_owned(), text.into())].into() };
        let first = unpack(&version("1"), cache.path()).unwrap();
        files::write(&first.join("target/built"), "").unwrap();
        assert!(unpack(&version("1"), cache.path()).unwrap().join("target/built").exists());

        let second = unpack(&version("2"), cache.path()).unwrap();
        assert_eq!(std::fs::read(second.join("a/b.rs")).unwrap(), b"2");
        assert_eq!(cache.path().read_dir().unwrap().count(), 2);
    }
}
