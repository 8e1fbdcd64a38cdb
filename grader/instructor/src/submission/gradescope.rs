//! Who handed in each folder of a Gradescope export, and when.

use super::listing::{Body, Entry};
use super::{Source, Submission};
use crate::deadline::Time;
use crate::output::one_line;
use crate::student::{Platform, Student};
use anyhow::{Context, Error, Result};
use chrono::DateTime;
use std::collections::BTreeMap;
use std::sync::Arc;
use yaml_rust2::{Yaml, YamlLoader};

pub const METADATA: &str = "submission_metadata.yml";
/// It holds the autograder's output for every attempt.
pub const MAX_BYTES: u64 = 1 << 30;

/// A submission for each submitter of `folders`. The metadata is taken out of the files `beside` them.
pub fn submissions(
    mut folders: BTreeMap<String, Arc<Source>>,
    beside: &mut Vec<Entry>,
) -> Result<Vec<Submission>> {
    let found = beside.iter().position(|entry| entry.path.rsplit('/').next() == Some(METADATA));
    let Some(Body::File(file)) = found.map(|index| beside.remove(index).body) else {
        anyhow::bail!("it lacks {METADATA}, which names the students. Give the whole export.");
    };
    let documents = YamlLoader::load_from_str(&report::text::read(&file).map_err(Error::msg)?);
    let unreadable = || format!("{METADATA} is damaged. Export the submissions again");
    let documents = documents.with_context(unreadable)?;
    let listed = documents.first().and_then(Yaml::as_hash).with_context(unreadable)?;

    let mut submissions = Vec::new();
    for (folder, record) in listed {
        let submitters = record[":submitters"].as_vec().filter(|list| !list.is_empty());
        let Some(submitters) = submitters else { continue };
        // An export has no folder for a submission without files.
        let source = folders.remove(&text(folder));
        let source = source.unwrap_or_else(|| Arc::new(Source::Listed(Vec::new())));
        for submitter in submitters {
            let [name, id, email] = [":name", ":sid", ":email"].map(|key| text(&submitter[key]));
            let name = if name.is_empty() { text(folder) } else { name };
            let (platform, school_id) = (Some(Platform::Gradescope), id.clone());
            let student = Student { name, platform, id, school_id, email, ..Student::default() };
            let mut submission = Submission::new(student, Some(source.clone()));
            submission.arrival.time = time(&text(&record[":created_at"]));
            submissions.push(submission);
        }
    }
    for (name, source) in folders {
        let mut submission = Submission::new(Student { name, ..Student::default() }, Some(source));
        submission.doubts.push(format!("{METADATA} does not say whose this is."));
        submissions.push(submission);
    }
    Ok(submissions)
}

fn text(scalar: &Yaml) -> String {
    match scalar {
        Yaml::String(text) | Yaml::Real(text) => one_line(text.trim()),
        Yaml::Integer(number) => number.to_string(),
        _ => String::new(),
    }
}

/// Ruby puts a space before the zone.
fn time(text: &str) -> Option<Time> {
    let joined = text.rsplit_once(' ').map(|(time, zone)| format!("{time}{zone}"));
    (DateTime::parse_from_rfc3339(text).ok())
        .or_else(|| DateTime::parse_from_rfc3339(&joined?).ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_is_read_as_ruby_writes_it() {
        let expected = time("2026-10-01T20:00:00Z");
        assert!(expected.is_some());
        assert_eq!(time("2026-10-01 20:00:00.000000000 Z"), expected);
        assert_eq!(time("2026-10-01 13:00:00.000000000 -07:00"), expected);
    }
}
