//! What the watch loop shows.

use super::job::Job;
use super::{Session, View};
use crate::answer::Answer;
use crate::grading::Graded;
use crate::help;
use crate::list::Overview;
use crate::observer::Event;
use crate::screen::{self, Page};
use crate::ui::{self, Tone};
use crate::workbook::Exercise;
use report::Verdict;
use report::render::{self, WIDTH};
use report::text::printable;

/// The progress bar, the exercise and its file.
pub fn head(exercise: &Exercise, overview: &Overview) -> String {
    let Exercise { name, manifest, .. } = exercise;
    let title =
        ui::paint(Tone::Strong, &ui::shorten(&format!("{name}: {}", manifest.title), WIDTH));
    format!("{}\n{title}\nedit:   exercises/{}/src/lib.rs", overview.summary(), printable(name))
}

pub fn page(session: &Session) -> Page {
    let exercise = session.exercise();
    let body = match (session.view, &session.result) {
        (View::List(selected), _) => session.overview.0.table(selected),
        (View::Hints(count), _) => help::hints(exercise, count, "press h"),
        (View::Result, None) => session.job.as_ref().map(so_far).unwrap_or_default(),
        (View::Result, Some(Err(cause))) => printable(&render::paragraph(cause)),
        (View::Result, Some(Ok((answer, graded)))) => result(answer, graded),
    };
    let keys = screen::keys(match session.view {
        View::List(_) => {
            &[("Up/Down", "choose"), ("Enter", "go there"), ("Esc", "back"), ("q", "quit")]
        }
        View::Hints(_) => &[("h", "next hint"), ("Esc", "back"), ("q", "quit")],
        View::Result => &[
            ("h", "hint"),
            ("l", "list"),
            ("n", "next"),
            ("r", "replay"),
            ("s", "step"),
            ("c", "check again"),
            ("q", "quit"),
        ],
    });
    let foot = format!("{}\n{keys}", status(session));
    Page { head: head(exercise, &session.overview.0), body, foot }
}

fn result(answer: &Answer, graded: &Graded) -> String {
    let mut report = graded.report.clone();
    let mut skipped = Vec::new();
    if !report.passed {
        // The failure needs the room.
        report.checks.iter_mut().for_each(|check| check.coverage.clear());
        let is_wrong = |verdict: Verdict| verdict.is_failure() && verdict != Verdict::Unimplemented;
        if report.checks.iter().any(|check| is_wrong(check.verdict)) {
            report.checks.iter_mut().for_each(|check| check.notes.clear());
        }
        let waiting = report.checks.extract_if(.., |check| check.verdict == Verdict::Skipped);
        skipped.extend(waiting.map(|check| check.name));
    }
    let warnings: String = graded.warnings.iter().map(|warning| &*warning.rendered).collect();
    let mut text = render::report(&report, &answer.shown, ui::wants_colour());
    if !skipped.is_empty() {
        let line = printable(&render::paragraph(&format!("skipped: {}", skipped.join(", "))));
        text = text.replacen("\n\n", &format!("\n{line}\n"), 1);
    }
    format!("{text}\n{}", printable(&warnings)).trim_end().to_owned()
}

/// The checks that have ended, while there is no earlier result to show.
fn so_far(job: &Job) -> String {
    let line = |event: Event| match event {
        Event::Checked(name, verdict) => {
            let verdict = render::paint(verdict.name(), verdict, ui::wants_colour());
            Some(format!("{}: {verdict}\n", printable(&name)))
        }
        _ => None,
    };
    job.events().into_iter().filter_map(line).collect()
}

fn status(session: &Session) -> String {
    if !session.notice.is_empty() {
        return ui::paint(Tone::Open, &printable(&session.notice));
    }
    match (&session.job, &session.result) {
        (Some(job), _) => {
            let doing = job.events().last().map_or("compiling".to_owned(), Event::describe);
            let spinner = ['|', '/', '-', '\\'][(job.elapsed().as_millis() / 200 % 4) as usize];
            let text = format!("{spinner} {} s, {doing}", job.elapsed().as_secs());
            ui::paint(Tone::Open, &ui::shorten(&text, WIDTH))
        }
        (None, None) => "Starting.".to_owned(),
        (None, Some(Ok((_, graded)))) if graded.report.passed => {
            let has_solution = session.exercise().solution_path().exists();
            let more = if has_solution { " To compare: cargo grader solution" } else { "" };
            ui::paint(Tone::Good, "Passed! Press n for the next one.") + more
        }
        (None, Some(_)) => "Save the file to check it again.".to_owned(),
    }
}
