//! Points by student and exercise, for a terminal.

use super::{inert, shown};
use crate::gradebook::Gradebook;
use crate::submission::answer_path;
use grader::ui;

const LONGEST_NAME: usize = 48;

pub fn render(gradebook: &Gradebook) -> String {
    let columns = &gradebook.exercises;
    let numbers = columns.iter().map(|column| column.name.split('_').next().unwrap_or_default());
    let most = [gradebook.max_points].into_iter().chain(columns.iter().map(|c| c.max_points));
    let mut rows: Vec<(String, Vec<String>)> = vec![
        (String::new(), ["total"].into_iter().chain(numbers).map(String::from).collect()),
        ("out of".to_owned(), most.map(|points| points.to_string()).collect()),
    ];
    rows.extend(gradebook.submissions.iter().map(|row| {
        (ui::shorten(&inert(&row.name), LONGEST_NAME), row.all_points().map(shown).collect())
    }));
    let width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    let mut out = String::new();
    for (name, cells) in &rows {
        let cells: String = cells.iter().map(|cell| format!(" {cell:>5}")).collect();
        out += &format!("{name:width$} {cells}\n");
    }
    let elsewhere = gradebook.submissions.iter().flat_map(|row| {
        row.exercises.iter().filter_map(|mark| {
            let file = mark.file.as_ref().filter(|file| **file != answer_path(&mark.name))?;
            Some(format!("{}: {}: {file}", row.name, mark.name))
        })
    });
    out += &section("Graded from another place than the template's", elsewhere);
    out += &section("To review", gradebook.reviews());
    for caveat in gradebook.caveats() {
        out += &format!("\n{}", report::render::paragraph(&caveat));
    }
    inert(&out)
}

fn section(heading: &str, lines: impl Iterator<Item = String>) -> String {
    let lines: String = lines.map(|line| format!("  {}\n", super::one_line(&line))).collect();
    if lines.is_empty() { lines } else { format!("\n{heading}:\n{lines}") }
}
