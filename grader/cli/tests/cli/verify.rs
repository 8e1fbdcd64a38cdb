use crate::fixture::{ANSWER, Fixture, sum};

#[test]
fn a_sound_exercise_passes() {
    let ran = Fixture::new().run(&["verify", "sum", "--verbose"]).says(0, "6 passed, 0 failed");
    ran.says(0, "solutions/ex01_sum/wrong/unsigned.rs 1/2 cpu");
}

#[test]
fn every_kind_of_unexpected_verdict_is_reported() {
    let fixture = Fixture::new();
    let write =
        |name: &str, text: String| fixture.write(format!("solutions/ex01_sum/{name}"), text);
    let expecting = |line: &str, body| format!("//! expect: {line}\n{}", sum(body));
    write("lib.rs", sum("let unused = 1; a + b"));
    write("right/iterator.rs", sum("a * b"));
    write("wrong/difference.rs", expecting("wrong-result, 0 points", "a + b.abs()"));
    write("wrong/unsigned.rs", expecting("wrong-result in positive", "a + b.abs()"));
    write("wrong/broken.rs", expecting("compile-error", "a +"));
    write("wrong/unlabelled.rs", sum("0"));
    write("wrong/misspelt.rs", expecting("dedlock", "0"));
    write("wrong/no_such_check.rs", expecting("deadlock in zero", "0"));
    fixture.write("book/src/sum.md", "# Sums");
    (fixture.run(&["verify", "sum"]))
        .says(1, "It must compile without warnings.")
        .says(1, "It must pass.")
        .says(1, "It must score 0, and scored 1.")
        .says(1, "It did not get `wrong-result` in `positive`.")
        .says(1, "Its first line must be")
        .says(1, "It expects `dedlock`")
        .says(1, "It names the check `zero`")
        .says(1, "No wrong answer fails `positive`.")
        .says(1, "book/src/sum.md has no anchor `signs`.")
        .says(1, "2 passed, 8 failed");
}

#[test]
fn an_unfinished_exercise_is_told_what_it_lacks() {
    insta::assert_snapshot!(Fixture::new().run(&["verify", "double"]).exits(1));
}

#[test]
fn an_answer_is_never_recorded_as_the_stub() {
    let fixture = Fixture::new();
    fixture.write(ANSWER, sum("a + b"));
    fixture.run(&["verify", "sum", "--record-stub"]).says(1, "This file has been edited");
    fixture.write(ANSWER, sum(r#"todo!("{a} plus {b}")"#));
    fixture.run(&["verify", "sum", "--record-stub"]).exits(0);
    fixture.run(&["verify", "sum"]).exits(0);
}

#[test]
fn lint_covers_the_answers() {
    let has = |tool| std::process::Command::new(tool).arg("-V").output();
    let fixture = Fixture::new();
    fixture.write("solutions/ex01_sum/lib.rs", sum("return a+b;"));
    let ran = fixture.run(&["verify", "sum", "--lint-only"]);
    if ["rustfmt", "clippy-driver"]
        .map(has)
        .into_iter()
        .all(|o| o.is_ok_and(|o| o.status.success()))
    {
        ran.says(1, "Format it").says(1, "needless_return").says(1, "3 passed, 1 failed");
    } else {
        ran.says(1, "0 passed, 4 failed");
    }
}

#[test]
fn a_quick_run_leaves_out_the_other_right_answers() {
    let fixture = Fixture::new();
    fixture.write("solutions/ex01_sum/right/iterator.rs", sum("a - b"));
    fixture.run(&["verify", "sum", "--quick"]).says(0, "5 passed, 0 failed");
    fixture.run(&["verify", "sum"]).says(1, "failed: solutions/ex01_sum/right/iterator.rs");
}

#[test]
fn a_kept_failure_must_read_the_same_and_reports_can_be_saved() {
    let fixture = Fixture::new();
    let kept = "solutions/ex01_sum/wrong/unsigned.txt";
    fixture.write(kept, "");
    fixture.run(&["verify", "sum", "--quick"]).says(1, "no longer reads as in the .txt file");
    fixture.run(&["verify", "sum", "--record-failures"]).says(0, "1 passed, 0 failed");
    assert!(fixture.read(kept).starts_with("negative FAILED"));
    fixture.run(&["verify", "sum", "--save-reports", "saved"]).exits(0);
    let saved = fixture.read("saved/ex01_sum/wrong/unsigned.json");
    assert_eq!(serde_json::from_str::<report::Report>(&saved).unwrap().points, 1);
}
