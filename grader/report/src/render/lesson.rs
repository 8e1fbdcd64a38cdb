//! One failure as text: what broke, why, the steps that led there, and what to do next.

use super::table::{Row, Table};
use super::{View, abridge, paint};
use crate::text::printable;
use crate::{Failure, Verdict};

/// Paragraphs that start so say what the table is of, and go under it.
const CAPTIONS: [&str; 3] = ["Scenario: ", "Line numbers are ", "These are the last steps "];
/// In brief, no further paragraph follows so many lines. Only a compiler says that much.
const LONGEST_EXPLANATION: usize = 18;

pub struct Lesson {
    pub text: String,
    /// Whether the full view shows more of it.
    pub is_abridged: bool,
}

/// The check and what broke.
pub fn headline(view: View, check: &str, failure: &Failure) -> String {
    let text = match failure.verdict {
        Verdict::Skipped => format!("{check} skipped: {}", failure.message),
        _ => format!("{check} FAILED: {}", failure.message),
    };
    painted(view, &text, failure.verdict)
}

fn painted(view: View, text: &str, verdict: Verdict) -> String {
    let lines = printable(&view.paragraph(text));
    lines.lines().map(|line| paint(line, verdict, view.colour) + "\n").collect()
}

/// With the path of the `answer`, it tells the failure as part of a report.
pub fn tell(
    view: View,
    exercise: &str,
    check: &str,
    failure: &Failure,
    answer: Option<&str>,
) -> Lesson {
    let is_stub = failure.verdict == Verdict::Unimplemented;
    let is_unbuilt = failure.verdict == Verdict::CompileError;
    let mut text = match answer {
        // These are no one check's.
        Some(_) if is_stub || is_unbuilt => painted(view, &failure.message, failure.verdict),
        _ => headline(view, check, failure),
    };
    let is_caption = |text: &&String| CAPTIONS.iter().any(|start| text.starts_with(start));
    let (captions, reasons): (Vec<_>, Vec<_>) = failure.explanation.iter().partition(is_caption);
    let mut is_abridged = false;
    for reason in reasons {
        is_abridged |= view.is_brief() && is_unbuilt && text.lines().count() > LONGEST_EXPLANATION;
        if !is_abridged {
            text += &printable(&view.paragraph(reason));
        }
    }
    if let Some(trace) = failure.trace.as_ref().filter(|trace| !trace.steps.is_empty()) {
        let table = Table::new(view, trace);
        let rows = match view.is_brief() {
            true => abridge::brief(&table, trace, &failure.explanation),
            false => abridge::full(&table, trace, &failure.explanation),
        };
        is_abridged |= rows.iter().any(|row| matches!(row, Row::Call(_) | Row::Gap(_)));
        text += &format!("\n{}", table.draw(&rows));
    }
    let mut foot: String = captions.iter().map(|caption| view.paragraph(caption)).collect();
    let place = answer.and_then(|answer| match failure.line {
        _ if is_unbuilt => None,
        Some(line) => Some(format!("{answer}:{line}")),
        None => is_stub.then(|| answer.to_owned()),
    });
    let key = if is_stub { "start:" } else { "look:" };
    foot.extend(place.map(|place| format!("{key:8}{place}\n")));
    foot.extend(failure.read.iter().map(|link| format!("read:   {}\n", way_to(link))));
    let replay = |token| format!("replay: cargo grader replay {exercise} {token}\n");
    foot.extend(failure.replay.iter().map(replay));
    if !foot.is_empty() {
        text += &format!("\n{}", printable(&foot));
    }
    Lesson { text, is_abridged }
}

/// The command that opens `link` in the built book, or else the link.
fn way_to(link: &str) -> String {
    let (file, section) = link.split_once('#').unwrap_or((link, ""));
    let is_word = |word: &&str| {
        !word.starts_with('-') && word.chars().all(|c| c.is_alphanumeric() || "-_/".contains(c))
    };
    let chapter = file.strip_prefix("book/src/").and_then(|file| file.strip_suffix(".md"));
    match chapter.filter(is_word).filter(|_| is_word(&section)) {
        Some(chapter) => format!("cargo grader read {chapter} {section}").trim_end().to_owned(),
        None => link.to_owned(),
    }
}
