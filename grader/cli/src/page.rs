//! A failing schedule as one HTML page that needs nothing else.
//!
//! It has no script. Each step is a radio button, so the arrow keys play the schedule.

use crate::answer::Answer;
use report::{Failure, Trace};
use std::collections::BTreeSet;
use std::fmt::Write;

const STYLE: &str = include_str!("page.css");

/// `text` as the text of an HTML or SVG element or attribute.
pub fn escape(text: &str) -> String {
    let text = report::text::printable(text).replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

/// The page for `failure` of `check`, beside the source of `answer`.
pub fn failure(exercise: &str, check: &str, failure: &Failure, answer: &Answer) -> String {
    let title = escape(&format!("{exercise}: {check}"));
    let trace = failure.trace.clone().unwrap_or_default();
    let paragraph = |text: &String| match text.contains('\n') {
        true => format!("<pre>{}</pre>\n", escape(text)),
        false => format!("<p>{}</p>\n", escape(text)),
    };
    let explanation: String = failure.explanation.iter().map(paragraph).collect();
    let read =
        failure.read.iter().map(|link| format!("<p>Read <code>{}</code></p>\n", escape(link)));
    let replay = failure.replay.iter().map(|token| {
        let command = format!("cargo grader replay {exercise} {token}");
        format!("<p>Replay with <code>{}</code></p>\n", escape(&command))
    });
    let body = format!(
        r#"<h1>{title}</h1>
<p class="verdict"><strong>{verdict}</strong>: {message}</p>
<main>
<section>
{explanation}{table}{next}</section>
<section>
<h2>{file}</h2>
<ol class="source">
{source}</ol>
</section>
</main>
"#,
        verdict = failure.verdict,
        message = escape(&failure.message),
        table = table(&trace),
        next = read.chain(replay).collect::<String>(),
        file = escape(&answer.shown),
        source = source(answer),
    );
    document(&title, &highlights(&trace, answer), &body)
}

/// A whole page, with the usual style and then `style`. `title` and `body` are HTML.
pub fn document(title: &str, style: &str, body: &str) -> String {
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{STYLE}{style}</style>
</head>
<body>
{body}</body>
</html>
"#
    )
}

fn table(trace: &Trace) -> String {
    if trace.steps.is_empty() {
        return String::new();
    }
    let threads: BTreeSet<usize> = trace.steps.iter().map(|step| step.thread).collect();
    let mut html =
        "<h2>The schedule</h2>\n<p class=\"note\">Pick a step, then play with the arrow \
                    keys.</p>\n<div class=\"wide\"><table>\n<thead><tr><th>Step</th>"
            .to_owned();
    for name in threads.iter().filter_map(|&thread| trace.threads.get(thread)) {
        let _ = write!(html, "<th>{}</th>", escape(name));
    }
    html += "</tr></thead>\n<tbody>\n";
    for (index, step) in trace.steps.iter().enumerate() {
        if trace.repeats_from == Some(index) {
            let span = threads.len() + 1;
            let _ = writeln!(
                html,
                r#"<tr><td class="note" colspan="{span}">These steps repeat for ever:</td></tr>"#
            );
        }
        let (number, line) = (index + 1, step.line.unwrap_or(0));
        let _ = write!(
            html,
            r#"<tr><th><label><input type="radio" name="step" id="s{number}" class="at{line}"> {number}</label></th>"#
        );
        let place = step.line.map(|line| format!(r#"<span class="note">:{line}</span> "#));
        let remarks = step.remarks().map(|remark| format!("<em>{}</em>", escape(remark)));
        let marks = step.marks().map(|mark| format!(" <strong>← {}</strong>", escape(mark)));
        let cell = [
            place,
            Some(escape(&step.text.replace(" -> ", " → "))),
            Some(remarks.chain(marks).collect()),
        ]
        .into_iter()
        .flatten()
        .collect::<String>();
        for &thread in &threads {
            html += &match thread == step.thread {
                true => format!(r#"<td><label for="s{number}">{cell}</label></td>"#),
                false => "<td></td>".to_owned(),
            };
        }
        html += "</tr>\n";
    }
    html + "</tbody>\n</table></div>\n"
}

/// Rules that light up the source line of the chosen step.
fn highlights(trace: &Trace, answer: &Answer) -> String {
    // A schedule for code that the exercise gives has that code's line numbers, not the answer's.
    let is_in_answer = |line: u32, step: &str| {
        let operation = step.split('(').next().and_then(|call| call.rsplit('.').next());
        let source = answer.text.lines().nth((line as usize).saturating_sub(1));
        source.zip(operation).is_some_and(|(source, name)| source.contains(&format!("{name}(")))
    };
    let lines = || trace.steps.iter().filter_map(|step| Some((step.line?, &step.text)));
    if !lines().any(|(line, text)| is_in_answer(line, text)) {
        return String::new();
    }
    let lines: BTreeSet<u32> = lines().map(|(line, _)| line).collect();
    let rule = |line| {
        format!(
            "main:has(.at{line}:checked) .source li:nth-child({line}) {{ background: var(--mark); }}\n"
        )
    };
    lines.into_iter().map(rule).collect()
}

fn source(answer: &Answer) -> String {
    answer.text.lines().map(|line| format!("<li>{}</li>\n", escape(line))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use report::{Step, Verdict};

    #[test]
    fn only_the_answers_own_lines_are_lit() {
        let step = Step { thread: 0, line: Some(1), text: "a.load(SeqCst)".into(), note: None };
        let trace = Trace { steps: vec![step], ..Trace::default() };
        let lit = |text: &str| highlights(&trace, &Answer { shown: "a".into(), text: text.into() });
        assert!(lit("self.a.load(SeqCst);").contains("li:nth-child(1)"));
        assert_eq!(lit("// P0 P1"), "");
    }

    #[test]
    fn no_text_becomes_markup() {
        let text = || "<x y=\"&\">".to_owned();
        let step = Step { thread: 0, line: Some(1), text: text(), note: Some(text()) };
        let mut cause = Failure::new(Verdict::Panic, text()).explain(text()).explain(text() + "\n");
        cause.trace = Some(Trace { threads: vec![text()], steps: vec![step], repeats_from: None });
        (cause.read, cause.replay) = (Some(text()), Some(text()));
        let page = failure(&text(), &text(), &cause, &Answer { shown: text(), text: text() });
        assert!(!page.contains("<x"));
        assert_eq!(page.matches("&lt;x y=&quot;&amp;&quot;&gt;").count(), 15);
    }
}
