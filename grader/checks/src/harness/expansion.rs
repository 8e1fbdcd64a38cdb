//! The compiler's part of the rules, for an answer that cargo built. The grader does it as it builds.

use super::context::Outcome;
use super::{Job, libraries};
use std::io;
use std::path::Path;
use std::process::Output;
use syntax::Expansion;

/// Compiles the answer again, with only what the rules allow in reach.
pub(super) fn judge(job: &Job) -> io::Result<Outcome> {
    let scratch = libraries::folder()?.join(format!("rules-{}", std::process::id()));
    std::fs::create_dir_all(&scratch)?;
    let outcome = judge_in(job, &scratch);
    let _ = std::fs::remove_dir_all(scratch);
    outcome
}

fn judge_in(job: &Job, scratch: &Path) -> io::Result<Outcome> {
    let expansion = Expansion(&job.exercise.rules);
    std::fs::write(scratch.join("facade.rs"), expansion.facade())?;
    let mut rustc = libraries::rustc();
    rustc.arg(scratch.join("facade.rs")).args(Expansion::FACADE_FLAGS);
    succeeded(&rustc.arg("--out-dir").arg(scratch).output()?)?;

    let flags = flags_from_manifest(&job.exercise_dir)?;
    let compile = |further: &[_]| {
        let mut rustc = libraries::rustc();
        rustc.arg(&job.answer_path).args(&flags).args(further).arg("--out-dir").arg(scratch);
        rustc.args(["--crate-name=answer", "--crate-type=rlib", "--emit=metadata,dep-info"]);
        rustc.arg("--error-format=json").output()
    };
    let output = compile(&expansion.flags(scratch))?;
    let said = String::from_utf8_lossy(&output.stderr);
    if !output.status.success() {
        succeeded(&compile(&[])?)?;
        return Ok(Err(Expansion::blame(&said)));
    }
    let inputs = std::fs::read(scratch.join("answer.d"))?;
    Ok(Expansion::judge_inputs(&inputs).and_then(|()| expansion.judge_warnings(&said)))
}

fn succeeded(output: &Output) -> io::Result<()> {
    let failed = || io::Error::other(format!("rustc ended with {}", output.status));
    output.status.success().then_some(()).ok_or_else(failed)
}

/// The edition and the dependencies of the package in `folder`.
fn flags_from_manifest(folder: &Path) -> io::Result<Vec<String>> {
    let text = std::fs::read_to_string(folder.join("Cargo.toml"))?;
    let manifest: toml::Table = text.parse().map_err(io::Error::other)?;
    let edition = manifest.get("package").and_then(|package| package.get("edition")?.as_str());
    let mut flags = vec![
        format!("--edition={}", edition.unwrap_or("2024")),
        format!("-Ldependency={}", libraries::folder()?.display()),
    ];
    let dependencies = manifest.get("dependencies").and_then(toml::Value::as_table);
    for name in dependencies.into_iter().flat_map(toml::Table::keys) {
        let library = libraries::linked(name)?;
        flags.push(format!("--extern={}={}", name.replace('-', "_"), library.display()));
    }
    Ok(flags)
}
