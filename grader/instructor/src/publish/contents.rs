//! The part of a workbook that students may see.

use crate::assignment::Assignment;
use crate::sections;
use anyhow::{Context, Error, Result, bail};
use grader::files::Scratch;
use grader::pristine::snapshot::{self, Files};
use grader::workbook::{Exercise, Workbook};
use std::process::Command;

/// The grader's own tests hold working locks, which are answers.
const FOR_AUTHORS: &[&str] = &["tests", "examples", "benches"];

/// A workbook of just the exercises of `assignment`, with its points, and with no answer.
pub fn public(workbook: &Workbook, assignment: &Assignment) -> Result<Files> {
    let (mut files, left_out): (Files, Files) = snapshot::take(&workbook.root)
        .map_err(Error::msg)?
        .into_iter()
        .partition(|(path, _)| is_public(path, assignment));
    refuse_copies(&files, &left_out, assignment)?;

    let is_manifest = |path: &&String| path.starts_with("grader/") && path.ends_with("/Cargo.toml");
    for path in files.keys().filter(is_manifest).cloned().collect::<Vec<_>>() {
        edit(&mut files, &path, |text| Ok(sections::without(text, is_for_authors)))?;
    }
    for task in &assignment.tasks {
        let path = format!("exercises/{}/exercise.toml", task.name());
        edit(&mut files, &path, |text| with_points(text, &task.exercise))?;
    }
    let lock = lock_file(workbook, &files)?;
    edit(&mut files, "Cargo.toml", |text| Ok(without_unused_profiles(text, &lock)))?;
    files.insert("Cargo.lock".into(), lock.into());
    // The workbook's other targets need the solutions.
    files.insert("Makefile".into(), "include book/book.mk\n".into());
    Ok(files)
}

fn is_public(path: &str, assignment: &Assignment) -> bool {
    match Vec::from_iter(path.split('/'))[..] {
        ["solutions", ..] | ["grader", "measure", ..] | ["Makefile" | "README.md"] => false,
        ["exercises", name, ..] => assignment.tasks.iter().any(|task| task.name() == name),
        ["grader", _, part, ..] | ["book", "preprocessor", part, ..] | ["book", part, ..] => {
            !FOR_AUTHORS.contains(&part)
        }
        _ => true,
    }
}

/// Whether a manifest's `table` is a target whose source is left out.
fn is_for_authors(table: &str) -> bool {
    let is_elsewhere = |folder| table.contains(&format!("path = \"{folder}/"));
    ["[[test]]", "[[example]]", "[[bench]]"].iter().any(|header| table.starts_with(header))
        || table.starts_with("[[bin]]") && FOR_AUTHORS.iter().any(is_elsewhere)
}

/// Catches a solution or a hidden check that lies among the files that are published.
fn refuse_copies(files: &Files, left_out: &Files, assignment: &Assignment) -> Result<()> {
    let text = |bytes: &[u8]| report::text::decode(bytes).ok().filter(|text| !text.is_empty());
    let solutions = left_out.iter().filter(|(path, _)| path.starts_with("solutions/"));
    let hidden = assignment.tasks.iter().filter_map(|task| task.hidden.as_ref());
    let secrets: Vec<String> = (solutions.filter_map(|(_, contents)| text(contents)))
        .chain(hidden.map(|hidden| hidden.source.clone()))
        .collect();
    match files.iter().find(|(_, file)| text(file).is_some_and(|text| secrets.contains(&text))) {
        Some((path, _)) => bail!(
            "{path} is a solution or a hidden check, and would be published. Move it, say to a \
             folder of its own at the top of the workbook."
        ),
        None => Ok(()),
    }
}

fn edit(files: &mut Files, path: &str, change: impl Fn(&str) -> Result<String>) -> Result<()> {
    let contents = files.get_mut(path).with_context(|| format!("{path} is missing"))?;
    let text = report::text::decode(contents).map_err(|why| Error::msg(format!("{path} {why}")))?;
    *contents = change(&text)?.into();
    Ok(())
}

/// The `manifest` of `exercise` with the assignment's points, so that students see the same score.
fn with_points(manifest: &str, exercise: &Exercise) -> Result<String> {
    let points = |exercise: &report::Exercise| exercise.checks.iter().map(|c| c.points).collect();
    let wanted: Vec<u32> = points(&exercise.manifest);
    let mut next = wanted.iter();
    let mut text = String::new();
    for table in sections::split(manifest) {
        let new = table.starts_with("[[check]]").then(|| next.next()).flatten();
        text.extend(table.split_inclusive('\n').map(|line| match new {
            Some(new) if sections::key(line) == Some("points") => format!("points = {new}\n"),
            _ => line.to_owned(),
        }));
    }
    if points(&report::Exercise::parse(&text).map_err(Error::msg)?) != wanted {
        bail!("cannot set the points of {}. Give each check a `[[check]]` table.", exercise.name);
    }
    Ok(text)
}

/// The lock file of `files`: the workbook's, less what only the other exercises need.
fn lock_file(workbook: &Workbook, files: &Files) -> Result<String> {
    let scratch = Scratch::new(&workbook.cache())?;
    super::write_all(scratch.path(), files)?;
    let update = |flags: &[&str]| {
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        cargo.current_dir(scratch.path()).args(["update", "--workspace"]).args(flags);
        cargo.output().context("cannot start cargo. Is it installed?")
    };
    let mut output = update(&["--offline"])?;
    if !output.status.success() {
        output = update(&[])?;
    }
    if !output.status.success() {
        bail!("cargo cannot read the template:\n{}", String::from_utf8_lossy(&output.stderr));
    }
    report::text::read(&scratch.path().join("Cargo.lock")).map_err(Error::msg)
}

/// Cargo would warn, on every command, of settings for a package that is not in `lock`.
fn without_unused_profiles(manifest: &str, lock: &str) -> String {
    let is_locked = |name: &str| name == "*" || lock.contains(&format!("name = \"{name}\"\n"));
    let mut text = String::new();
    for table in sections::split(manifest) {
        let header = table.lines().next().unwrap_or_default();
        let lists_packages = header.starts_with("[profile.") && header.ends_with(".package]");
        let is_setting = |line: &&str| lists_packages && !line.starts_with('#');
        let is_unused =
            |line: &&str| is_setting(line) && sections::key(line).is_some_and(|n| !is_locked(n));
        text.extend(table.split_inclusive('\n').filter(|line| !is_unused(line)));
    }
    text
}
