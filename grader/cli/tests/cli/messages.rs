//! What learners are told of compile errors, of what they print, and in puzzles.

use crate::fixture::{ANSWER, Fixture, finish, sum};
use crate::peterson::{grader, run};

#[test]
fn a_changed_signature_is_named_before_the_compilers_errors() {
    let fixture = Fixture::new();
    fixture.write("try.rs", "\npub fn sum(a: i32) -> i32 { a }");
    let shown = fixture.run(&["check", "sum", "--answer", "try.rs"]).exits(1);
    let (advice, errors) = shown.split_once("error[").unwrap();
    assert!(advice.contains("Line 2 must be `pub fn sum(a: i32, b: i32) -> i32`"), "{shown}");
    assert!(!errors.contains("help:"), "{shown}");
}

#[test]
fn the_compilers_advice_to_take_mut_self_is_replaced() {
    let fixture = Fixture::new();
    let counter = "pub struct C(u32);\nimpl C { pub fn add(&self) { self.0 += 1; } }\n";
    fixture.write(ANSWER, sum("a + b") + counter);
    let ran = fixture.run(&["check", "sum"]).says(1, "Put what changes in an atomic");
    assert!(!ran.stdout.contains("consider changing"), "{}", ran.stdout);
}

#[test]
fn a_trace_holds_what_its_run_printed_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let answer = folder.path().join("prints.rs");
    let source = r#"
        use workbook::sync::atomic::{AtomicUsize, Ordering::SeqCst};
        pub struct Alternation(AtomicUsize);
        impl Alternation {
            pub fn new() -> Self { Self(AtomicUsize::new(0)) }
            pub fn lock(&self, me: usize) { println!("P{me} sees {}", self.0.load(SeqCst)); }
            pub fn unlock(&self, me: usize) { self.0.store(1 - me, SeqCst); }
        }
        pub fn keeps_p0_out() -> &'static str { "" }"#;
    std::fs::write(&answer, source).unwrap();
    let shown = run(&["check", "2", "--answer", answer.to_str().unwrap()]).exits(1);
    let rows = shown.lines().filter(|line| line.contains(" sees "));
    let rows = rows.map(|row| Vec::from_iter(row.split_whitespace()).join(" "));
    assert!(rows.eq(["2 prints: P0 sees 0", "5 prints: P1 sees 0"]), "{shown}");
}

#[test]
fn a_puzzles_rows_are_its_words_and_its_goal_is_a_success() {
    let step = |keys| finish(grader(&["step", "3", "3-0", "--solution"]), keys).exits(0);
    let shown = step("0 0 1 1");
    assert!(shown.contains("GOAL REACHED") && shown.contains("\"P0 P0 P1 P1\""), "{shown}");
    let last_row = shown.lines().rfind(|line| line.contains("and enters")).unwrap();
    assert!(last_row.starts_with("  4 ") && !shown.contains("FAILED"), "{shown}");
    assert!(!step("0 0 1").contains("GOAL"));
}

#[cfg(target_os = "linux")]
#[test]
fn the_watchers_first_screen_says_what_broke_and_s_opens_that_check() {
    use std::path::Path;
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().unwrap();
    let fixture = Fixture::new();
    // The fixture's checks stand in for the real ones, and hand in the report of a long failure.
    let wrong = "solutions/ex05_peterson/wrong/dekker.rs";
    let report = run(&["check", "5", "--answer", wrong, "--format", "json"]).exits(1);
    fixture.write("report.json", &report);
    let checks = r#"fn main() {
        let arguments = Vec::from_iter(std::env::args());
        let after = |flag| arguments.iter().skip_while(|word| *word != flag).nth(1);
        if let Some(token) = after("--step") {
            std::fs::write("../../stepped", token).unwrap();
            std::process::exit(2);
        }
        std::fs::copy("../../report.json", after("--report").unwrap()).unwrap();
    }"#;
    fixture.write("exercises/ex01_sum/tests/checks.rs", checks);
    let mut terminal = crate::terminal::Terminal::start(fixture.command(&["watch", "sum"]));
    terminal.shows("Save the file");
    let screen = terminal.shows("q quit");
    let kept = std::fs::read_to_string(root.join(wrong).with_extension("txt")).unwrap();
    let (reason, table) = kept.split_once("\n\n").unwrap();
    assert!(
        reason.lines().chain(table.lines().take(3)).all(|line| screen.contains(line)),
        "{screen}"
    );

    terminal.press("v\x1b[F").shows("runs sampled");
    terminal.press("s");
    let report: report::Report = serde_json::from_str(&report).unwrap();
    let stepped = || std::fs::read_to_string(fixture.root.join("stepped")).ok();
    let token = &report.first_failure().unwrap().1.replay;
    crate::terminal::eventually(
        || (stepped() == *token).then_some(()),
        || format!("{:?}", stepped()),
    );
}
