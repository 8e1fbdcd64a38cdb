use super::{ASSIGNMENT, DOUBLE, only_small, summary};
use crate::fixture::{Fixture, sum};

#[test]
fn a_bad_answer_loses_only_its_own_points() {
    let workbook = Fixture::new();
    workbook.hand_in("bom", format!("\u{feff}{}", sum("a + b").replace('\n', "\r\n")));
    workbook.hand_in("broken", sum("a +"));
    workbook.hand_in("huge", sum("a + b") + &"\n".repeat(128 << 10));
    workbook.hand_in("partial", sum("a + b.abs()"));
    workbook
        .hand_in("utf16", Vec::from_iter(sum("a + b").encode_utf16().flat_map(u16::to_le_bytes)));
    workbook.hand_in("word", b"PK\x03\x04\0\xff");
    for student in ["bom", "broken", "huge", "missing", "partial", "utf16", "word"] {
        workbook.write(format!("../{student}/exercises/ex02_double/src/lib.rs"), DOUBLE);
    }
    let all = "grade ../utf16 ../word ../bom ../broken ../huge ../missing ../partial --format json";
    let ran = workbook.ask(all).says(0, "word: ex01_sum: exercises/ex01_sum/src/lib.rs is damaged");
    assert_eq!(
        summary(&ran.says(0, "larger than 128 KiB").json(0)),
        [
            "bom 3 pass,pass",
            "broken 1 compile-error,compile-error,compile-error",
            "huge 1 rule,skipped,skipped",
            "missing 1 unimplemented,unimplemented,unimplemented",
            "partial 2 pass,wrong-result",
            "utf16 3 pass,pass",
            "word 1 compile-error,compile-error,compile-error",
        ]
    );
}

#[test]
fn nothing_but_the_answer_is_taken_from_a_submission() {
    let workbook = Fixture::new();
    workbook.ask("export ../ann").exits(0);
    workbook.hand_in("ann", sum("a + b.abs()"));
    workbook.edit("../ann/exercises/ex01_sum/tests/checks.rs", "== -1", "!= -1");
    workbook.edit("../ann/exercises/ex01_sum/exercise.toml", "points = 1", "points = 50");
    workbook.write("../ann/exercises/ex01_sum/build.rs", "fn main() { panic!() }");
    workbook.write("../ann/.cargo/config.toml", "build.rustc = 'none'");
    let gradebook = workbook.ask("grade ../ann --exercises 1 --format json").json(0);
    assert_eq!(summary(&gradebook), ["ann 1 pass,wrong-result"]);
}

#[test]
fn uploads_are_found_and_namesakes_are_told_apart() {
    let workbook = Fixture::new();
    workbook.hand_in("a/lab/unpacked", sum("a + b"));
    workbook.write("../a/lab/__MACOSX/litter", "");
    workbook.write("../b/lab/lib.rs", sum("a + b"));
    workbook.write("../named/ex01_sum.rs", sum("a + b"));
    let ran = workbook.ask("grade ../a/lab/ ../b/lab ../named --exercises sum --format json");
    let passes = ["../a/lab", "../b/lab", "named"].map(|name| format!("{name} 2 pass,pass"));
    assert_eq!(summary(&ran.says(0, "answers: 3").json(0)), passes);

    workbook.ask("grade ../named ../named").says(2, "two submissions are called");
    workbook.ask("grade ../nobody").says(2, "cannot find ../nobody");
    workbook.ask("grade ../named/ex01_sum.rs").says(2, "is not a folder");
}

#[test]
fn an_answer_is_graded_once_until_the_checks_change() {
    let workbook = Fixture::new();
    workbook.hand_in("ann", sum("b + a"));
    workbook.hand_in("bob", sum("b + a"));
    workbook.hand_in("cy", sum("a - b"));
    let grade = |more: &str| workbook.ask(&format!("grade --exercises 1 ../ann ../bob{more}"));
    grade("").says(0, "answers: 2, new results: 1");
    grade(" ../cy").says(0, "answers: 3, new results: 1");
    grade(" --fresh").says(0, "new results: 1");
    grade(" --seed 5").says(0, "new results: 1");

    for path in grader::tree::files(&workbook.root.join("target/grader/results")) {
        std::fs::write(path, "{\"answer\":").unwrap();
    }
    grade("").says(0, "new results: 1");
    workbook.edit("exercises/ex01_sum/tests/checks.rs", "(2, 3) == 5", "(3, 3) == 6");
    grade("").says(0, "new results: 1");
    workbook.edit("harness/src/lib.rs", "the number is wrong", "wrong");
    grade("").says(0, "new results: 1");
}

#[test]
fn an_assignment_sets_points_and_hidden_checks() {
    let workbook = Fixture::new();
    workbook.set_assignment();
    workbook.hand_in("ann", sum("a + b"));
    workbook.hand_in("bob", only_small());
    workbook.hand_in("cy", sum("a + b.abs()"));
    let grade = "grade ../ann ../bob ../cy --assignment course/lab.toml --format json";
    assert_eq!(
        summary(&workbook.ask(grade).json(0)),
        [
            "ann 15 pass,pass,pass",
            "bob 10 pass,pass,wrong-result",
            "cy 7 pass,wrong-result,skipped"
        ]
    );

    // A fault in the instructor's own checks is nobody's zero.
    workbook.edit("course/large.rs", "== 999", "== 1000");
    assert_eq!(workbook.ask(grade).says(2, "how the reference answer fares").stdout, "");
    workbook.edit("course/large.rs", "::sum", "::total");
    std::fs::remove_dir_all(workbook.root.join("solutions")).unwrap();
    assert_eq!(workbook.ask(grade).says(2, "do not compile against the stub").stdout, "");
}

#[test]
fn a_bad_assignment_is_told_what_is_wrong() {
    let workbook = Fixture::new();
    workbook.set_assignment();
    for (from, to, message) in [
        ("version = 1", "", "must start with `version = 1`"),
        ("version = 1", "version = 2\nnew = 1", "format version 2"),
        ("seeds", "sedes", "unknown field `sedes`"),
        ("\"sum\"", "\"sun\"", "Did you mean `ex01_sum`?"),
        ("[[exercise]]", "[[exercise]]\nname = 1\n[[exercise]]", "sets ex01_sum twice"),
        ("positive = 7", "positve = 7", "It has: positive, negative"),
        ("positive = 7", "positive = 7.5", "whole numbers"),
        ("{ positive = 7, negative = 3 }", "1", "too few for its 2 checks"),
        ("\"large\"", "\"positive\"", "Rename the hidden one"),
        ("[\"negative\"]", "[\"other\"]", "no earlier check"),
        ("large.rs", "lost.rs", "cannot read course/lost.rs"),
    ] {
        workbook.write("course/lab.toml", ASSIGNMENT.replace(from, to));
        workbook.ask("grade . --assignment course/lab.toml").says(2, message);
    }
}

#[test]
fn shards_merge_into_the_whole_class_or_not_at_all() {
    let workbook = Fixture::new();
    for (student, body) in [("ann", "a + b"), ("bob", "a - b"), ("cy", "a + b")] {
        workbook.hand_in(student, sum(body));
    }
    let grade = |file: &str, more: &str| {
        let json = workbook.ask(&format!("grade --exercises 1 --format json ../cy {more}"));
        workbook.write(file, json.exits(0));
    };
    grade("whole", "../ann ../bob");
    grade("1", "../ann ../bob --shard 1/2");
    grade("2", "../bob ../ann --shard 2/2");
    assert_eq!(workbook.ask("merge 2 1 --format json").exits(0), workbook.read("whole"));

    workbook.ask("merge 1").says(2, "shard 2/2 is missing");
    workbook.ask("merge 1 2 2").says(2, "bob was graded twice");
    workbook.ask("merge Cargo.toml").says(2, "not the JSON that `grade` writes");
    grade("2", "../bob --shard 2/2");
    workbook.ask("merge 1 2").says(2, "divide different classes");
    grade("2", "../bob ../ann --shard 2/2 --seed 1");
    workbook.ask("merge 1 2").says(2, "different checks, seeds or points");
    workbook.ask("grade ../ann --shard 0/2").says(2, "I from 1 to N");
}

#[test]
fn a_fault_of_the_grader_is_no_score() {
    let workbook = Fixture::new();
    // This harness has a fault that only some answers bring out.
    let fault = r#"Ok(false) => ("grader-error", "out of order")"#;
    workbook.edit(
        "harness/src/lib.rs",
        r#"Ok(false) => ("wrong-result", "the number is wrong")"#,
        fault,
    );
    workbook.hand_in("ann", sum("a + b"));
    workbook.hand_in("bob", sum("a - b"));
    let grade = "grade ../ann ../bob --exercises 1 --format csv --out grades";
    let csv = workbook.ask(grade).says(2, "ex01_sum of bob is not graded").stdout;
    assert!(csv.contains("\nann,graded,2,2,2,") && csv.contains("\nbob,not graded,2,,,"), "{csv}");
    assert!(workbook.read("grades/junit.xml").contains(r#"failures="0" errors="1""#));
    let ran = workbook.ask("grade ../bob --exercises 1 --format gradescope");
    assert_eq!(ran.says(2, "new results: 1").stdout, "");

    workbook.edit("harness/src/lib.rs", "grader-error", "skipped");
    workbook.ask(grade).says(2, "`positive` cannot run on this machine");
}
