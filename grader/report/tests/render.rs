//! Reports and traces as people see them.

use report::render::{self, View, WIDTH};
use report::{CheckReport, Failure, Report, Step, Trace, Verdict};

const BRIEF: View = View::brief("ask");

fn step(thread: usize, line: Option<u32>, text: &str) -> Step {
    Step { thread, line, text: text.to_owned(), note: None }
}

fn trace(threads: usize, steps: Vec<Step>) -> Trace {
    let threads = (0..threads).map(|thread| format!("P{thread}")).collect();
    Trace { threads, steps, repeats_from: None }
}

fn failure(trace: Trace) -> Failure {
    Failure { trace: Some(trace), ..*Failure::new(Verdict::Deadlock, "stuck") }
}

/// The lines of `text`, with single spaces.
fn rows(text: &str) -> Vec<String> {
    text.lines().map(|row| Vec::from_iter(row.split_whitespace()).join(" ")).collect()
}

/// A call of five steps, unlike any other.
fn call(number: u32) -> Vec<Step> {
    let mut steps = vec![step(0, None, &format!("calls put({number})"))];
    steps.extend([1, 2, 3].map(|line| step(0, Some(line), "x")));
    steps.push(step(0, None, "returns"));
    steps[4].end_call(5);
    steps
}

#[test]
fn with_three_threads_every_switch_is_named_outside_the_columns() {
    let table = render::trace(&trace(3, [1, 0, 0, 2].map(|p| step(p, None, "moves")).to_vec()));
    assert_eq!(rows(&table)[1..], ["1 P1 | moves", "2 P0 | moves", "3 | moves", "4 P2 | moves"]);
    assert!(table.find("P0") > table.lines().nth(1).unwrap().find('|'), "{table}");
}

#[test]
fn a_long_failure_shows_only_the_first_and_last_of_its_laps() {
    let lines = [1].into_iter().chain([2, 3, 4].repeat(12)).chain([5]);
    let mut laps = trace(1, lines.map(|line| step(0, Some(line), "x")).collect());
    let shown = rows(&render::failure("ex", "check", &failure(laps.clone())));
    let skipped = "--- the lines of steps 2 to 4, 10 more times ---";
    assert_eq!(shown[6..9], ["4 :4 x", skipped, "35 :2 x"]);
    assert_eq!(shown.len(), 12);
    laps.steps[20].mark("here");
    assert!(
        rows(&render::failure("ex", "check", &failure(laps))).contains(&"21* :3 x <- here".into())
    );
}

#[test]
fn eight_threads_fit_the_width_and_a_wide_terminal_wraps_nothing() {
    let text = "locked.compare_exchange(false, true, Acquire, Relaxed) -> Err(true)";
    let note = Some("stale: step 1 wrote false, and this note goes on for a while".to_owned());
    let steps = (0..8).map(|thread| Step { note: note.clone(), ..step(thread, Some(120), text) });
    let mut trace = trace(8, steps.collect());
    let wide = View::FULL.columns(Some(200)).trace(&trace);
    assert_eq!(wide.lines().count(), 9, "{wide}");
    trace.threads = (0..8).map(|thread| format!("philosopher {thread}")).collect();
    let table = render::trace(&trace);
    assert!(table.lines().all(|line| line.chars().count() <= WIDTH), "{table}");
    assert!(trace.threads.iter().all(|name| table.contains(name)));
}

#[test]
fn the_earliest_calls_are_folded_unless_they_matter() {
    let mut cause = failure(trace(1, (0..5).flat_map(call).collect()));
    cause.explanation.push("See step 7.".to_owned());
    let shown = rows(&BRIEF.failure("ex", "check", &cause));
    assert_eq!(shown[..2], ["check FAILED: stuck", "See step 7."]);
    assert_eq!(shown[4..7], ["1 calls put(0) ... returns (to step 5)", "6 calls put(1)", "7 :1 x"]);
    assert_eq!(shown.last().unwrap(), "25 returns");
    assert!(!render::failure("ex", "check", &cause).contains("..."));
}

#[test]
fn a_very_long_trace_keeps_its_marks_and_its_end() {
    let mut long = trace(2, (0..200).map(|at| step(at as usize % 2, Some(at), "x")).collect());
    long.steps[9].mark("waits from here");
    let shown = rows(&BRIEF.failure("ex", "check", &failure(long)));
    assert_eq!(shown[3..5], ["--- steps 1 to 9 are left out ---", "10* :9 x <- waits from here"]);
    assert!(shown.len() <= 30 && shown.last().unwrap() == "200 :199 x", "{shown:#?}");
}

#[test]
fn a_wrong_part_is_shown_before_one_that_is_not_written() {
    let check = |name, verdict| {
        CheckReport::new(name, 1, Err(Failure::new(verdict, name).explain(format!("Why {name}."))))
    };
    let checks = [("a", Verdict::Unimplemented), ("b", Verdict::Deadlock), ("c", Verdict::Panic)];
    let report = Report::new("ex", checks.map(|(name, verdict)| check(name, verdict)).to_vec());
    let brief = BRIEF.report(&report, "lib.rs");
    assert_eq!(rows(&brief)[4..9], ["b FAILED: b", "Why b.", "more: ask", "", "c FAILED: c"]);
    assert_eq!(render::report(&report, "lib.rs", false).matches("Why").count(), 3);
    assert!(BRIEF.failure_first().report(&report, "lib.rs").starts_with("b FAILED"));
}

#[test]
fn a_pass_sums_up_what_was_tried() {
    let coverage = [
        "2 threads × 1 round: exhaustive, 67 states",
        "26 programs of up to 5 visits: 23 exhaustive, among them all of up to 3",
        "up to 8 threads and 1281 visits, after up to 255 rounds: 244 runs sampled",
        "3 threads × 2 rounds: all schedules up to 2 preemptions, 6 sampled",
        "10 orders: 4 searched in part, 50 runs sampled",
        "3 real threads: 98531 rounds in all",
    ];
    let coverage = coverage.map(String::from).to_vec();
    let report =
        Report::new("ex", vec![CheckReport { coverage, ..CheckReport::new("a", 1, Ok(())) }]);
    let tried = "tried: 38 scenarios (30 exhaustively), 300 sampled runs, real hardware";
    assert_eq!(rows(&BRIEF.report(&report, "")), ["a 1/1 ok", "", tried, "ex: 1 of 1 points"]);
}

#[test]
fn only_a_plain_link_becomes_a_command() {
    let shown = |link: &str| {
        let cause = Failure { read: Some(link.into()), ..*Failure::new(Verdict::Panic, "") };
        rows(&render::failure("ex", "check", &cause)).pop().unwrap()
    };
    assert_eq!(shown("book/src/tas.md#the-idea"), "read: cargo grader read tas the-idea");
    assert_eq!(shown("book/src/a;b.md"), "read: book/src/a;b.md");
}
