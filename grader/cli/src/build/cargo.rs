//! Asking cargo for the libraries that an exercise needs.

use super::manifest::{Manifest, read_table};
use crate::files::Scratch;
use crate::observer::{Event, Observer};
use crate::process::{self, Limit};
use crate::workbook::Workbook;
use anyhow::{Result, bail};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::env::consts::{DLL_EXTENSION, EXE_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::Command;

/// The compiled libraries that an exercise needs, and the compiler that made them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Dependencies {
    /// The toolchain's folder.
    pub sysroot: PathBuf,
    /// The file of each crate that the exercise names.
    pub crates: BTreeMap<String, PathBuf>,
    /// Arguments for rustc's `-L`.
    pub search_paths: BTreeSet<String>,
    /// The file of every library, named or not.
    pub libraries: BTreeSet<PathBuf>,
    /// The folders of the libraries that are not from a registry, and so may be edited.
    pub sources: BTreeSet<PathBuf>,
}

impl Dependencies {
    /// A program of the toolchain. Going round rustup's proxy saves time on every call.
    pub fn tool(&self, name: &str) -> PathBuf {
        let path = self.sysroot.join("bin").join(format!("{name}{EXE_SUFFIX}"));
        if path.is_file() { path } else { name.into() }
    }
}

#[derive(Deserialize)]
#[serde(tag = "reason", rename_all = "kebab-case")]
enum Notice {
    CompilerArtifact(Artifact),
    CompilerMessage { manifest_path: PathBuf, message: Rendered },
    BuildScriptExecuted { linked_paths: Vec<String> },
}

#[derive(Deserialize)]
struct Rendered {
    level: String,
    rendered: String,
}

#[derive(Deserialize)]
struct Artifact {
    package_id: String,
    manifest_path: PathBuf,
    filenames: Vec<PathBuf>,
}

impl Artifact {
    fn library(&self) -> Option<&PathBuf> {
        let with = |end: &str| self.filenames.iter().find(|f| f.extension() == Some(end.as_ref()));
        with("rlib").or_else(|| with(DLL_EXTENSION))
    }

    /// From `URL#name@version`, or `URL/name#version`.
    fn name_and_version(&self) -> (&str, &str) {
        let (url, fragment) = self.package_id.rsplit_once('#').unwrap_or_default();
        fragment.split_once('@').unwrap_or((url.rsplit('/').next().unwrap_or(url), fragment))
    }
}

/// Builds what the exercise of `manifest` depends on, and the package `also`.
///
/// This asks for the exercise's own test, which is the only way to get the features, and so the
/// files, that `cargo test -p` uses. Errors in the exercise itself are of no interest here.
pub fn build(
    workbook: &Workbook,
    manifest: &Manifest,
    also: Option<&str>,
    observer: &dyn Observer,
) -> Result<Dependencies> {
    let scratch = Scratch::new(&workbook.cache())?;
    let mut cargo = tool(workbook, "CARGO", "cargo");
    cargo.args(["build", "--keep-going", "--message-format=json", "--color=never"]);
    cargo.args(["--package", &manifest.name, "--test", "checks"]);
    cargo.env(syntax::NO_FOREWARNING, "1");
    cargo.args(also.iter().flat_map(|package| ["--package", package, "--lib"]));
    let finished = process::run(cargo, scratch.path(), Limit::default(), observer, |line| {
        let is_work = ["Compiling", "Download", "Blocking"].iter().any(|w| line.starts_with(w));
        if is_work && !line.contains(&manifest.name) {
            let words: Vec<&str> = line.split(' ').take_while(|w| !w.starts_with('(')).collect();
            observer.notify(Event::Preparing(words.join(" ").to_lowercase()));
        }
    })?;

    let own_manifest = Path::new(&manifest.name).join("Cargo.toml");
    let mut found = Dependencies::default();
    let (mut artifacts, mut errors) = (Vec::new(), String::new());
    for message in finished.stdout.lines().filter_map(|line| serde_json::from_str(line).ok()) {
        match message {
            Notice::CompilerArtifact(artifact) => artifacts.push(artifact),
            Notice::BuildScriptExecuted { linked_paths } => found.search_paths.extend(linked_paths),
            Notice::CompilerMessage { manifest_path, message } => {
                if message.level == "error" && !manifest_path.ends_with(&own_manifest) {
                    errors += &message.rendered;
                }
            }
        }
    }
    let own_fault = format!("error: could not compile `{}`", manifest.name);
    let faults = || finished.stderr.lines().filter(|line| line.starts_with("error"));
    let is_own_fault = faults().count() > 0 && faults().all(|line| line.starts_with(&own_fault));
    if finished.code() != Some(0) && !is_own_fault {
        let said = finished.stderr.lines().filter(|line| !line.trim().starts_with("Compiling"));
        bail!("cargo cannot build the checker:\n{errors}{}", said.collect::<Vec<_>>().join("\n"));
    }

    artifacts.retain(|artifact| !artifact.manifest_path.ends_with(&own_manifest));
    for artifact in &artifacts {
        let Some(library) = artifact.library() else { continue };
        let folder = library.parent().unwrap_or(library);
        found.search_paths.insert(format!("dependency={}", folder.display()));
        found.libraries.insert(library.clone());
        if artifact.package_id.starts_with("path+") {
            found.sources.extend(artifact.manifest_path.parent().map(Path::to_owned));
        }
    }
    let versions = locked_versions(workbook, &manifest.name).unwrap_or_default();
    let named = manifest.packages.iter().map(|(name, package)| (&**name, &**package));
    for (name, package) in named.chain(also.map(|package| (package, package))) {
        let is_it = |artifact: &&Artifact| {
            let (built, version) = artifact.name_and_version();
            built == package && versions.get(package).is_none_or(|locked| locked == version)
        };
        // A dependency for another platform has no artifact.
        if let Some(library) = artifacts.iter().filter(is_it).find_map(Artifact::library) {
            found.crates.insert(name.to_owned(), library.clone());
        }
    }
    found.sysroot = sysroot(workbook, &scratch)?;
    Ok(found)
}

fn tool(workbook: &Workbook, variable: &str, default: &str) -> Command {
    let mut command = Command::new(std::env::var_os(variable).unwrap_or_else(|| default.into()));
    command.current_dir(&workbook.root);
    if std::env::var_os("CARGO_TARGET_DIR").is_some() {
        // A relative one means the folder that the grader was started in.
        command.envs(workbook.cache().parent().map(|target| ("CARGO_TARGET_DIR", target)));
    }
    command
}

fn sysroot(workbook: &Workbook, scratch: &Scratch) -> Result<PathBuf> {
    let mut rustc = tool(workbook, "RUSTC", "rustc");
    rustc.arg("--print=sysroot");
    let finished = process::run(rustc, scratch.path(), Limit::default(), &(), |_| {})?;
    if finished.code() != Some(0) {
        bail!("rustc does not run: {}", finished.describe());
    }
    Ok(finished.stdout.trim_end().into())
}

/// The versions of those dependencies of `package` that the workspace has more than one of.
fn locked_versions(workbook: &Workbook, package: &str) -> Option<BTreeMap<String, String>> {
    let lock = read_table(&workbook.root.join("Cargo.lock")).ok()?;
    let entry = (lock.get("package")?.as_array()?.iter())
        .find(|entry| entry.get("name").and_then(toml::Value::as_str) == Some(package))?;
    let versions = entry.get("dependencies")?.as_array()?.iter().filter_map(|dependency| {
        let mut words = dependency.as_str()?.split(' ');
        Some((words.next()?.to_owned(), words.next()?.to_owned()))
    });
    Some(versions.collect())
}
