//! A platform's export of its gradebook: who is in the class.

mod matching;
mod table;

use crate::deadline::{Arrival, DAY, Lateness};
use crate::output::one_line;
use crate::student::{Platform, Student, is_number, words};
use anyhow::{Context, Result, bail};
use chrono::NaiveDateTime;
use std::collections::BTreeSet;
use std::path::Path;
use table::{Field, Record, Table};
use unicode_normalization::UnicodeNormalization;

pub struct Roster {
    members: Vec<Member>,
    /// The headings, among which Canvas has its assignments as `TITLE (ID)`.
    headings: Vec<String>,
    /// What Moodle says that the assignment is worth.
    maximum: Option<f64>,
    is_code_page: bool,
}

#[derive(Debug, PartialEq)]
struct Member {
    student: Student,
    arrival: Arrival,
}

impl Roster {
    pub fn load(path: &Path) -> Result<Self> {
        let shown = path.display();
        let bytes = std::fs::read(path).with_context(|| format!("cannot read {shown}"))?;
        Self::parse(&bytes).with_context(|| shown.to_string())
    }

    fn parse(bytes: &[u8]) -> Result<Self> {
        let text = report::text::decode(bytes).ok();
        let table =
            Table::parse(&text.context("it is not CSV. Export or save it as CSV in UTF-8.")?)?;
        let platform = platform(&table);
        let (mut members, mut maximum, mut ids) = (Vec::new(), None, BTreeSet::new());
        for record in table.records() {
            let line = record.line;
            let member = member(&record, platform).with_context(|| format!("line {line}"))?;
            let Some(member) = member else { continue };
            let Student { id, email, name, .. } = &member.student;
            let identity = [id, email, name].into_iter().find(|text| !text.is_empty());
            if !ids.insert(identity.cloned()) {
                bail!("line {line} has the same id as an earlier one, for {name}. Remove one.");
            }
            maximum = maximum.or(record.get(Field::Maximum).replace(',', ".").parse().ok());
            members.push(member);
        }
        if members.is_empty() {
            bail!("it lists no student. Export the gradebook again.");
        }
        let is_code_page = report::text::is_code_page(bytes);
        Ok(Roster { members, maximum, is_code_page, headings: table.headings })
    }

    /// The heading under which Canvas has the assignment called `title`.
    pub fn canvas_column(&self, title: &str) -> Option<String> {
        let has_title = |heading: &&String| {
            let parts = heading.strip_suffix(')').and_then(|heading| heading.rsplit_once('('));
            parts.is_some_and(|(name, id)| is_number(id) && words(name) == words(title))
        };
        self.headings.iter().find(has_title).cloned()
    }

    /// What an instructor should know of it, for an assignment of `max_points`.
    pub fn notes(&self, max_points: u32) -> Vec<String> {
        let other_maximum = self.maximum.filter(|&maximum| maximum != f64::from(max_points));
        let maximum = other_maximum.map(|maximum| {
            format!(
                "In Moodle the assignment is worth {maximum} points, and here {max_points}. Points \
                 are not scaled, so set Moodle's maximum grade to {max_points} before you import."
            )
        });
        let guess = "The roster is not UTF-8, and was read as Windows-1252. Check the accents.";
        maximum.into_iter().chain(self.is_code_page.then(|| guess.to_owned())).collect()
    }
}

fn platform(table: &Table) -> Option<Platform> {
    let has = |fields: &[Field]| fields.iter().all(|&field| table.has(field));
    // Canvas can also export first and last names apart.
    let is_canvas =
        has(&[Field::Student, Field::Id]) || has(&[Field::Id, Field::Login, Field::Section]);
    (has(&[Field::Identifier]).then_some(Platform::Moodle))
        .or(is_canvas.then_some(Platform::Canvas))
        .or(has(&[Field::Sid]).then_some(Platform::Gradescope))
}

/// The student in `record`, unless it is one of the rows in which Canvas describes assignments.
fn member(record: &Record, platform: Option<Platform>) -> Result<Option<Member>> {
    let first_of = |fields: &[Field]| {
        let mut values = fields.iter().map(|&field| record.get(field));
        values.find(|value| !value.is_empty()).unwrap_or_default().to_owned()
    };
    let parts = format!("{} {}", record.get(Field::FirstName), record.get(Field::LastName));
    let name = first_of(&[Field::Student, Field::Name]);
    let name = if name.is_empty() { parts.trim() } else { &name };
    if name.contains('\n') || record.has_surplus {
        bail!("its cells do not fit the headings. Look for a stray quote, or export it again.");
    }
    let mut school_id = first_of(&[Field::SchoolId, Field::Sid]);
    let id = match platform {
        Some(Platform::Canvas) => first_of(&[Field::Id]),
        Some(Platform::Moodle) => {
            first_of(&[Field::Identifier]).to_lowercase().replace("participant", "")
        }
        _ => {
            school_id = first_of(&[Field::SchoolId, Field::Sid, Field::Id]);
            school_id.clone()
        }
    };
    let (id, login, email) =
        (id.trim().to_owned(), first_of(&[Field::Login]), first_of(&[Field::Email]));
    let Some(shown) = [name, &login, &email, &id].into_iter().find(|text| !text.is_empty()) else {
        return Ok(None);
    };
    if id.is_empty() && words(name) == ["points", "possible"] {
        return Ok(None);
    }
    if matches!(platform, Some(Platform::Canvas | Platform::Moodle)) && !is_number(&id) {
        bail!("{shown} has no id of the platform's, but `{id}`. Use the export as it came.");
    }
    let student = Student {
        name: one_line(shown).nfc().collect(),
        section: first_of(&[Field::Section]),
        grade_modified: first_of(&[Field::GradeModified]),
        platform,
        id,
        school_id,
        login,
        email,
    };
    Ok(Some(Member { student, arrival: arrival(record) }))
}

fn arrival(record: &Record) -> Arrival {
    // Moodle: `Thursday, 1 October 2026, 8:00 PM`.
    let modified = record.get(Field::SubmissionModified).split_once(", ").unwrap_or_default().1;
    let formats = ["%d %B %Y, %I:%M %p", "%B %d, %Y, %I:%M %p", "%d %B %Y, %H:%M"];
    let local_time = formats.iter().find_map(|f| NaiveDateTime::parse_from_str(modified, f).ok());
    // Gradescope: `26:03:00`.
    let add = |sum: i64, part: &str| sum.checked_mul(60)?.checked_add(part.parse().ok()?);
    let seconds = record.get(Field::Lateness).split(':').try_fold(0, add);
    let verdict = seconds.map(Lateness::by).or_else(|| moodle_verdict(record.get(Field::Status)));
    Arrival { time: None, local_time, verdict }
}

/// From a status such as `Submitted for grading - 1 day 2 hours late`.
fn moodle_verdict(status: &str) -> Option<Lateness> {
    let words = words(status);
    let Some(end) = words.iter().position(|word| word == "late") else {
        return status.starts_with("Submitted for grading").then_some(Lateness::InTime);
    };
    let seconds = |pair: &[String]| {
        let units = [("year", 365 * DAY), ("day", DAY), ("hour", 3600), ("min", 60), ("sec", 1)];
        let (_, unit) = units.iter().find(|(name, _)| pair[1].starts_with(name))?;
        Some(u64::from(pair[0].parse::<u16>().ok()?) * unit)
    };
    Some(Lateness::Late(words[..end].windows(2).filter_map(seconds).reduce(|a, b| a + b)))
}

#[cfg(test)]
mod tests {
    use super::*;

    const CANVAS: &str = "Student,ID,SIS User ID,SIS Login ID,Section,Lab 1 (77),Final Score\n\
        ,,,,,Manual Posting,\n    Points Possible,,,,,10.00,(read only)\n\
        \"Élève, Trois\",12,007,trois,A,,\n";

    #[test]
    fn an_export_is_read_however_a_spreadsheet_saved_it() {
        let clean = Roster::parse(CANVAS.as_bytes()).unwrap();
        let [Member { student, .. }] = &clean.members[..] else { panic!("{:?}", clean.members) };
        assert_eq!([&student.name, &student.id, &student.school_id], ["Élève, Trois", "12", "007"]);
        assert_eq!(clean.canvas_column("lab 1").unwrap(), "Lab 1 (77)");

        let with =
            |separator| CANVAS.replace(',', separator).replace(&format!("e{separator} "), "e, ");
        let variants: [Vec<u8>; 4] = [
            format!("sep=;\r\n{};;;\r\n", with(";")).into(),
            format!("\u{feff}{}", with("\t")).encode_utf16().flat_map(u16::to_le_bytes).collect(),
            format!("Grades\n\n{}", CANVAS.replace("ID,", " id ,").replace(",12,", ",12.0,"))
                .into(),
            CANVAS.chars().map(|c| c as u8).collect(),
        ];
        for (index, bytes) in variants.iter().enumerate() {
            let roster = Roster::parse(bytes).unwrap();
            assert_eq!(roster.members, clean.members);
            assert_eq!(roster.notes(10).len(), usize::from(index == 3));
        }
    }

    #[test]
    fn a_damaged_export_is_refused_with_its_line() {
        for (text, message) in [
            (CANVAS.replace(",12,", ",1.2E+11,"), "line 4: Élève, Trois has no id"),
            (CANVAS.replace("Trois\"", "Trois") + "B,13\n", "line 4: its cells do not fit"),
            (format!("{CANVAS}Other,12\n"), "line 5 has the same id"),
            ("Student,ID\n".to_owned(), "lists no student"),
            ("a,b\n1,2\n".to_owned(), "no heading"),
        ] {
            let error = format!("{:#}", Roster::parse(text.as_bytes()).err().unwrap());
            assert!(error.contains(message), "{error}");
        }
    }

    #[test]
    fn moodles_worksheet_says_how_late_and_what_it_is_worth() {
        let text = "Identifier,Full name,Status,Maximum Grade,Last modified (submission)\n\
            Participant 5,A,Submitted for grading - 1 day 2 hours late,100.00,\
            \"Saturday, 3 October 2026, 8:05 PM\"";
        let roster = Roster::parse(text.as_bytes()).unwrap();
        let Member { student, arrival } = &roster.members[0];
        assert_eq!(student.id_on(Platform::Moodle), Some("5"));
        assert_eq!(arrival.verdict, Some(Lateness::Late(Some(26 * 3600))));
        assert_eq!(arrival.local_time.unwrap().to_string(), "2026-10-03 20:05:00");
        assert!(roster.notes(10)[0].contains("worth 100 points") && roster.notes(100).is_empty());
    }
}
