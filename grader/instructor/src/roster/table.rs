//! A CSV file as a platform or a spreadsheet saves it.

use crate::student::{is_number, words};
use anyhow::{Context, Result};

/// How many rows may stand above the headings.
const MAX_PREAMBLE: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    Student,
    Name,
    FirstName,
    LastName,
    Id,
    Identifier,
    Sid,
    SchoolId,
    Login,
    Email,
    Section,
    Status,
    Maximum,
    SubmissionModified,
    GradeModified,
    Lateness,
}

impl Field {
    fn of(heading: &str) -> Option<Self> {
        Some(match &*words(heading).concat() {
            "student" => Field::Student,
            "name" | "fullname" | "studentname" => Field::Name,
            "firstname" => Field::FirstName,
            "lastname" | "surname" => Field::LastName,
            "id" => Field::Id,
            "identifier" => Field::Identifier,
            "sid" => Field::Sid,
            "sisuserid" | "idnumber" | "studentid" => Field::SchoolId,
            "sisloginid" | "username" | "login" | "githubusername" => Field::Login,
            "email" | "emailaddress" => Field::Email,
            "section" | "sections" => Field::Section,
            "status" => Field::Status,
            "maximumgrade" => Field::Maximum,
            "lastmodifiedsubmission" => Field::SubmissionModified,
            "lastmodifiedgrade" => Field::GradeModified,
            "latenesshms" => Field::Lateness,
            _ => return None,
        })
    }
}

pub struct Table {
    pub headings: Vec<String>,
    fields: Vec<Option<Field>>,
    /// Each with its line.
    rows: Vec<(usize, Vec<String>)>,
}

pub struct Record<'a> {
    pub line: usize,
    /// Whether it has more cells than there are headings.
    pub has_surplus: bool,
    fields: &'a [Option<Field>],
    cells: &'a [String],
}

impl Table {
    /// Takes the separator and the row that give the most headings that are known.
    pub fn parse(text: &str) -> Result<Self> {
        let tables = b",;\t|".iter().rev().filter_map(|&separator| Self::split(text, separator));
        tables.max_by_key(|table| table.fields.iter().flatten().count()).context(
            "it has no heading such as Student, Identifier, Name or Email. Give the gradebook as \
             the platform exports it, with its language set to English.",
        )
    }

    fn split(text: &str, separator: u8) -> Option<Self> {
        let mut reader = csv::ReaderBuilder::new();
        reader.delimiter(separator).has_headers(false).flexible(true);
        let row = |record: csv::StringRecord| {
            let line = record.position().map_or(0, |position| position.line() as usize);
            (line, Vec::from_iter(record.iter().map(cell)))
        };
        let records = reader.from_reader(text.as_bytes()).into_records();
        let mut rows: Vec<_> =
            records.map(|record| record.map(row)).collect::<Result<_, _>>().ok()?;
        let known =
            |index: &usize| rows[*index].1.iter().filter_map(|cell| Field::of(cell)).count();
        let top = (0..rows.len().min(MAX_PREAMBLE + 1)).rev().max_by_key(known);
        let top = top.filter(|top| known(top) > 0)?;
        let (_, headings) = rows.drain(..=top).next_back()?;
        rows.retain(|(_, cells)| *cells != headings);
        Some(Table {
            fields: headings.iter().map(|text| Field::of(text)).collect(),
            headings,
            rows,
        })
    }

    pub fn has(&self, field: Field) -> bool {
        self.fields.contains(&Some(field))
    }

    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.rows.iter().map(|(line, cells)| Record {
            line: *line,
            has_surplus: cells.iter().skip(self.fields.len()).any(|cell| !cell.is_empty()),
            fields: &self.fields,
            cells,
        })
    }
}

impl Record<'_> {
    /// Empty if there is no such cell.
    pub fn get(&self, field: Field) -> &str {
        let column = self.fields.iter().position(|known| *known == Some(field));
        column.and_then(|column| self.cells.get(column)).map_or("", String::as_str)
    }
}

/// `text` without what a spreadsheet adds to an id: `="007"`, `'007` or `7.0`.
fn cell(text: &str) -> String {
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\0');
    let bare = text.trim_matches(['=', '"', '\'']);
    let bare = bare.strip_suffix(".0").unwrap_or(bare);
    if is_number(bare) { bare } else { text }.to_owned()
}
