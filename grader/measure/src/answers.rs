//! The answers kept under `solutions/`, and programs that are written round them.

use anyhow::{Context, Result};
use grader::answer::Answer;
use grader::workbook::{Exercise, Workbook};

/// The answers in the exercise's `right` or `wrong` folder.
pub fn in_folder(workbook: &Workbook, exercise: &Exercise, folder: &str) -> Result<Vec<Answer>> {
    let mut paths = grader::tree::files(&exercise.solutions.join(folder));
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "rs"));
    paths.sort();
    paths.iter().map(|path| Answer::read(workbook, path)).collect()
}

/// The verdict that a wrong answer's first line expects.
pub fn expected(answer: &Answer) -> Option<&str> {
    answer.text.strip_prefix("//! expect:")?.split([' ', ',', '\n']).find(|word| !word.is_empty())
}

/// `template` with the exercise's first lock filled in.
pub fn fill(template: &str, exercise: &Exercise) -> Result<String> {
    let lock = exercise
        .manifest
        .bench
        .first()
        .with_context(|| format!("{} names no lock", exercise.name))?;
    let blanks = [
        ("@EXERCISE@", &exercise.name),
        ("@NEW@", &lock.new),
        ("@LOCK@", &lock.lock),
        ("@UNLOCK@", &lock.unlock),
    ];
    Ok(blanks.iter().fold(template.to_owned(), |text, (blank, value)| text.replace(blank, value)))
}
