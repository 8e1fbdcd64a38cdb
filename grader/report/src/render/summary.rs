//! A whole report as text: a line for each check, then the failures.

use super::wrap::{width, wrap};
use super::{View, lesson, paint, tried};
use crate::text::printable;
use crate::{CheckReport, Failure, Report, Verdict};
use std::fmt::Write;

const INDENT: usize = 4;
const OUTPUT_LINES: usize = 10;

pub fn report(view: View, report: &Report, answer: &str) -> String {
    let list = list(view, report);
    let failures = match view.ask_for_more {
        Some(ask_for_more) => first_failure(view, report, answer, ask_for_more),
        None => every_failure(view, report, answer),
    };
    let mut notes = Vec::new();
    if report.passed || !view.is_brief() {
        let all = report.checks.iter().flat_map(|check| &check.notes);
        notes.extend(all.map(|note| printable(&view.paragraph(note))));
    }
    let mut score = String::new();
    if failures.is_empty() && view.is_brief() {
        // A puzzle has only the learner's own schedule to try.
        let plain = report.passed.then(|| "each check once".to_owned());
        score.extend(
            tried::in_one_line(&report.checks).or(plain).map(|all| format!("tried:  {all}\n")),
        );
    }
    let name = printable(&report.exercise);
    let _ = writeln!(score, "{name}: {} of {} points", report.points, report.max_points);
    let parts = match view.leads_with_failure {
        true => [failures, vec![list], notes, vec![score]],
        false => [vec![list], notes, failures, vec![score]],
    };
    parts.concat().join("\n")
}

fn list(view: View, report: &Report) -> String {
    let is_stub = report.checks.iter().any(|check| check.verdict == Verdict::Unimplemented);
    let names = report.checks.iter().map(|check| width(&check.name)).max().unwrap_or(0);
    let mut out = String::new();
    let mut last_reason = None;
    for check in &report.checks {
        let outcome = match check.verdict {
            Verdict::Pass => "ok".to_owned(),
            Verdict::Skipped => "skipped".to_owned(),
            Verdict::Unimplemented => "not implemented yet".to_owned(),
            verdict => format!("FAILED ({verdict})"),
        };
        let points = match check.max_points {
            0 => String::new(),
            max => format!("{}/{max}", check.points),
        };
        let start = format!("{:names$}  {points:>5}  ", printable(&check.name));
        out += &format!("{start}{}", paint(&outcome, check.verdict, view.colour));
        let reason = check.failure.as_ref().filter(|_| check.verdict == Verdict::Skipped);
        let reason = reason.map(|failure| printable(&failure.message));
        let news = reason.clone().filter(|_| reason != last_reason && !is_stub);
        last_reason = reason;
        let room = view.width.saturating_sub(width(&start) + width(&outcome) + 2);
        match news {
            Some(reason) if width(&reason) <= room => out += &format!(": {reason}\n"),
            // Beside a failure, the reason is plain to see.
            Some(reason) if report.passed || !view.is_brief() => {
                out += &format!("\n{}", indented(view, &reason))
            }
            _ => out.push('\n'),
        }
        if !view.is_brief() {
            out.extend(check.coverage.iter().map(|line| indented(view, line)));
        }
    }
    out
}

/// The checks that did not pass, but for the skipped and those that only repeat another.
fn distinct_failures(report: &Report) -> Vec<(&CheckReport, &Failure)> {
    let mut found: Vec<(&CheckReport, &Failure)> = Vec::new();
    for check in &report.checks {
        let Some(failure) = check.failure.as_ref().filter(|f| f.verdict != Verdict::Skipped) else {
            continue;
        };
        let is_shared = matches!(failure.verdict, Verdict::Unimplemented | Verdict::CompileError);
        let place = (failure.verdict, failure.line);
        if !(is_shared && found.iter().any(|(_, known)| (known.verdict, known.line) == place)) {
            found.push((check, failure));
        }
    }
    found
}

fn every_failure(view: View, report: &Report, answer: &str) -> Vec<String> {
    let tell = |(check, failure): (&CheckReport, &Failure)| {
        lesson::tell(view, &report.exercise, &check.name, failure, Some(answer)).text
            + &printed(view, check, failure)
    };
    distinct_failures(report).into_iter().map(tell).collect()
}

fn first_failure(view: View, report: &Report, answer: &str, ask_for_more: &str) -> Vec<String> {
    let Some((check, failure)) = report.first_failure() else { return Vec::new() };
    let mut wrong = distinct_failures(report);
    wrong.retain(|(_, failure)| failure.verdict != Verdict::Unimplemented);
    let mut lesson = lesson::tell(view, &report.exercise, &check.name, failure, Some(answer));
    if lesson.is_abridged || wrong.len() > 1 {
        let _ = writeln!(lesson.text, "more:   {ask_for_more}");
    }
    let mut parts = vec![lesson.text + &printed(view, check, failure)];
    // Without a trace, a table of the check's own is the evidence.
    let notes = check.notes.iter().filter(|_| failure.trace.is_none());
    parts.extend(notes.map(|note| printable(&view.paragraph(note))));
    let others =
        wrong.iter().skip(1).map(|(check, other)| lesson::headline(view, &check.name, other));
    parts.extend(Some(others.collect::<String>()).filter(|others| !others.is_empty()));
    parts
}

fn indented(view: View, text: &str) -> String {
    let lines = wrap(&printable(text), view.width - INDENT, view.width - INDENT);
    lines.iter().map(|line| format!("{:INDENT$}{line}\n", "")).collect()
}

/// A trace holds what its own run printed. The check's output is that of all its runs together.
fn printed(view: View, check: &CheckReport, failure: &Failure) -> String {
    if check.output.trim().is_empty() || failure.trace.is_some() {
        return String::new();
    }
    let mut out = "\nThe answer printed, from the check's first run on:\n".to_owned();
    let mut lines = check.output.lines();
    for line in lines.by_ref().take(OUTPUT_LINES) {
        let line: String = printable(line).chars().take(view.width - INDENT).collect();
        let _ = writeln!(out, "  | {line}");
    }
    if lines.next().is_some() {
        out += "  | ...\n";
    }
    out
}
