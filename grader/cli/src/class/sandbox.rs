//! What a student's code may touch while it is compiled and run. See docs/threat-model.md.

use crate::build::{Dependencies, Launcher, Stage};
use crate::{Outcome, files};
use anyhow::{Context, Result};
use std::collections::BTreeSet;
use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

/// What the linker and the checks need of the system.
const SYSTEM: &[&str] = &[
    "/bin",
    "/dev/urandom",
    "/etc/ld.so.cache",
    "/lib",
    "/lib64",
    "/nix/store",
    "/proc",
    "/sys/devices/system/cpu",
    "/sys/fs/cgroup",
    "/usr/bin",
    "/usr/lib",
    "/usr/lib64",
    "/usr/libexec",
    "/usr/local/bin",
    "/usr/local/lib",
    "/usr/local/libexec",
];

/// The arguments of `confine`, by which the grader starts itself as a program's supervisor.
#[derive(clap::Args)]
pub struct Confine {
    #[arg(long)]
    read: Vec<PathBuf>,
    #[arg(long)]
    write: PathBuf,
    #[arg(long, default_value_t = 2048)]
    memory_mib: u64,
    #[arg(long, default_value_t = 256)]
    threads: u64,
    #[arg(long, default_value_t = 128)]
    file_mib: u64,
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

impl Confine {
    pub(crate) fn run(self) -> Result<Outcome> {
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]);
        let confinement = os::Confinement {
            readable: self.read,
            writable: self.write,
            memory: self.memory_mib << 20,
            threads: self.threads,
            file_size: self.file_mib << 20,
        };
        Err(os::supervise(command, &confinement))
            .with_context(|| format!("cannot start {} in the sandbox", self.command[0].display()))
    }
}

/// Starts rustc and the test programs under `confine`.
pub struct Sandbox {
    grader: PathBuf,
    rustc: PathBuf,
    search_path: OsString,
    readable: BTreeSet<PathBuf>,
    checks_at_once: usize,
}

impl Sandbox {
    /// A sandbox that shows the system's programs, what `dependencies` need, and `also`.
    pub fn new(
        dependencies: &[Arc<Dependencies>],
        also: &[PathBuf],
        checks_at_once: usize,
    ) -> Result<Self> {
        let first = dependencies.first().context("there is no exercise to grade")?;
        let mut readable: BTreeSet<PathBuf> = SYSTEM.iter().map(PathBuf::from).collect();
        readable.extend(["bin", "lib", "libexec"].map(|part| first.sysroot.join(part)));
        for path in also {
            readable
                .insert(path.canonicalize().context(format!("cannot find {}", path.display()))?);
        }
        for built in dependencies {
            let folder = |path: &String| path.split_once('=').map_or(&**path, |(_, f)| f).into();
            readable.extend(built.search_paths.iter().map(folder));
            readable.extend(built.sources.iter().map(|package| package.join("src")));
        }
        let inherited = env::var_os("PATH").unwrap_or_default();
        let folders = [first.sysroot.join("bin")].into_iter().chain(env::split_paths(&inherited));
        Ok(Sandbox {
            grader: env::current_exe().context("cannot find the grader's own program")?,
            rustc: first.tool("rustc"),
            search_path: env::join_paths(folders)?,
            readable,
            checks_at_once,
        })
    }

    /// What student code can do here although it should not, given that `secrets` are to be hidden.
    pub fn gaps<'a>(&self, secrets: impl Iterator<Item = &'a Path>) -> Vec<String> {
        let secrets: Vec<PathBuf> = secrets.filter_map(|path| path.canonicalize().ok()).collect();
        let open = self.readable.iter().filter_map(|path| path.canonicalize().ok());
        let exposing: BTreeSet<PathBuf> =
            open.filter(|path| secrets.iter().any(|secret| secret.starts_with(path))).collect();
        let exposed = (exposing.iter())
            .map(|path| format!("read the solutions or submissions under {}", path.display()));
        os::sandbox_gaps().into_iter().map(String::from).chain(exposed).collect()
    }
}

impl Launcher for Sandbox {
    fn grader(&self) -> Option<&Path> {
        Some(&self.grader)
    }

    fn wrap(&self, stage: Stage, scratch: &Path, command: Command) -> Result<Command> {
        let mut confined = Command::new(&self.grader);
        // Other systems find their linker through the environment, and have no sandbox anyway.
        if cfg!(target_os = "linux") {
            confined.env_clear();
        }
        confined.env("PATH", &self.search_path).env("RUSTC", &self.rustc);
        confined.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))));
        let start = command.get_current_dir().unwrap_or(scratch);
        confined.current_dir(start).arg("confine").arg("--write").arg(scratch);

        // The answer is compiled inside the scratch folder, and has no business with the checks.
        let exercise = command.get_envs().find(|(name, _)| *name == "CARGO_MANIFEST_DIR");
        let exercise = exercise.and_then(|(_, folder)| folder).filter(|_| start != scratch);
        let checks =
            exercise.map(Path::new).map(|folder| [check_files(folder), vec![folder.join("tests")]]);
        for path in self.readable.iter().chain(checks.iter().flatten().flatten()) {
            confined.arg("--read").arg(path);
        }
        // A release build has the solutions inside, so no other stage may read it.
        if stage == Stage::Rules {
            confined.arg("--read").arg(&self.grader);
        }
        confined.arg("--").arg(command.get_program()).args(command.get_args());
        if stage == Stage::Run {
            let folder = check_folder(scratch)?;
            let variables = ["GRADER_CHECK_FOLDER", "CARGO_TARGET_TMPDIR", "TMPDIR"];
            confined.envs(variables.map(|name| (name, &folder)));
            confined.arg(format!("--test-threads={}", self.checks_at_once));
        }
        Ok(confined)
    }
}

/// The files of the exercise in `folder`, but for the instructor's own answer.
pub fn check_files(folder: &Path) -> Vec<PathBuf> {
    let mut paths = crate::tree::files(folder);
    paths.retain(|path| *path != folder.join("src/lib.rs"));
    paths
}

/// Makes the only folder that a check may change. The test program and its report lie outside.
fn check_folder(scratch: &Path) -> Result<PathBuf> {
    let folder = scratch.join("check");
    files::create_folder(&folder)?;
    for entry in scratch.read_dir()?.flatten() {
        if entry.path().extension() == Some(OsStr::new("rlib")) {
            std::fs::copy(entry.path(), folder.join(entry.file_name()))?;
        }
    }
    Ok(folder)
}
