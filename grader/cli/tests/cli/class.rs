//! `export`, `bundle`, `grade` and `merge`.

mod batch;
mod deadline;
mod downloads;
mod finding;
#[cfg(unix)]
mod first_use;
mod formats;
mod publish;
#[cfg(target_os = "linux")]
mod sandbox;

use crate::fixture::{Fixture, Ran, sum};
use serde_json::Value;

const DOUBLE: &str = "pub fn double(n: i32) -> i32 { 2 * n }";

/// Sets `ex01_sum` for 10 points, with a hidden check that [`only_small`] fails.
const ASSIGNMENT: &str = r#"
version = 1
title = "Lab <1>"
seeds = [424242]

[[exercise]]
name = "sum"
points = { positive = 7, negative = 3 }
hidden.file = "large.rs"
hidden.checks = [{ name = "large", points = 5, after = ["negative"] }]
"#;
const HIDDEN: &str =
    r#"fn main() { harness::run("ex01_sum", &[("large", || ex01_sum::sum(900, 99) == 999)]); }"#;

fn only_small() -> String {
    sum("if a < 9 { a + b } else { 0 }")
}

impl Fixture {
    /// Writes `student`'s answer to `ex01_sum`, in a folder beside the workbook.
    fn hand_in(&self, student: &str, answer: impl AsRef<[u8]>) {
        self.write(format!("../{student}/exercises/ex01_sum/src/lib.rs"), answer);
    }

    fn set_assignment(&self) {
        self.write("course/lab.toml", ASSIGNMENT);
        self.write("course/large.rs", HIDDEN);
    }

    /// Runs the grader with the words of `line`.
    fn ask(&self, line: &str) -> Ran {
        self.run(&Vec::from_iter(line.split(' ')))
    }
}

impl Ran {
    #[track_caller]
    fn json(self, code: i32) -> Value {
        serde_json::from_str(&self.exits(code)).unwrap()
    }
}

/// A line for each submission: its name, its points, and the verdicts of its first exercise.
fn summary(gradebook: &Value) -> Vec<String> {
    let line = |row: &Value| {
        let checks = row["exercises"][0]["report"]["checks"].as_array().into_iter().flatten();
        let verdicts: Vec<_> = checks.map(|check| check["verdict"].as_str().unwrap()).collect();
        format!("{} {} {}", row["name"].as_str().unwrap(), row["points"], verdicts.join(","))
    };
    gradebook["submissions"].as_array().unwrap().iter().map(line).collect()
}

/// A line for each submission: its name, its points, its first file, and why to review it.
fn findings(gradebook: &Value) -> Vec<String> {
    let line = |row: &Value| {
        let review = row["review"].as_array().unwrap().iter().map(|why| why.as_str().unwrap());
        let file = row["exercises"][0]["file"].as_str().unwrap_or("none");
        let line = format!("{} {} {file}", row["name"].as_str().unwrap(), row["points"]);
        review.fold(line, |line, why| format!("{line} | {why}"))
    };
    gradebook["submissions"].as_array().unwrap().iter().map(line).collect()
}

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, contents) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut archive, contents).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
