//! What a learner reads when an answer fails, for each kind of failure.

use crate::peterson::run;

fn failure_of(answer: &str) -> String {
    let answer = format!("solutions/ex05_peterson/wrong/{answer}.rs");
    let ran = run(&["check", "ex05_peterson", "--answer", &answer]);
    assert!(
        !ran.stderr.contains("panicked") && !ran.stderr.contains("backtrace"),
        "{}",
        ran.stderr
    );
    let shown = ran.exits(1);
    shown.split_once("\n\n").unwrap().1.to_owned()
}

macro_rules! snapshots {
    ($($answer:ident),*) => {$(
        #[test]
        fn $answer() {
            insta::assert_snapshot!(failure_of(stringify!($answer)));
        }
    )*};
}

snapshots!(
    release_acquire,
    relaxed_unlock,
    hyman,
    alternation,
    flags_only,
    polite,
    dekker,
    gives_up,
    out_of_bounds,
    test_and_set
);
