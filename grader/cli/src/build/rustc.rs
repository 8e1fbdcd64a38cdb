//! The calls of rustc for one answer.

mod rules;

use super::history::History;
use super::manifest::Manifest;
use super::{Builder, Dependencies, Diagnostic, Stage, Unexplained, diagnostics};
use crate::answer::Answer;
use crate::files::{self, Scratch};
use crate::observer::{Event, Observer};
use crate::process::{self, Finished};
use crate::workbook::Exercise;
use anyhow::{Context, Result, bail};
use report::Failure;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

/// One answer in its scratch folder.
pub struct Build<'a> {
    /// The exercise that it answers.
    pub exercise: &'a Exercise,
    /// The compiler's warnings about the answer.
    pub warnings: Vec<Diagnostic>,
    /// The processor time spent on it so far.
    pub cpu: Duration,
    builder: &'a Builder,
    observer: &'a dyn Observer,
    manifest: Manifest,
    dependencies: Arc<Dependencies>,
    scratch: Scratch,
    shown: String,
}

/// What a step of the build made, or why the answer is to blame that it made nothing.
pub type Compiled<T> = Result<T, Box<Failure>>;

/// The message of the failure to compile a program that uses the answer.
pub const CANNOT_CALL: &str = "the answer compiles, but the checks cannot call it. Keep the names, \
    signatures and `pub` of the stub.";

/// What cargo's dev profile passes to rustc, less the debug info.
const CHECKED: &[&str] = &["-Cdebug-assertions=on", "-Coverflow-checks=on"];

impl<'a> Build<'a> {
    pub(super) fn new(
        builder: &'a Builder,
        exercise: &'a Exercise,
        answer: &Answer,
        manifest: Manifest,
        dependencies: Arc<Dependencies>,
        observer: &'a dyn Observer,
    ) -> Result<Self> {
        let build = Build {
            scratch: Scratch::new(&builder.workbook.cache())?,
            shown: answer.shown.clone(),
            warnings: Vec::new(),
            cpu: Duration::ZERO,
            builder,
            exercise,
            observer,
            manifest,
            dependencies,
        };
        files::write(&build.source(), &answer.text)?;
        Ok(build)
    }

    /// The scratch folder.
    pub fn folder(&self) -> &Path {
        self.scratch.path()
    }

    /// The copy of the answer that is compiled.
    pub fn source(&self) -> PathBuf {
        self.folder().join(self.relative_source())
    }

    /// The copy has the path that cargo gives rustc, so that locations are the same under both.
    fn relative_source(&self) -> String {
        format!("exercises/{}/src/lib.rs", self.exercise.name)
    }

    /// `text` with the answer's real path in place of the copy's.
    pub fn with_real_path(&self, text: &str) -> String {
        let (copy, relative) = (self.source(), self.relative_source());
        text.replace(&*copy.to_string_lossy(), &relative)
            .replace(&self.builder.workbook.shown(&copy), &relative)
            .replace(&relative, &self.shown)
    }

    /// Compiles the answer and the checks, and gives the test binary.
    pub fn checks(&mut self) -> Result<Compiled<PathBuf>> {
        if let Err(failure) = self.library_within_rules()? {
            return Ok(Err(failure));
        }
        let main = self.exercise.folder.join("tests").join("checks.rs");
        let crates = [&self.manifest.dependencies[..], &self.manifest.dev_dependencies].concat();
        self.program(&main, &crates, &[CHECKED, &["--cfg=test"]].concat())
    }

    /// Compiles the answer. It can name only the crates under the exercise's `[dependencies]`.
    pub fn library(&mut self, flags: &[&str]) -> Result<Compiled<()>> {
        let finished = self.run_on_answer(flags)?;
        self.keep_warnings(&finished)
    }

    fn run_on_answer(&mut self, flags: &[impl AsRef<OsStr>]) -> Result<Finished> {
        self.observer.notify(Event::Compiling);
        let mut rustc = self.compiler("rustc", &self.exercise.name, &self.manifest.dependencies);
        rustc.current_dir(self.folder()).arg(self.relative_source());
        rustc.arg("--crate-type=rlib").args(flags);
        self.run(Stage::Compile, rustc, |_| {})
    }

    fn keep_warnings(&mut self, finished: &Finished) -> Result<Compiled<()>> {
        let result = self.outcome(finished, "the answer does not compile")?;
        Ok(result.map(|warnings| self.warnings = warnings))
    }

    /// The compiler's own words for why `answer` does not parse, if it agrees.
    ///
    /// The rules have not seen such an answer, so none of its macros may be expanded.
    pub fn syntax_errors(mut self, answer: &Answer) -> Result<Option<Box<Failure>>> {
        const PARSE_ONLY: &str = "#![cfg(any())]";
        files::write(&self.source(), format!("{PARSE_ONLY}{}", answer.text))?;
        let mut failure = self.library(&["--emit=metadata"])?.err();
        for text in failure.iter_mut().flat_map(|failure| &mut failure.explanation) {
            *text = text.replace(PARSE_ONLY, "");
        }
        Ok(failure)
    }

    /// Compiles and links `main` against the [`library`](Self::library) and `crates`.
    pub fn program(
        &mut self,
        main: &Path,
        crates: &[String],
        flags: &[&str],
    ) -> Result<Compiled<PathBuf>> {
        let (workbook, name) = (&self.builder.workbook, &self.exercise.name);
        let history = self.builder.is_incremental.then(|| History::claim(workbook, name)).flatten();
        let out = history.as_ref().map_or(self.folder(), History::folder).to_owned();
        let mut rustc = self.compiler_into(&out, "rustc", "checks", crates);
        match &history {
            Some(history) => rustc.args(history.flags()),
            // More units would gain only from a spare core.
            None => rustc.args(self.builder.is_busy.then_some("-Ccodegen-units=1")),
        };
        rustc.current_dir(&workbook.root).arg(workbook.shown(main));
        rustc.arg("--extern").arg(assignment(name, &self.folder().join(format!("lib{name}.rlib"))));
        rustc.args(["--crate-type=bin", "-Cstrip=symbols", "--cap-lints=allow"]).args(flags);
        let file = format!("checks{}", std::env::consts::EXE_SUFFIX);
        let binary = self.folder().join(&file);
        let finished = self.run(Stage::Compile, rustc, |_| {})?;
        let compiled = self.outcome(&finished, CANNOT_CALL)?;
        if compiled.is_ok() && history.is_some() {
            std::fs::rename(out.join(file), &binary).context("cannot move the compiled checks")?;
        }
        Ok(compiled.map(|_| binary))
    }

    /// What clippy says about the answer, and about its own tests if it has any.
    pub fn clippy(&mut self, has_tests: bool) -> Result<Vec<Diagnostic>> {
        let mut found = Vec::new();
        for kind in ["--crate-type=rlib", "--test"].into_iter().take(1 + usize::from(has_tests)) {
            let crates = &self.manifest.dependencies;
            let mut clippy = self.compiler("clippy-driver", &self.exercise.name, crates);
            clippy.current_dir(self.folder()).arg(self.relative_source());
            clippy.args([kind, "--emit=metadata", "-Wclippy::undocumented_unsafe_blocks"]);
            let finished = self.run(Stage::Compile, clippy, |_| {})?;
            found = diagnostics::parse(&finished.stderr, |text| self.with_real_path(text));
            if !found.is_empty() {
                break;
            }
            if finished.code() != Some(0) {
                bail!("clippy failed: {}", finished.describe());
            }
        }
        Ok(found)
    }

    /// The exercise's Rust edition.
    pub fn edition(&self) -> &str {
        &self.manifest.edition
    }

    /// A command for a program that was built here, set up as cargo sets up a test.
    pub fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.exercise.folder);
        command.env("CARGO_MANIFEST_DIR", &self.exercise.folder);
        command.env("CARGO_PKG_NAME", &self.exercise.name);
        command.env("CARGO_TARGET_TMPDIR", self.folder()).env("TMPDIR", self.folder());
        // For checks that compile programs against the answer.
        let search_paths = Vec::from_iter(self.search_paths());
        command.env("RUSTC", self.dependencies.tool("rustc"));
        command.env("GRADER_SEARCH_PATHS", search_paths.join("\n"));
        command
    }

    /// Runs `command` through the launcher, within the limit of its stage.
    pub fn run(
        &mut self,
        stage: Stage,
        command: Command,
        on_line: impl FnMut(&str),
    ) -> Result<Finished> {
        let limit = match stage {
            Stage::Rules => self.builder.compile_limit.third(),
            Stage::Compile => self.builder.compile_limit,
            Stage::Run => self.builder.run_limit,
        };
        let command = self.builder.launcher.wrap(stage, self.folder(), command)?;
        let finished = process::run(command, self.folder(), limit, self.observer, on_line)?;
        self.cpu += finished.cpu;
        Ok(finished)
    }

    /// Arguments for rustc's `-L`. What stands in for `std` lies in the scratch folder.
    fn search_paths(&self) -> impl Iterator<Item = String> {
        let scratch = format!("dependency={}", self.folder().display());
        self.dependencies.search_paths.iter().cloned().chain([scratch])
    }

    fn compiler(&self, tool: &str, crate_name: &str, crates: &[String]) -> Command {
        self.compiler_into(self.folder(), tool, crate_name, crates)
    }

    fn compiler_into(
        &self,
        out: &Path,
        tool: &str,
        crate_name: &str,
        crates: &[String],
    ) -> Command {
        let mut command = self.command(&self.dependencies.tool(tool));
        command.args(["--crate-name", crate_name, "--edition", self.edition()]);
        command.args(["--error-format=json", "--diagnostic-width=80", "-Cembed-bitcode=no"]);
        command.arg("--out-dir").arg(out);
        for path in self.search_paths() {
            command.arg("-L").arg(path);
        }
        for (name, path) in &self.dependencies.crates {
            if crates.contains(name) {
                command.arg("--extern").arg(assignment(name, path));
            }
        }
        command
    }

    /// The warnings of a run of rustc that has `finished`. `problem` is what errors mean.
    fn outcome(&self, finished: &Finished, problem: &str) -> Result<Compiled<Vec<Diagnostic>>> {
        if let Some(failure) = diagnostics::overwhelmed(finished) {
            return Ok(Err(failure));
        }
        let found = diagnostics::parse(&finished.stderr, |text| self.with_real_path(text));
        if finished.code() == Some(0) {
            return Ok(Ok(found));
        }
        match diagnostics::blame_answer(&found, problem, &self.shown) {
            Some(failure) => Ok(Err(failure)),
            None if found.is_empty() => bail!(Unexplained(finished.describe())),
            None => bail!(Unexplained(found.into_iter().map(|found| found.rendered).collect())),
        }
    }
}

fn assignment(name: &str, path: &Path) -> OsString {
    let mut text = OsString::from(format!("{name}="));
    text.push(path);
    text
}
