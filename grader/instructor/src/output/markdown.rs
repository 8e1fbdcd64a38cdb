//! Points and failing traces as Markdown, for a job summary or a release.

use super::{inert, one_line, shown};
use crate::gradebook::{Gradebook, Row};
use crate::submission::answer_path;
use report::{Report, Verdict, render};

/// GitHub takes 125,000 characters in a release, and more in a job summary.
const MAX_BYTES: usize = 100_000;

/// `text` with no meaning to Markdown, on one line.
pub fn escape(text: &str) -> String {
    let is_markup = |c: char| "\\`*_[]<>|#&~!$@".contains(c);
    let escaped = |c| is_markup(c).then_some('\\').into_iter().chain([c]);
    one_line(text).chars().flat_map(escaped).collect()
}

/// For one submission its exercises and failures, and for a class a line for each student.
pub fn render(gradebook: &Gradebook) -> String {
    let mut out = format!("# {}\n\n", escape(&gradebook.title));
    let notes = [gradebook.caveats(), gradebook.faults()].concat();
    out.extend(notes.iter().map(|note| format!("> {}\n\n", escape(note))));
    let line = |name, points, most| format!("| {} | {} / {most} |\n", escape(name), shown(points));
    let [row] = &gradebook.submissions[..] else {
        let rows = gradebook.submissions.iter();
        let rows: String = rows.map(|r| line(&r.name, r.points, gradebook.max_points)).collect();
        return out
            + "| submission | points |\n|---|---:|\n"
            + &rows
            + &list("To review", gradebook.reviews());
    };
    out += "| exercise | points |\n|---|---:|\n";
    for (mark, column) in row.exercises.iter().zip(&gradebook.exercises) {
        out += &line(&mark.name, mark.points(), column.max_points);
    }
    out += &line("total", row.points, gradebook.max_points);
    out += &list("To review", row.notices().cloned());
    out += &list("Files graded", row.files());
    add_failures(&mut out, row);
    out
}

fn list(heading: &str, items: impl Iterator<Item = String>) -> String {
    let items: String = items.map(|item| format!("- {}\n", inert(&escape(&item)))).collect();
    if items.is_empty() { items } else { format!("\n## {heading}\n\n{items}") }
}

fn add_failures(out: &mut String, row: &Row) {
    let mut failed: Vec<&Report> = row.reports().filter(|report| !report.passed).collect();
    // The exercises that were attempted come first.
    failed.sort_by_key(|report| report.checks.iter().any(|c| c.verdict == Verdict::Unimplemented));
    for report in failed {
        let mut text = inert(&render::report(report, &answer_path(&report.exercise), false));
        if out.len() + text.len() > MAX_BYTES {
            text = "There is no room for this report. `cargo grader check` shows it.\n".to_owned();
        }
        let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        *out += &format!("\n## {}\n\n{fence}text\n{text}{fence}\n", escape(&report.exercise));
    }
}
