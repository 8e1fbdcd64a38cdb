//! The forms that a gradebook is printed in. In each, what a student wrote stays text.

mod feedback;
mod html;
mod junit;
mod markdown;
mod platforms;
mod spreadsheets;
mod text;

pub use markdown::escape as escape_markdown;

use crate::gradebook::{Gradebook, Row};
use crate::student::Student;
use anyhow::{Result, bail};
use grader::class::arguments::{Format, Output};
use grader::{Outcome, files, page, ui};
use report::CheckReport;
use report::text::printable;

/// What `--out` writes.
const FILES: &[(&str, Format)] = &[
    ("results.json", Format::Json),
    ("gradebook.csv", Format::Csv),
    ("junit.xml", Format::Junit),
    ("report.html", Format::Html),
];

/// Fails now, and not after a long batch, if the results of `students` cannot be delivered.
pub fn prepare(output: &Output, title: &str, students: &[&Student]) -> Result<()> {
    if is_for_autograder(output.format) && students.len() != 1 {
        bail!("that format holds one submission, not {}. Use json or csv.", students.len());
    }
    spreadsheets::require_importable(output.format, title, students)?;
    output.out.as_deref().map_or(Ok(()), files::create_folder)
}

/// Prints and writes `gradebook`. It is an error, afterwards, if an answer is not graded.
pub fn deliver(output: &Output, gradebook: &Gradebook) -> Result<Outcome> {
    if let Some(folder) = &output.out {
        for &(name, format) in FILES {
            files::replace(&folder.join(name), render(format, gradebook)?)?;
        }
        feedback::write(&folder.join("feedback"), gradebook)?;
    }
    let faults = gradebook.faults();
    // A platform has no way to say "not graded", and would record a zero.
    if faults.is_empty() || !is_for_autograder(output.format) {
        ui::print(&render(output.format, gradebook)?);
    }
    if output.format != Format::Text {
        let warnings = gradebook.caveats().into_iter().chain(gradebook.reviews());
        warnings.for_each(|warning| ui::warn(&inert(&warning)));
    }
    if !faults.is_empty() {
        bail!("{}\nThat is no score of 0. Mend the cause and grade again.", faults.join("\n"));
    }
    Ok(Outcome::Success)
}

fn is_for_autograder(format: Format) -> bool {
    matches!(format, Format::Classroom | Format::Classroom50 | Format::Gradescope)
}

fn render(format: Format, gradebook: &Gradebook) -> Result<String> {
    let only = || -> &Row { &gradebook.submissions[0] };
    Ok(match format {
        Format::Text => text::render(gradebook),
        Format::Json => json(gradebook)?,
        Format::Csv => spreadsheets::csv(gradebook)?,
        Format::Canvas => spreadsheets::canvas(gradebook)?,
        Format::Moodle => spreadsheets::moodle(gradebook)?,
        Format::Junit => junit::render(gradebook)?,
        Format::Html => html::render(gradebook),
        Format::Markdown => markdown::render(gradebook),
        Format::Classroom => platforms::classroom(only()),
        Format::Classroom50 => json(&platforms::classroom50(only())?)?,
        Format::Gradescope => json(&platforms::gradescope(gradebook, only()))?,
    })
}

/// The first few of `names`, and how many more there are.
pub fn some_of<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    let first =
        Vec::from_iter(names.by_ref().take(5).map(|name| ui::shorten(name, 120))).join(", ");
    match names.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

/// `text` with nothing that GitHub Actions would take for a command in a log: a line that starts
/// with `::`, or `##[` anywhere.
pub fn inert(text: &str) -> String {
    let line = |line: &str| match line.trim_start().starts_with("::") {
        true => line.replacen("::", ": :", 1),
        false => line.to_owned(),
    };
    printable(text).replace("##[", "## [").split_inclusive('\n').map(line).collect()
}

/// `text` with no control character, and on one line.
pub fn one_line(text: &str) -> String {
    ui::shorten(text, usize::MAX)
}

/// JSON that is as harmless in a log as [`inert`] text, and has lost nothing.
fn json(value: &impl serde::Serialize) -> Result<String> {
    Ok(serde_json::to_string_pretty(value)?.replace("##[", r"##\u005b") + "\n")
}

/// `text` for HTML or XML, and as harmless in a log as [`inert`] text.
fn markup(text: &str) -> String {
    let text = page::escape(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace("##[", "##&#91;").replace("::", ":&#58;")
}

/// `items` as an HTML list, or nothing.
fn list(items: impl Iterator<Item = impl AsRef<str>>) -> String {
    let items: String = items.map(|item| format!("<li>{}</li>\n", markup(item.as_ref()))).collect();
    if items.is_empty() { items } else { format!("<ul>\n{items}</ul>\n") }
}

/// What `check` of `exercise` covered if it passed, and otherwise what went wrong.
fn details(exercise: &str, check: &CheckReport) -> String {
    match &check.failure {
        Some(failure) => {
            let line = failure.line.map(|line| format!("look:   src/lib.rs:{line}\n"));
            report::render::failure(exercise, &check.name, failure) + &line.unwrap_or_default()
        }
        None => printable(&check.coverage.join("\n")),
    }
}

/// `points`, or a mark that cannot be taken for a score.
fn shown(points: Option<u32>) -> String {
    points.map_or("?".to_owned(), |points| points.to_string())
}
