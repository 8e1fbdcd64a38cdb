//! The commands that need the real checker, on this repository's own `ex05_peterson`.

use crate::fixture::{Ran, command, finish};
use report::{Failure, Position, Verdict, render};
use std::path::Path;
use std::process::Command;

const REORDERED: &str = "solutions/ex05_peterson/wrong/release_acquire.rs";

pub fn grader(arguments: &[&str]) -> Command {
    command(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."), arguments)
}

pub fn run(arguments: &[&str]) -> Ran {
    finish(grader(arguments), "")
}

fn failure() -> Failure {
    let report = run(&["check", "5", "--answer", REORDERED, "--format", "json"]).report(1);
    let failure = report.checks.into_iter().find_map(|check| check.failure).unwrap();
    assert_eq!(failure.verdict, Verdict::MutualExclusion);
    failure
}

#[test]
fn a_failure_replays_until_it_is_mended() {
    let (found, folder) = (failure(), tempfile::tempdir().unwrap());
    let token = found.replay.unwrap();
    let page = folder.path().join("trace.html");
    let ran =
        run(&["replay", "5", &token, "--answer", REORDERED, "--html", page.to_str().unwrap()])
            .says(1, &format!("replay ex05_peterson {token} --answer {REORDERED}"));
    assert!(ran.stdout.contains(&render::trace(&found.trace.unwrap())), "{}", ran.stdout);
    let page = std::fs::read_to_string(page).unwrap();
    assert!(page.contains("flag[me].store(true, Release)") && page.contains("pub fn unlock"));
    assert!(!page.contains("src=") && !page.contains("href="));
    run(&["replay", "5", &token, "--solution"]).says(0, "no longer fails");
    run(&["replay", "5", "99-a", "--solution"]).says(2, "99-a");
}

#[test]
fn a_schedule_can_be_piped_in_and_undone() {
    let step = |keys| finish(grader(&["step", "5", "--solution"]), keys);
    let shown = step("0 1 1 u\n0").exits(0);
    let token = shown.split_whitespace().nth_back(1).unwrap();
    let json = run(&["step", "5", token, "--solution", "--format", "json"]).exits(0);
    let position: Position = serde_json::from_str(&json).unwrap();
    assert_eq!(Vec::from_iter(position.trace.steps.iter().map(|step| step.thread)), [0, 1, 0]);
    assert!(shown.contains("flag[1] = true"), "{shown}");
    step("7").says(2, "`7` cannot move now");
}

#[cfg(target_os = "linux")]
#[test]
fn a_failing_schedule_can_be_walked_and_left() {
    let command = grader(&["step", "5", &failure().replay.unwrap(), "--answer", REORDERED]);
    let mut terminal = crate::terminal::Terminal::start(command);
    terminal.shows("No thread has moved yet");
    terminal.press("\r").shows("memory: flag[");
    terminal.press(">").shows("FAILED (mutual-exclusion)");
    assert!(!terminal.press("u").shows("\n*").contains("FAILED"));
    terminal.press("<u").shows("nothing to undo");
    assert_eq!(terminal.press("q").exits(), Some(0));
    terminal.shows("again:");
}

#[test]
fn bench_measures_three_locks_at_three_levels() {
    let folder = tempfile::tempdir().unwrap();
    let plot = folder.path().join("plot.svg");
    let arguments = ["bench", "5", "--solution", "--millis=1", "--format=json", "--svg"];
    let json = run(&[&arguments[..], &[plot.to_str().unwrap()]].concat()).exits(0);
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    let rows = json["measurements"].as_array().unwrap();
    let names = Vec::from_iter(rows.iter().map(|row| row["lock"].as_str().unwrap()));
    assert_eq!(names, ["Peterson", "std::sync::Mutex", "parking_lot::Mutex"].repeat(3));
    assert!(rows.iter().all(|row| row["per_second"].as_f64() > Some(0.0)));
    assert!(rows.iter().all(|row| row["lost_updates"] == 0));
    assert_eq!(std::fs::read_to_string(plot).unwrap().matches(">Peterson<").count(), 3);
    run(&["bench", "5", "--solution", "--threads=3"]).says(2, "serves 2 threads");
}
