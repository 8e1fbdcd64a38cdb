//! An answer's report: saved by `grader verify --save-reports`, or made now.

use anyhow::{Context, Result};
use grader::answer::Answer;
use grader::build::Builder;
use grader::grading;
use grader::workbook::Exercise;
use report::Report;
use std::path::Path;

/// Grades `answer` only if there is no `folder` of saved reports.
pub fn of(
    builder: &Builder,
    exercise: &Exercise,
    answer: &Answer,
    folder: Option<&Path>,
) -> Result<Report> {
    let Some(folder) = folder else {
        return Ok(grading::grade(builder, exercise, answer, &[], &())?.report);
    };
    let own = Path::new(&answer.shown).strip_prefix("solutions")?;
    saved(&folder.join(own).with_extension("json"))
}

fn saved(path: &Path) -> Result<Report> {
    let remedy = || {
        format!(
            "{} holds no report. Save all with `grader verify --save-reports DIR`",
            path.display()
        )
    };
    serde_json::from_slice(&std::fs::read(path).with_context(remedy)?).with_context(remedy)
}
