//! Holding an answer to the rules: by its syntax tree, and then by the compiler.

use super::{Build, CHECKED, Compiled};
use crate::build::{Stage, diagnostics};
use crate::files;
use anyhow::{Context, Result, bail};
use report::{Failure, Verdict};
use std::ffi::OsString;
use std::path::Path;
use syntax::Expansion;

const FACADE: &str = "allowed_std.rs";

impl Build<'_> {
    /// Has `grader` check the answer's syntax tree in a process of its own, under the limits.
    pub fn rules_apart(&mut self, grader: &Path) -> Result<Compiled<()>> {
        let mut command = self.command(grader);
        command.arg("rules").arg(&self.exercise.folder).arg(self.source());
        let finished = self.run(Stage::Rules, command, |_| {})?;
        match finished.code() {
            Some(0) => serde_json::from_str(&finished.stdout).context("the rules gave no verdict"),
            Some(_) => bail!("cannot check the rules: {}", finished.describe()),
            None => {
                let message = "the answer takes too much time or memory to be read";
                Ok(Err(Failure::new(Verdict::Rule, message).explain("Make it simpler.")))
            }
        }
    }

    /// Compiles the answer with only what the rules allow in reach. This very library is linked to
    /// the checks, so no answer can show one face to the rules and another to them.
    pub(super) fn library_within_rules(&mut self) -> Result<Compiled<()>> {
        let expansion = Expansion(&self.exercise.manifest.rules);
        self.build_facade(&expansion)?;
        // The facade makes no difference between `std` and these, where cargo does.
        let text = std::fs::read_to_string(self.source())?;
        if ["core", "alloc"].iter().any(|name| text.contains(&format!("{name}::")))
            && let Err(failure) = self.library_as_cargo_does()?
        {
            return Ok(Err(failure));
        }
        let finished = self.run_on_answer(&[flags(), expansion.flags(self.folder())].concat())?;
        if let Some(failure) = self.judge_inputs().err().or(diagnostics::overwhelmed(&finished)) {
            return Ok(Err(failure));
        }
        if finished.code() != Some(0) {
            return Ok(self.library_as_cargo_does()?.and(Err(Expansion::blame(&finished.stderr))));
        }
        let compiled = self.keep_warnings(&finished)?;
        self.warnings.retain(|warning| !warning.has_code(Expansion::LINT));
        Ok(compiled.and_then(|()| expansion.judge_warnings(&finished.stderr)))
    }

    fn library_as_cargo_does(&mut self) -> Result<Compiled<()>> {
        let finished = self.run_on_answer(&flags())?;
        let compiled = self.keep_warnings(&finished)?;
        // Errors may quote another file, so this comes first.
        Ok(self.judge_inputs().and(compiled))
    }

    fn judge_inputs(&self) -> Compiled<()> {
        let list = std::fs::read(self.folder().join(format!("{}.d", self.exercise.name)));
        Expansion::judge_inputs(&list.unwrap_or_default())
    }

    fn build_facade(&mut self, expansion: &Expansion) -> Result<()> {
        files::write(&self.folder().join(FACADE), expansion.facade())?;
        let mut rustc = self.command(&self.dependencies.tool("rustc"));
        rustc.current_dir(self.folder()).arg(FACADE).args(Expansion::FACADE_FLAGS);
        let finished = self.run(Stage::Compile, rustc, |_| {})?;
        if finished.code() != Some(0) {
            bail!(
                "rustc cannot build the part of `std` that {} allows. If it names a path below, \
                 correct that under `allow` in exercise.toml.\n\n{}",
                self.exercise.name,
                finished.describe()
            );
        }
        Ok(())
    }
}

fn flags() -> Vec<OsString> {
    CHECKED.iter().chain(&["--emit=link,dep-info"]).map(OsString::from).collect()
}
