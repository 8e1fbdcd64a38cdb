//! The class report: one page that needs no other file and has no script.

use super::{details, list, markup, shown};
use crate::gradebook::{Alike, Gradebook, Row};
use grader::page;
use report::{CheckReport, Verdict};
use std::cmp::Reverse;
use std::collections::BTreeMap;

const STYLE: &str = "\
body { max-width: 60rem; }
h2 { font-size: 1.2rem; margin-top: 2rem; }
summary { cursor: pointer; padding: 0.2rem 0; }
details > :not(summary) { margin-left: 1.2rem; }
meter { margin-right: 0.5rem; width: 8rem; }
td, thead th + th { text-align: right; }
";

/// Tells a meter that any value above zero is bad.
const RED: &str = r#"optimum="0" low="0.1" high="0.2""#;

/// The students who fail one check, and how.
type Failures<'a> = Vec<(&'a Row, &'a CheckReport)>;

pub fn render(gradebook: &Gradebook) -> String {
    let title = markup(&gradebook.title);
    let notes = [gradebook.caveats(), gradebook.faults()].concat();
    let notes = notes.iter().map(|note| format!("<p class=\"verdict\">{}</p>\n", markup(note)));
    let body = format!(
        "<h1>{title}</h1>\n<p>{}</p>\n{}{}<h2>Checks that students fail</h2>\n{}{}\
         <h2>Points</h2>\n{}",
        summary(gradebook),
        notes.collect::<String>(),
        review(gradebook),
        failing_checks(gradebook),
        alike(gradebook),
        points(gradebook),
    );
    page::document(&title, STYLE, &body)
}

fn summary(gradebook: &Gradebook) -> String {
    let mut totals: Vec<u32> = gradebook.submissions.iter().filter_map(|row| row.points).collect();
    totals.sort_unstable();
    let graded =
        format!("Submissions graded: {} of {}.", totals.len(), gradebook.submissions.len());
    let (Some(lowest), Some(highest)) = (totals.first(), totals.last()) else { return graded };
    let median = f64::from(totals[(totals.len() - 1) / 2] + totals[totals.len() / 2]) / 2.0;
    let most = gradebook.max_points;
    format!("{graded} Out of {most} points: lowest {lowest}, median {median}, highest {highest}.")
}

fn review(gradebook: &Gradebook) -> String {
    let reasons = list(gradebook.reviews());
    if reasons.is_empty() { reasons } else { format!("<h2>To review</h2>\n{reasons}") }
}

fn alike(gradebook: &Gradebook) -> String {
    if gradebook.alike.is_empty() {
        return String::new();
    }
    let mut html = "<h2>Answers that are alike</h2>\n<p class=\"note\">Names, comments and layout \
                    aside, and without the stub and what much of the class shares. Textbook \
                    answers are alike by nature, so read them. No score depends on this.</p>\n"
        .to_owned();
    for pairs in gradebook.alike.chunk_by(|a, b| a.exercise == b.exercise) {
        let mut ranked = Vec::from_iter(pairs);
        ranked.sort_by_key(|pair| Reverse(pair.percent));
        let line =
            |Alike { submissions: [a, b], percent, .. }: &Alike| format!("{percent}%: {a} and {b}");
        html += &format!(
            "<details{}><summary>{}: {}</summary>\n{}</details>\n",
            open_if(pairs.len() <= 10),
            markup(&pairs[0].exercise),
            pairs.len(),
            list(ranked.into_iter().map(line))
        );
    }
    html
}

fn failing_checks(gradebook: &Gradebook) -> String {
    let mut by_check: BTreeMap<(&str, &str), Failures> = BTreeMap::new();
    for row in &gradebook.submissions {
        for report in row.reports() {
            let mut seen = Vec::new();
            for check in report.checks.iter().filter(|check| check.verdict.is_failure()) {
                // These fail all checks alike, and tell nothing about any one of them.
                let name = match check.verdict {
                    Verdict::CompileError => "does not compile",
                    Verdict::Unimplemented => "not implemented",
                    _ => &check.name,
                };
                if !seen.contains(&name) {
                    seen.push(name);
                    by_check.entry((&report.exercise, name)).or_default().push((row, check));
                }
            }
        }
    }
    if by_check.is_empty() {
        return "<p>None.</p>\n".to_owned();
    }
    let mut ranked = Vec::from_iter(by_check);
    ranked.sort_by_key(|(_, failures)| Reverse(failures.len()));
    let class = gradebook.submissions.len();
    let mut html =
        "<p class=\"note\">Most failed first. A check that was skipped because an earlier \
                    one failed is not counted.</p>\n"
            .to_owned();
    for (rank, ((exercise, check), failures)) in ranked.iter().enumerate() {
        html += &format!(
            "<details{}><summary><meter value=\"{count}\" max=\"{class}\" {RED}></meter>{count} of {class}: \
             <strong>{}</strong> in {}</summary>\n{}</details>\n",
            open_if(rank == 0),
            markup(check),
            markup(exercise),
            traces(exercise, failures),
            count = failures.len(),
        );
    }
    html
}

/// Each different failure once, with the students who have it.
fn traces(exercise: &str, failures: &Failures) -> String {
    let mut by_text: BTreeMap<(Verdict, String), Vec<&str>> = BTreeMap::new();
    for (row, check) in failures {
        by_text.entry((check.verdict, details(exercise, check))).or_default().push(&row.name);
    }
    let mut ranked = Vec::from_iter(by_text);
    ranked.sort_by_key(|(_, names)| Reverse(names.len()));
    let block = |(rank, ((verdict, text), names)): (usize, &((Verdict, String), Vec<&str>))| {
        format!(
            "<details{}><summary>{verdict}: {}</summary>\n<pre>{}</pre></details>\n",
            open_if(rank == 0),
            markup(&names.join(", ")),
            markup(text)
        )
    };
    ranked.iter().enumerate().map(block).collect()
}

fn open_if(is_open: bool) -> &'static str {
    if is_open { " open" } else { "" }
}

fn points(gradebook: &Gradebook) -> String {
    let heading = |name: &str, most| format!("<th>{}<br>of {most}</th>", markup(name));
    let mut html = "<div class=\"wide\"><table>\n<thead><tr><th>submission</th>".to_owned();
    html += &heading("total", gradebook.max_points);
    html.extend(gradebook.exercises.iter().map(|column| heading(&column.name, column.max_points)));
    html += "</tr></thead>\n<tbody>\n";
    for row in &gradebook.submissions {
        html += &format!("<tr><th>{}</th>", markup(&row.name));
        let files = [None].into_iter().chain(row.exercises.iter().map(|mark| mark.file.as_ref()));
        html.extend(row.all_points().zip(files).map(|(points, file)| {
            let title = file.map(|file| format!(" title=\"{}\"", markup(file)));
            format!("<td{}>{}</td>", title.unwrap_or_default(), shown(points))
        }));
        html += "</tr>\n";
    }
    html + "</tbody>\n</table></div>\n"
}
