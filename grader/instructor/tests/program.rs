//! What needs no workbook. The other tests of these commands are in `grader/cli/tests`, and go
//! through `grader` as users do.

use serde_json::Value;
use std::process::Command;

fn output(program: &str, line: &str) -> String {
    let mut command = Command::new(program);
    let output = command.current_dir(env!("CARGO_MANIFEST_DIR")).args(line.split(' ')).output();
    let output = output.unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_learner_builds_none_of_its_libraries() {
    let line = "tree --offline --package grader --edges normal,build --prefix none";
    let built = output(env!("CARGO"), line);
    let has = |name: &str| built.lines().any(|line| line.split(' ').next() == Some(name));
    assert!(has("clap"));
    for name in ["instructor", "chrono", "csv", "flate2", "quick-xml", "tar", "yaml-rust2", "zip"] {
        assert!(!has(name), "{name}");
    }
}

/// Whether `new` has all that `old` has.
fn keeps(old: &Value, new: &Value) -> bool {
    match old {
        Value::Object(fields) => fields.iter().all(|(name, old)| keeps(old, &new[name])),
        Value::Array(items) => items.iter().enumerate().all(|(index, old)| keeps(old, &new[index])),
        _ => old == new,
    }
}

#[test]
fn results_of_the_first_release_open_whole() {
    let merge = |format| {
        let line = format!("merge tests/released/results.json --format {format}");
        output(env!("CARGO_BIN_EXE_grader-instructor"), &line)
    };
    let old = serde_json::from_str(include_str!("released/results.json")).unwrap();
    assert!(keeps(&old, &serde_json::from_str(&merge("json")).unwrap()));
    let csv = merge("csv");
    assert!(csv.starts_with("submission,status,max_points,points,ex01_sum,"), "{csv}");
    assert!(csv.contains("\nbob,graded,10,7,7,"), "{csv}");
}
