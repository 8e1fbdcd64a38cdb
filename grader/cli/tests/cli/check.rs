use crate::fixture::{ANSWER, Fixture, finish, sum};
use report::Verdict;

fn verdicts(fixture: &Fixture, answer: impl AsRef<[u8]>, code: i32) -> Vec<Verdict> {
    fixture.write("try.rs", answer);
    let arguments = ["check", "sum", "--answer", "try.rs", "--format", "json"];
    fixture.run(&arguments).report(code).checks.iter().map(|check| check.verdict).collect()
}

#[test]
fn grades_the_stub_the_solution_and_any_file_from_a_subfolder() {
    let fixture = Fixture::new();
    let stub = fixture.read(ANSWER);
    insta::assert_snapshot!("stub", fixture.run(&["check", "1"]).exits(1));
    fixture.run(&["check", "ex01", "--solution"]).says(0, "2 of 2 points");
    let mut below = fixture.command(&["check", "sum", "--answer", "wrong/unsigned.rs"]);
    below.current_dir(fixture.root.join("solutions/ex01_sum"));
    insta::assert_snapshot!("wrong", finish(below, "").exits(1));
    assert_eq!(fixture.read(ANSWER), stub);
    let left = fixture.root.join("target/grader").read_dir().unwrap().flatten();
    assert_eq!(left.filter(|entry| entry.path().is_dir()).count(), 0);
}

#[test]
fn an_answer_that_does_not_compile_scores_nothing_and_hinders_no_other() {
    let fixture = Fixture::new();
    fixture.write(ANSWER, sum("a +"));
    fixture.run(&["check", "sum", "--solution"]).exits(0);
    let ran = fixture.run(&["check", "sum"]).says(1, "--> exercises/ex01_sum/src/lib.rs:3:1");
    assert_eq!(ran.stdout.matches("expected expression").count(), 2, "{}", ran.stdout);

    assert_eq!(verdicts(&fixture, sum("true"), 1), [Verdict::CompileError; 3]);
    fixture.run(&["check", "sum", "--answer", "try.rs"]).says(1, "--> try.rs:2:5");
    fixture.write(ANSWER, "pub fn sum(a: i32) -> i32 { a }");
    let ran = fixture.run(&["check", "sum"]).says(1, "the checks cannot call it");
    assert!(!ran.stdout.contains("scratch"), "{}", ran.stdout);
}

#[test]
fn an_answer_cannot_reach_the_checks_or_read_files() {
    let fixture = Fixture::new();
    fixture.edit(
        "exercises/ex01_sum/exercise.toml",
        "[read]",
        "[rules]\nallow=['harness']\n[read]",
    );
    let calls_harness = sum(r#"harness::run("", &[]); a + b"#);
    assert_eq!(verdicts(&fixture, calls_harness, 1)[0], Verdict::CompileError);

    fixture.write("secret", "the secret");
    let leak = format!("compile_error!(include_str!({:?}));\n", fixture.root.join("secret"));
    assert_eq!(verdicts(&fixture, &leak, 1), [Verdict::Rule, Verdict::Skipped, Verdict::Skipped]);
    fixture.write(ANSWER, leak + "fn f() { let x = 1 let y = 2; }");
    assert!(!fixture.run(&["check", "sum"]).exits(1).contains("the secret"));
}

#[test]
fn deep_nesting_does_not_bring_the_grader_down() {
    let nested = sum(&format!("{}a{}", "(".repeat(50_000), ")".repeat(50_000)));
    assert!(!verdicts(&Fixture::new(), nested, 1).contains(&Verdict::Pass));
}

#[test]
fn overflow_is_checked_as_under_cargo_test() {
    let wraps_to_the_sum = sum("std::hint::black_box(a + i32::MAX) + b - i32::MAX");
    assert!(!verdicts(&Fixture::new(), wraps_to_the_sum, 1).contains(&Verdict::Pass));
}

#[cfg(unix)]
#[test]
fn compiling_has_a_time_limit() {
    let fixture = Fixture::new();
    fixture.write("try.rs", "#![allow(long_running_const_eval)]\npub const N: u8 = loop {};");
    let mut command = fixture.command(&["check", "sum", "--answer", "try.rs"]);
    command.env("GRADER_COMPILE_SECONDS", "1");
    finish(command, "").says(1, "compiling the answer ran out of time");
}

#[test]
fn cargo_is_asked_again_only_when_the_checker_changes() {
    let fixture = Fixture::new();
    fixture.run(&["check", "sum"]).exits(1);
    fixture.write(ANSWER, sum("a + b"));
    let without_cargo = || {
        let mut command = fixture.command(&["check", "sum"]);
        command.env("CARGO", fixture.root.join("absent"));
        finish(command, "")
    };
    without_cargo().exits(0);
    fixture.edit("harness/src/lib.rs", "pub fn run", "pub fn run?");
    without_cargo().says(2, "cannot start");
    fixture.write(ANSWER, sum("true"));
    fixture.run(&["check", "sum"]).says(2, "cargo cannot build the checker");
}

#[test]
fn files_saved_on_windows_grade_the_same_or_are_named() {
    let fixture = Fixture::new();
    let windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let manifest = "exercises/ex01_sum/exercise.toml";
    fixture.write(manifest, windows(&fixture.read(manifest)));
    assert_eq!(verdicts(&fixture, windows(&sum("a + b")), 0), [Verdict::Pass; 2]);
    let utf16 =
        windows(&sum("a + b")).encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    fixture.write(ANSWER, &utf16);
    fixture.run(&["check", "sum"]).exits(0);
    fixture.write(ANSWER, [b"// \xc9l\xe8ve\r", sum("a + b").as_bytes()].concat());
    fixture.run(&["check", "sum"]).exits(0);
    fixture.write(ANSWER, &utf16[..9]);
    fixture.run(&["check", "sum"]).says(2, "lib.rs is damaged");
}

#[test]
fn what_cannot_be_graded_exits_2_with_the_remedy() {
    let fixture = Fixture::new();
    fixture.run(&["check", "duble"]).says(2, "Did you mean `ex02_double`?");
    fixture.run(&["check", "2", "--solution"]).says(2, "without a solution");
    fixture.run(&["check", "2", "--answer", "absent.rs"]).says(2, "cannot read absent.rs");
    fixture.run(&["replay", "2", "nonsense"]).says(2, "is not a replay token");
    let mut outside = fixture.command(&["check", "1"]);
    outside.current_dir(fixture.root.parent().unwrap());
    finish(outside, "").says(2, "is not inside a workbook");
}

#[test]
fn checks_that_do_not_compile_are_the_authors_fault() {
    let fixture = Fixture::new();
    let checks = "exercises/ex01_sum/tests/checks.rs";
    fixture.write(checks, format!("const WRONG: u8 = true;\n{}", fixture.read(checks)));
    fixture.write(ANSWER, sum("a + b"));
    let ran = fixture.run(&["check", "sum"]).says(2, "the fault is in the checks of ex01_sum");
    ran.says(2, "--> exercises/ex01_sum/tests/checks.rs:1:19");
}
