//! The harness as a learner, cargo and the `grader` program meet it.

mod support;

use insta::assert_snapshot;
use report::Verdict;
use support::Fixture;

/// The verdict and message of the only check.
fn ending(check: &str) -> (Verdict, String) {
    let (run, report) = Fixture::new(check).report(&[]);
    assert_eq!((run.code, report.passed, report.points), (1, false, 0));
    let failure = report.checks[1].failure.clone().unwrap();
    (failure.verdict, failure.message)
}

#[test]
fn a_pass_shows_what_was_covered_and_what_was_skipped() {
    let run = Fixture::new("passes cannot_run prints_a_lot sees_no_settings").run(&[]);
    assert_eq!(run.code, 0);
    assert_snapshot!(run.stdout);
}

#[test]
fn failures_follow_in_the_manifests_order() {
    let run = Fixture::new("panics fails passes<fails exits recurses also_passes").run(&[]);
    assert_eq!((run.code, run.stderr.as_str()), (1, ""));
    assert!(run.stdout.lines().all(|line| line.chars().count() <= 80));
    assert_snapshot!(run.stdout);
}

#[test]
fn verbose_shows_every_scenario_and_every_failure() {
    let run = Fixture::new("passes panics fails").run(&["--verbose"]);
    for text in
        ["2 rounds: exhaustive", "look:   answer.rs:10", "3-3fa9", "| turn is \u{fffd}[31m1"]
    {
        assert!(run.stdout.contains(text), "no `{text}` in {}", run.stdout);
    }
}

#[test]
fn a_stub_says_once_where_to_start() {
    let run = Fixture::new("stub stub_on_a_thread stub_with_guard passes<stub").run(&[]);
    assert_eq!(run.code, 1);
    assert_snapshot!(run.stdout);
}

#[test]
fn a_broken_rule_skips_every_check() {
    let mut fixture = Fixture::new("passes also_passes");
    fixture.answer = fixture.folder.join("lib.rs");
    std::fs::write(&fixture.answer, "\u{feff}\r\nuse std::sync::atomic::AtomicBool;\r\n").unwrap();
    let run = fixture.run(&[]);
    assert_eq!(run.code, 1);
    assert_snapshot!(run.stdout.replace('\\', "/"));
}

#[test]
fn ending_the_process_is_a_crash() {
    let cases = [("aborts", "aborted"), ("forges", "exit(0)"), ("asks_too_much", "out of memory")];
    for (check, words) in cases {
        let (verdict, message) = ending(check);
        assert!(verdict == Verdict::Crash && message.contains(words), "{check}: {message}");
    }
}

#[test]
#[cfg(all(target_os = "linux", not(feature = "portable")))]
fn endless_allocation_is_a_crash() {
    assert_eq!(ending("hoards"), (Verdict::Crash, "the answer ran out of memory".to_owned()));
}

#[test]
fn endless_printing_is_a_timeout_with_the_start_of_the_output() {
    let check = &Fixture::new("prints_for_ever").report(&[]).1.checks[1];
    assert_eq!((check.verdict, check.output.len()), (Verdict::Timeout, 2048));
    assert!(check.output.starts_with("waiting 0\nwaiting 1\n"));
}

#[test]
#[cfg(all(target_os = "linux", not(feature = "portable")))]
fn nothing_outlives_a_killed_harness() {
    Fixture::new("lingers").assert_nothing_outlives_the_harness();
}

#[test]
fn a_report_comes_with_one_line_for_each_check() {
    let (run, report) = Fixture::new("passes fails<passes also_passes<fails").report(&[]);
    assert_eq!(
        run.stdout,
        "rules pass\npasses pass\nfails mutual-exclusion\nalso_passes skipped\n"
    );
    assert_eq!((report.exercise.as_str(), report.points, report.max_points), ("ex00_lock", 10, 30));
}

#[test]
fn a_check_that_starts_early_counts_only_if_its_prerequisites_pass() {
    for arguments in [&[][..], &["--test-threads=4"]] {
        let (_, report) = Fixture::new("fails passes<fails exits<passes").report(arguments);
        let verdicts = Vec::from_iter(report.checks[2..].iter().map(|check| check.verdict));
        assert_eq!((verdicts, report.points), (vec![Verdict::Skipped; 2], 0));
    }
}

#[test]
fn only_skipped_checks_are_no_pass() {
    assert_eq!(ending("cannot_run").0, Verdict::Skipped);
}

#[test]
fn a_filter_runs_prerequisites_and_never_passes_the_exercise() {
    let (run, report) = Fixture::new("passes fails also_passes<passes").report(&["also"]);
    let verdicts: Vec<_> = report.checks.iter().map(|check| check.verdict.name()).collect();
    assert_eq!(verdicts, ["pass", "pass", "skipped", "pass"]);
    assert_eq!((run.code, report.passed), (0, false));
}

#[test]
fn the_flags_of_cargo_and_nextest_are_understood() {
    let fixture = Fixture::new("passes also_passes fails");
    let listed = fixture.run(&["--list", "--format", "terse", "--skip", "fails"]).stdout;
    assert_eq!(listed, "rules: test\npasses: test\nalso_passes: test\n");
    assert_eq!(fixture.run(&["--list", "--format", "terse", "--ignored"]).stdout, "");
    let run = fixture.run(&["--exact", "passes", "--nocapture", "-q", "--test-threads=1"]);
    assert!(run.stdout.contains("ok. 2 passed; 0 failed; 0 skipped; 2 filtered out"));
    assert!(fixture.run(&["--color", "always"]).stdout.contains("\x1b[32mok"));
}

/// The token of the last check's failure.
fn token(fixture: &Fixture) -> String {
    fixture.report(&[]).1.checks.pop().unwrap().failure.unwrap().replay.unwrap()
}

#[test]
fn a_replay_reports_on_the_one_check() {
    let fixture = Fixture::new("passes fails<passes");
    let token = token(&fixture);
    let (run, report) = fixture.report(&["--replay", &token]);
    assert_eq!((run.code, report.checks.len()), (1, 1));
    assert_eq!(report.checks[0].failure.as_ref().unwrap().replay, Some(token));
}

#[test]
fn a_token_fits_only_its_own_check_and_program() {
    let fixture = Fixture::new("collides");
    let token = token(&fixture);
    assert_eq!(fixture.run(&["--replay", &token]).code, 1);
    let unmarked = token.rsplit_once('-').unwrap().0;
    let altered = token.replacen("1-0", "1-0b", 1);
    // A hidden check is the first of a program of its own, as this one is.
    let other = Fixture::new("explores");
    for (fixture, token, reason) in [
        (&other, token.as_str(), "belongs to another check"),
        (&fixture, unmarked, "older release"),
        (&fixture, &altered, "does not fit its program"),
    ] {
        for action in ["--replay", "--step"] {
            let run = fixture.run(&[action, token]);
            let said = run.stderr.replace('\n', " ");
            assert!(run.code == 2 && said.contains(reason), "{action} {token}: {said}");
        }
    }
    let changed = fixture.command().env("FIXTURE_NAME", "new").args(["--replay", &token]).output();
    assert!(String::from_utf8(changed.unwrap().stderr).unwrap().contains("does not fit"));
}

#[test]
#[cfg(unix)]
fn a_result_that_is_written_to_the_channel_does_not_count() {
    let message = "the answer wrote to its check's own channel".to_owned();
    assert_eq!(ending("forges_on_the_channel"), (Verdict::Rule, message));
}

/// The fixture's package stands for an exercise, and `echo` for cargo.
#[test]
#[cfg(unix)]
fn a_program_from_another_copy_is_built_again_and_gives_no_verdict() {
    let fixture = Fixture::new("passes");
    let copy = fixture.folder.join("checks");
    let answer = copy.join("src/lib.rs");
    std::fs::create_dir_all(copy.join("src")).unwrap();
    std::fs::File::create(&answer).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    let mut program = std::process::Command::new(env!("CARGO_BIN_EXE_harness-fixture"));
    program.env("CARGO_MANIFEST_DIR", &copy).env("CARGO", "echo").arg("passes");
    let asked = String::from_utf8(program.output().unwrap().stdout).unwrap();
    assert!(asked.starts_with("test ") && asked.ends_with(" -- passes\n"), "{asked}");
    assert!(answer.metadata().unwrap().modified().unwrap() > std::time::UNIX_EPOCH);
}

#[test]
fn stepping_starts_in_the_first_check_with_a_scenario_and_follows_its_tokens() {
    let fixture = Fixture::new("passes explores");
    let position = |arguments: &[&str]| -> report::Position {
        serde_json::from_str(&fixture.run(arguments).stdout).unwrap()
    };
    let start = position(&["--step"]);
    assert!(start.token.starts_with("2-"), "{}", start.token);
    assert_eq!(position(&["--step", "2-0"]).token, start.token);
    let next = position(&["--step", &start.threads[1].turns[0].token]);
    assert_eq!((next.previous, next.trace.steps[0].thread), (Some(start.token), 1));
    assert_eq!(fixture.run(&["--replay", &next.token]).code, 0);
}

#[test]
fn what_cannot_be_graded_exits_with_2_and_the_cause() {
    let cases: &[(&str, &[&str], &str)] = &[
        ("passes", &["nothing"], "matches no check"),
        ("passes", &["--frobnicate"], "no option `--frobnicate`"),
        ("passes", &["--seed", "x"], "whole number"),
        ("passes", &["--report"], "needs a value"),
        ("passes", &["--answer", "missing.rs"], "cannot read missing.rs"),
        ("passes", &["--replay", "a"], "no token"),
        ("passes", &["--replay", "0-a"], "no token"),
        ("explores", &["--replay", "1-0"], "which check it belongs to"),
        ("explores", &["--step", "1-1"], "no token"),
        ("explores", &["--step", "2-0"], "no token"),
        ("passes", &["--step"], "no scenario"),
        ("stub", &["--step"], "not implemented yet"),
        ("breaks", &[], "out of order"),
        ("unknown", &[], "lists the check `unknown`"),
    ];
    for (check, arguments, cause) in cases {
        let run = Fixture::new(check).run(arguments);
        assert!(run.code == 2 && run.stderr.contains(cause), "{arguments:?}: {}", run.stderr);
    }
    let mut fixture = Fixture::new("passes");
    fixture.names += " fails";
    assert!(fixture.run(&[]).stderr.contains("registers the check `fails`"));
}
