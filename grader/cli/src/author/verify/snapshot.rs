//! What a learner reads when an answer fails, as kept in a file beside that answer.

use crate::{BRIEF, files};
use anyhow::{Error, Result};
use report::{Failure, Report};
use std::path::{Path, PathBuf};

pub fn path(answer: &Path) -> PathBuf {
    answer.with_extension("txt")
}

/// The failure of `check`, or else the first. A token says nothing to a reader, and is left out.
pub fn text(report: &Report, check: Option<&String>) -> String {
    let named = report.checks.iter().find(|known| Some(&known.name) == check);
    let named = named.and_then(|check| Some((check, check.failure.as_ref()?)));
    named.or(report.first_failure()).map_or(String::new(), |(check, failure)| {
        BRIEF.failure(&report.exercise, &check.name, &Failure { replay: None, ..failure.clone() })
    })
}

/// The problem, if `answer` has such a file and that is not `shown`.
pub fn compare(answer: &Path, shown: &str, is_recording: bool) -> Result<Option<String>> {
    let path = path(answer);
    if is_recording {
        files::replace(&path, shown)?;
    }
    if !path.exists() || report::text::read(&path).map_err(Error::msg)? == shown {
        return Ok(None);
    }
    Ok(Some(format!(
        "Its failure no longer reads as in the .txt file beside it. If this is no worse,\n\
         run `cargo grader verify --record-failures`:\n\n{shown}"
    )))
}
