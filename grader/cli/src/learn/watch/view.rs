//! What the watch loop shows.

use super::job::Job;
use super::{Session, View};
use crate::answer::Answer;
use crate::grading::Graded;
use crate::learn::help;
use crate::learn::list::Overview;
use crate::learn::screen::{self, Page};
use crate::observer::Event;
use crate::ui::{self, Tone};
use crate::workbook::Exercise;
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
        (View::Result, Some(Ok((answer, graded)))) => result(answer, graded, session.is_verbose),
    };
    let keys = screen::keys(match session.view {
        View::List(_) => {
            &[("Up/Down", "choose"), ("Enter", "go there"), ("Esc", "back"), ("q", "quit")]
        }
        View::Hints(_) => &[("h", "next hint"), ("Esc", "back"), ("q", "quit")],
        View::Result => &[
            ("h", "hint"),
            ("b", "book"),
            ("l", "list"),
            ("n", "next"),
            ("r", "replay"),
            ("s", "step"),
            ("c", "check"),
            ("q", "quit"),
        ],
    });
    let foot = format!("{}\n{keys}", status(session));
    Page { head: head(exercise, &session.overview.0), body, foot }
}

fn result(answer: &Answer, graded: &Graded, is_verbose: bool) -> String {
    let brief = render::View::brief("press v to see every step and every failure");
    let view = ui::fit(if is_verbose { render::View::FULL } else { brief });
    let text = view.failure_first().report(&graded.report, &answer.shown);
    let warnings: String = graded.warnings.iter().map(|warning| &*warning.rendered).collect();
    format!("{text}\n{}", printable(&warnings)).trim_end().to_owned()
}

/// The checks that have ended, while there is no earlier result to show.
fn so_far(job: &Job<(Answer, Graded)>) -> String {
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
    if session.reading.is_some() {
        return ui::paint(Tone::Open, "Opening the book. Building it first may take a minute.");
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
        (None, Some(Ok((_, Graded { report, .. })))) => {
            format!(
                "{} of {} points. Save the file to check it again.",
                report.points, report.max_points
            )
        }
        (None, Some(_)) => "Save the file to check it again.".to_owned(),
    }
}
