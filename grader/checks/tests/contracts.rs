//! Generated programs against a small monitor with known faults, and mistakes of a check's author.

#[allow(dead_code, reason = "each test program uses a part of it")]
mod support;

use report::{CheckReport, Failure, Verdict};
use support::Fixture;

fn fixture(check: &str) -> Fixture {
    let mut fixture = Fixture::new(check);
    fixture.answer.set_file_name("monitor.rs");
    let manifest = fixture.folder.join("exercise.toml");
    let text = std::fs::read_to_string(&manifest).unwrap();
    std::fs::write(manifest, format!("allowance = 300_000\n{text}")).unwrap();
    fixture
}

fn grade(fixture: &Fixture, arguments: &[&str]) -> CheckReport {
    fixture.report(arguments).1.checks.pop().unwrap()
}

fn failure(check: &str) -> Failure {
    grade(&fixture(check), &[]).failure.expect("it fails")
}

#[test]
fn a_monitor_with_defensive_timeouts_passes_and_says_what_was_tried() {
    let report = grade(&fixture("right"), &[]);
    assert_eq!(report.verdict, Verdict::Pass, "{:?}", report.failure);
    assert!(report.coverage[0].contains("exhaustive"), "{:?}", report.coverage);
    assert!(report.coverage[1].starts_with("up to 8 threads"), "{:?}", report.coverage);
}

#[test]
fn a_timeout_hides_no_lost_wakeup_and_may_still_fire() {
    assert_eq!(failure("never_notifies").verdict, Verdict::Deadlock);
    assert_eq!(failure("trusts_timeouts").verdict, Verdict::MutualExclusion);
}

#[test]
fn a_fault_that_needs_a_crowd_is_shrunk_to_it_and_its_token_replays_alone() {
    let fixture = fixture("fourth_waiter");
    let found = grade(&fixture, &[]).failure.unwrap();
    assert!(found.explanation.last().unwrap().contains("5 threads, 5 visits in all"), "{found:?}");
    assert_eq!(grade(&fixture, &[]).failure.as_ref(), Some(&found));

    let token = found.replay.as_deref().unwrap();
    let replayed = grade(&fixture, &["--replay", token]).failure.unwrap();
    assert_eq!((replayed.verdict, replayed.trace), (found.verdict, found.trace));
    std::fs::write(fixture.folder.join("mended"), "").unwrap();
    assert_eq!(grade(&fixture, &["--replay", token]).verdict, Verdict::Pass);
}

#[test]
fn a_limit_that_only_the_answer_knows_is_reached() {
    assert_eq!(failure("ceiling").verdict, Verdict::Deadlock);
}

#[test]
fn a_token_that_names_no_program_is_refused() {
    let start = fixture("right").run(&["--step"]).stdout;
    let token = serde_json::from_str::<report::Position>(&start).unwrap().token;
    let marks = token.rsplit_once('-').unwrap().1;
    for run in ["0:99:a:", "0:s1.2", "0:2:z:", "0:s1.99999999.0.0.0"] {
        let refusal = fixture("right").run(&["--replay", &format!("1-{run}-{marks}")]);
        assert!(refusal.code == 2 && refusal.stderr.contains("does not fit"), "{run}");
    }
}

#[test]
fn an_authors_mistake_is_reported_as_the_authors_with_its_line() {
    for (check, code) in [
        ("fails_inside_step", "model::fail("),
        ("chooses_nothing", "model::choose(0)"),
        ("terms_panic", "self.0[0]"),
    ] {
        let mut lines = include_str!("fixture/contracts.rs").lines();
        let line = 1 + lines.position(|line| line.contains(code)).unwrap();
        let Failure { verdict, message, .. } = failure(check);
        assert_eq!(verdict, Verdict::GraderError, "{message}");
        assert!(message.starts_with("the fault is in the check"), "{message}");
        assert!(message.contains(&format!("contracts.rs:{line}:")), "{message}");
    }
}

#[test]
fn a_failed_assertion_in_a_check_still_fails_the_answer() {
    assert_eq!(failure("asserts").verdict, Verdict::Panic);
}

#[test]
fn written_plays_still_judge() {
    assert_eq!(grade(&fixture("play_right"), &[]).verdict, Verdict::Pass);
    assert_eq!(failure("play_wrong").message, "there is no permit");
}
