//! Gradebooks as CSV: for a spreadsheet, and for Canvas and Moodle to import.

use super::{inert, one_line};
use crate::gradebook::{Gradebook, Row};
use crate::student::{Platform, Student};
use anyhow::{Result, bail};
use grader::class::arguments::Format;

/// Canvas passes over a column that has one of these in its heading.
const CANVAS_TOTALS: &[&str] = &[
    "Current Score",
    "Current Points",
    "Current Grade",
    "Final Score",
    "Final Points",
    "Final Grade",
    "Override Score",
    "Override Grade",
];
/// Under any plainer heading, Canvas would take the column for a new assignment.
const CANVAS_REVIEW: &str = "Review before Final Score";
/// Marks the row from which Canvas takes what an assignment is worth.
const POINTS_POSSIBLE: &str = "Points Possible";

/// Fails if the platform of `format` would import nothing.
pub fn require_importable(format: Format, title: &str, students: &[&Student]) -> Result<()> {
    let is_in_moodle = |student: &&Student| student.id_on(Platform::Moodle).is_some();
    if format == Format::Moodle && !students.iter().any(is_in_moodle) {
        bail!(
            "Moodle knows students by their participant numbers, and there are none here. Give \
             its download to --download, or its grading worksheet to --roster."
        );
    }
    match CANVAS_TOTALS.iter().find(|total| format == Format::Canvas && title.contains(*total)) {
        Some(total) => {
            bail!("Canvas ignores a column with `{total}` in its name. Change the title.")
        }
        None => Ok(()),
    }
}

pub fn csv(gradebook: &Gradebook) -> Result<String> {
    let exercises = gradebook.exercises.iter().map(|column| &*column.name);
    let headings = ["submission", "status", "max_points", "points"].into_iter().chain(exercises);
    let headings = headings.chain(["id", "late", "penalty", "files", "review"]);
    let rows = gradebook.submissions.iter().map(|row| {
        let status = match row.points {
            None => "not graded",
            Some(_) if row.is_absent => "absent",
            Some(_) => "graded",
        };
        let mut cells = vec![row.name.clone(), status.to_owned(), gradebook.max_points.to_string()];
        cells.extend(row.all_points().map(number));
        let late = row.late.map_or("", |is_late| if is_late { "yes" } else { "no" });
        cells.extend([row.student.id.clone(), late.to_owned(), row.penalty.to_string()]);
        cells.extend([Vec::from_iter(row.files()).join(" | "), review(row)]);
        cells
    });
    table(headings, rows)
}

/// Canvas finds a student by the first of these that fits: ID, SIS User ID, SIS Login ID, name.
pub fn canvas(gradebook: &Gradebook) -> Result<String> {
    let column = gradebook.canvas_column.as_ref().unwrap_or(&gradebook.title);
    let headings =
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", column, CANVAS_REVIEW];
    let worth =
        [POINTS_POSSIBLE, "", "", "", "", &gradebook.max_points.to_string(), ""].map(String::from);
    let rows = gradebook.submissions.iter().map(|row| {
        let Student { school_id, login, email, section, .. } = &row.student;
        // Or a student's name could set what the assignment is worth.
        let name = row.name.replace(POINTS_POSSIBLE, &POINTS_POSSIBLE.to_lowercase());
        let id = row.student.id_on(Platform::Canvas).unwrap_or_default();
        let login = if login.is_empty() { email } else { login };
        [&*name, id, school_id, login, section, &number(row.points), &review(row)].map(String::from)
    });
    table(headings, [worth].into_iter().chain(rows))
}

/// Moodle skips a row without an identifier, and a grade that it has changed since the date given.
pub fn moodle(gradebook: &Gradebook) -> Result<String> {
    let headings =
        ["Identifier", "Full name", "Grade", "Maximum Grade", "Last modified (grade)", "Review"];
    let now = chrono::Utc::now().format("%Y-%m-%d %H:%M UTC").to_string();
    let rows = gradebook.submissions.iter().map(|row| {
        let id = row.student.id_on(Platform::Moodle).map(|id| format!("Participant {id}"));
        let modified = match &*row.student.grade_modified {
            "" => now.clone(),
            // The worksheet's word for never, which a spreadsheet would take for a formula.
            "-" => String::new(),
            date => date.to_owned(),
        };
        let (points, most) = (number(row.points), gradebook.max_points.to_string());
        [id.unwrap_or_default(), row.name.clone(), points, most, modified, review(row)]
    });
    table(headings, rows)
}

/// What could not be graded is an empty cell.
fn number(points: Option<u32>) -> String {
    points.map(|points| points.to_string()).unwrap_or_default()
}

fn review(row: &Row) -> String {
    row.review.join(" | ")
}

fn table<'a>(
    headings: impl IntoIterator<Item = &'a str>,
    rows: impl Iterator<Item = impl IntoIterator<Item = String>>,
) -> Result<String> {
    let mut writer = csv::WriterBuilder::new();
    writer.terminator(csv::Terminator::CRLF);
    let mut writer = writer.from_writer(Vec::new());
    writer.write_record(headings.into_iter().map(cell))?;
    for row in rows {
        writer.write_record(row.into_iter().map(|text| cell(&text)))?;
    }
    let text = String::from_utf8(writer.into_inner()?)?;
    // Excel reads UTF-8 only after a byte-order mark.
    Ok(if text.is_ascii() { text } else { format!("\u{feff}{text}") })
}

/// `text` as a cell that no spreadsheet takes for a formula, even one that splits at semicolons.
fn cell(text: &str) -> String {
    let defuse =
        |part: &str| match part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']) {
            true => format!("'{part}"),
            false => part.to_owned(),
        };
    inert(&one_line(text)).split_inclusive(';').map(defuse).collect()
}
