//! A whole class as Canvas, Moodle or Gradescope gives it.

use super::archive::{Stop, Unpacker};
use super::listing::{self, Entry};
use super::{Source, Submission, gradescope};
use crate::deadline::Lateness;
use crate::output::{one_line, some_of};
use crate::student::{Platform, Student, is_number};
use anyhow::{Context, Result, bail};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;
use unicode_normalization::UnicodeNormalization;

pub struct Download {
    pub submissions: Vec<Submission>,
    /// Says which files are nobody's, if any are.
    pub note: Option<String>,
}

/// Whose a file is, as one part of its path says.
#[derive(Debug, PartialEq)]
struct Owner {
    platform: Platform,
    /// For Gradescope, the submission's folder.
    id: String,
    name: String,
    is_late: bool,
    /// What follows in that part: the name that the student gave the file.
    original: String,
}

impl Download {
    /// Reads the folder or archive at `path`. What is unpacked stays in `scratch`.
    pub fn read(path: &Path, scratch: &Path) -> Result<Self> {
        let shown = path.display();
        let is_folder = path.metadata().with_context(|| format!("cannot find {shown}"))?.is_dir();
        let entries = match is_folder {
            true => listing::of_folder(path)?,
            false => match Unpacker::for_download(scratch).unpack(path) {
                Ok(entries) => entries,
                Err(Stop::Refused(_)) => {
                    bail!("{shown} is not a whole .zip or .tar.gz. Download it again.")
                }
                Err(Stop::Failed(error)) => return Err(error),
            },
        };
        let Some((depth, platform)) = detect(&entries) else {
            bail!(
                "{shown} is not a download from Canvas, Moodle or Gradescope: no file in it is \
                 named as they name them. If it has a folder or an archive for each student, name \
                 those, without --download."
            );
        };
        let (mut owned, mut strays) = (BTreeMap::<String, (Owner, Vec<Entry>)>::new(), Vec::new());
        for entry in entries {
            let mut parts = entry.path.split('/').skip(depth);
            let Some(owner) = parts.next().and_then(|part| owner(platform, part)) else {
                strays.push(entry);
                continue;
            };
            let original = [&*owner.original].into_iter().filter(|name| !name.is_empty());
            let path = original.chain(parts).collect::<Vec<_>>().join("/");
            let (_, entries) = owned.entry(owner.id.clone()).or_insert((owner, Vec::new()));
            entries.push(Entry { path, body: entry.body });
        }
        let sources =
            owned.into_values().map(|(owner, files)| (owner, Arc::new(Source::Listed(files))));
        let submissions = match platform {
            Platform::Gradescope => {
                let folders = sources.map(|(owner, source)| (owner.id, source)).collect();
                gradescope::submissions(folders, &mut strays).context(shown.to_string())?
            }
            _ => sources.map(|(owner, source)| owner.submission(source)).collect(),
        };
        let note = (!strays.is_empty()).then(|| {
            let paths = some_of(strays.iter().map(|entry| &*entry.path));
            format!("The download has files that are no student's, and are not graded: {paths}.")
        });
        Ok(Download { submissions, note })
    }
}

impl Owner {
    fn submission(self, source: Arc<Source>) -> Submission {
        let Owner { platform, id, name, is_late, .. } = self;
        let name = if name.is_empty() { id.clone() } else { one_line(&name).nfc().collect() };
        let student = Student { name, id, platform: Some(platform), ..Student::default() };
        let mut submission = Submission::new(student, Some(source));
        if platform == Platform::Canvas {
            let verdict = if is_late { Lateness::Late(None) } else { Lateness::InTime };
            submission.arrival.verdict = Some(verdict);
        }
        submission
    }
}

/// The depth at which paths name their owners, and in whose manner.
///
/// The outermost names decide, since students choose the inner ones.
fn detect(entries: &[Entry]) -> Option<(usize, Platform)> {
    let first_owner = |entry: &Entry| {
        let last = entry.path.matches('/').count();
        entry.path.split('/').enumerate().find_map(|(depth, part)| {
            let is_possible = |platform: &Platform| match platform {
                Platform::Canvas => depth == last,
                Platform::Moodle => true,
                Platform::Gradescope => depth < last,
            };
            let platforms = [Platform::Moodle, Platform::Gradescope, Platform::Canvas].into_iter();
            let mut platforms = platforms.filter(is_possible);
            Some((depth, platforms.find(|&platform| owner(platform, part).is_some())?))
        })
    };
    // Canvas's names are the likeliest to be met by chance.
    let rank = |&(depth, platform): &(usize, Platform)| (depth, platform == Platform::Canvas);
    entries.iter().filter_map(first_owner).min_by_key(rank)
}

/// Whether `entries` look like the answers of several students.
pub fn holds_several(entries: &[Entry]) -> bool {
    let Some((depth, platform)) = detect(entries) else { return false };
    let sources = entries.iter().filter(|entry| listing::is_source(&entry.path));
    let owners = sources.filter_map(|entry| owner(platform, entry.path.split('/').nth(depth)?));
    owners.map(|owner| owner.id).collect::<BTreeSet<_>>().len() > 1
}

fn owner(platform: Platform, part: &str) -> Option<Owner> {
    let (name, id, is_late, original) = match platform {
        // NAME_[LATE_]USERID_FILEID_ORIGINAL, or with text.html or link.html after the user's id.
        Platform::Canvas => {
            let fields = Vec::from_iter(part.split('_'));
            let at = (1..fields.len()).find(|&index| is_number(fields[index]))?;
            let original = match fields[at + 1..] {
                [page @ ("text.html" | "link.html")] => page.to_owned(),
                [file, _, ..] if is_number(file) => fields[at + 2..].join("_"),
                _ => return None,
            };
            let name = fields[..at].strip_suffix(&["LATE"]);
            (name.unwrap_or(&fields[..at]).join("_"), fields[at], name.is_some(), original)
        }
        // NAME_ID_assignsubmission_PLUGIN, then `_` and, in a download without folders, ORIGINAL.
        Platform::Moodle => {
            let (student, rest) = part.split_once("_assignsubmission_")?;
            let (name, id) = student.rsplit_once('_').filter(|(_, id)| is_number(id))?;
            let original = rest.split_once('_').unwrap_or_default().1;
            (name.to_owned(), id, false, original.to_owned())
        }
        Platform::Gradescope => {
            part.strip_prefix("submission_").filter(|number| is_number(number))?;
            (String::new(), part, false, String::new())
        }
    };
    Some(Owner { platform, id: id.to_owned(), name, is_late, original })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::submission::Body;

    #[test]
    fn a_name_says_whose_file_it_is() {
        let read = |platform, part| {
            owner(platform, part)
                .map(|o| format!("{}|{}|{}|{}", o.name, o.id, o.is_late, o.original))
        };
        for (platform, part, expected) in [
            (Platform::Canvas, "doe_jr_LATE_12_34_ex05_1_2.rs", Some("doe_jr|12|true|ex05_1_2.rs")),
            (Platform::Canvas, "doe_12_text.html", Some("doe|12|false|text.html")),
            (Platform::Canvas, "lab_1_notes.rs", None),
            (Platform::Moodle, "A, B_7_assignsubmission_file_", Some("A, B|7|false|")),
            (Platform::Moodle, "A_7_assignsubmission_file", Some("A|7|false|")),
            (Platform::Moodle, "A_7_assignsubmission_file_a_b.rs", Some("A|7|false|a_b.rs")),
            (Platform::Gradescope, "submission_metadata.yml", None),
        ] {
            assert_eq!(read(platform, part).as_deref(), expected);
        }
    }

    #[test]
    fn a_student_cannot_change_what_kind_of_download_it_is() {
        let paths = ["lab_1_2_x/A_7_assignsubmission_file_/submission_1/b_1_2_lib.rs"];
        let entries = paths.map(|path| Entry { path: path.into(), body: Body::Other });
        assert_eq!(detect(&entries), Some((1, Platform::Moodle)));
    }
}
