//! A page for each student, with their own results and nothing about anybody else.

use super::{details, list, markup, shown};
use crate::gradebook::{Column, Gradebook, Mark, Row};
use crate::student::words;
use anyhow::{Context, Result};
use grader::{files, page};
use report::Verdict;
use std::collections::BTreeSet;
use std::path::Path;

/// It also tells these pages from other files.
const STYLE: &str = "/* Feedback */\nbody { max-width: 60rem; }\nh2 { font-size: 1.2rem; }\n";
const MAX_NAME_CHARS: usize = 50;

/// Writes the pages into `folder`, and removes those of an earlier run that are nobody's now.
pub fn write(folder: &Path, gradebook: &Gradebook) -> Result<()> {
    let mut written = BTreeSet::new();
    for row in &gradebook.submissions {
        let name = String::from_iter(words(&row.name).join("-").chars().take(MAX_NAME_CHARS));
        let mut stem = if name.is_empty() { "student".to_owned() } else { name };
        let id = String::from_iter(words(&row.student.id).concat().chars().take(12));
        stem.extend((!id.is_empty() && !stem.ends_with(&id)).then(|| format!("-{id}")));
        let (mut path, mut count) = (folder.join(format!("{stem}.html")), 1);
        while !written.insert(path.clone()) {
            count += 1;
            path.set_file_name(format!("{stem}_{count}.html"));
        }
        files::write(&path, render(gradebook, row))?;
    }
    for path in folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()) {
        let is_ours = || std::fs::read_to_string(&path).is_ok_and(|text| text.contains(STYLE));
        if !written.contains(&path) && is_ours() {
            std::fs::remove_file(&path).context(format!("cannot remove {}", path.display()))?;
        }
    }
    Ok(())
}

fn render(gradebook: &Gradebook, row: &Row) -> String {
    let title = markup(&format!("{}: {}", gradebook.title, row.name));
    let (points, most) = (shown(row.points), gradebook.max_points);
    let mut body = format!("<h1>{title}</h1>\n<p><strong>{points} of {most} points</strong></p>\n");
    body += &list(row.notices());
    body.extend(
        row.exercises.iter().zip(&gradebook.exercises).map(|(m, column)| exercise(m, column)),
    );
    page::document(&title, STYLE, &body)
}

fn exercise(mark: &Mark, column: &Column) -> String {
    let (name, points) = (markup(&mark.name), shown(mark.points()));
    let mut html = format!("<h2>{name}: {points} of {}</h2>\n", column.max_points);
    html.extend(
        mark.file.iter().map(|file| format!("<p>Graded: <code>{}</code></p>\n", markup(file))),
    );
    let Some(report) = &mark.report else { return html + "<p>This could not be graded.</p>\n" };
    html += &list(report.checks.iter().map(|check| {
        let reason = check.failure.as_ref().filter(|_| check.verdict == Verdict::Skipped);
        let reason = reason.map(|failure| format!(" ({})", failure.message)).unwrap_or_default();
        format!(
            "{}: {}{reason}, {} of {}",
            check.name, check.verdict, check.points, check.max_points
        )
    }));
    let mut failed =
        Vec::from_iter(report.checks.iter().filter(|check| check.verdict.is_failure()));
    // An answer that is missing or does not compile fails every check in the same words.
    failed.dedup_by_key(|check| &check.failure);
    let trace =
        |check| format!("<pre class=\"verdict\">{}</pre>\n", markup(&details(&mark.name, check)));
    html + &failed.into_iter().map(trace).collect::<String>()
}
