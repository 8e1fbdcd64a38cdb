//! What a learner is told of a changed signature or a forbidden type.

use std::path::Path;

const STUB: &str = "pub struct A;
    impl A { pub fn new(first: u32) -> Self { A } pub fn next(&self) -> u32 { 0 } fn own() {} }";

fn departure(from: &str, to: &str) -> Option<(String, bool)> {
    let found = syntax::departures(STUB, &STUB.replace(from, to)).into_iter().next()?;
    Some((found.advice, found.is_sure))
}

#[test]
fn each_departure_comes_with_the_stubs_signature() {
    for (from, to, advice, is_sure) in [
        ("&self", "&mut self", "Put what changes in an atomic", true),
        ("pub fn next", "fn next", "Line 2 must be `pub fn next(&self) -> u32`", true),
        ("first: u32", "", "`pub fn new(first: u32) -> Self`", true),
        ("-> u32", "-> u64", "`pub fn next(&self) -> u32`", false),
        ("next", "take", "Bring back `pub fn next(&self) -> u32` in `impl A`.", false),
    ] {
        let found = departure(from, to).unwrap();
        assert!(found.0.contains(advice) && found.1 == is_sure, "{found:?}");
    }
    assert_eq!([departure("first", "mut start"), departure("own", "other")], [None, None]);
}

#[test]
fn only_a_cell_that_threads_cannot_share_stops_the_build() {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("forewarnings");
    let folder = root.join("exercises/ex");
    let write = |path: &str, text: &str| {
        std::fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
        std::fs::write(root.join(path), text).unwrap();
    };
    write(
        "exercises/ex/exercise.toml",
        "version = 1\ntitle = ''\nchapter = ''\nhints = []\ncheck = []",
    );
    write("exercises/ex/stub.sha1", "ab\n");
    write(".grader/stubs/ab", STUB);
    let levels = |answer: &str| {
        write("exercises/ex/src/lib.rs", answer);
        Vec::from_iter(syntax::forewarnings(&folder).iter().map(|warning| warning.is_fatal))
    };
    assert_eq!(levels(&format!("use std::cell::Cell; {STUB}")), [true]);
    assert_eq!(levels(&format!("use std::sync::Mutex; {STUB}")), [false]);
    assert_eq!(levels(&STUB.replace("&self", "&mut self")), [false]);
    assert!(levels(STUB).is_empty() && levels("fn (").is_empty());
}

#[test]
fn an_exercise_on_loom_is_not_sent_to_workbook() {
    let rules = report::Rules { allow: vec!["loom".to_owned()], ..Default::default() };
    let advice = &syntax::check_rules("fn f() { unsafe {} }", &rules).unwrap_err().explanation[0];
    assert!(advice.contains("loom::cell::Cell") && !advice.contains("workbook"), "{advice}");
}
