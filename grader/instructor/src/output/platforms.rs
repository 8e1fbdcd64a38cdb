//! One submission's results, as each grading platform takes them.

use super::{details, inert, one_line};
use crate::gradebook::{Gradebook, Row};
use anyhow::{Context, Result};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use grader::grading::RULES;
use grader::ui;
use report::{CheckReport, Verdict};
use serde_json::{Value, json};

/// Each check with its exercise's name. Keeping the rules earns nothing, and is not worth a line.
fn checks(row: &Row) -> impl Iterator<Item = (&str, &CheckReport)> {
    let all = row.reports().flat_map(|r| r.checks.iter().map(|check| (&*r.exercise, check)));
    all.filter(|(_, check)| check.name != RULES || check.verdict != Verdict::Pass)
}

fn label(exercise: &str, check: &CheckReport) -> String {
    one_line(&format!("{exercise}: {}", check.name))
}

/// Lines for `$GITHUB_ENV`: each runner's results, and the runners in `GRADER_RUNNERS`.
///
/// Every check is a runner of its own, since the reporter's table weighs a runner's tests alike.
pub fn classroom(row: &Row) -> String {
    let (mut out, mut runners) = (String::new(), Vec::new());
    for (exercise, check) in checks(row) {
        let number = exercise.split('_').next().unwrap_or(exercise);
        let mut runner = (format!("{number}_{}", check.name).to_ascii_lowercase())
            .replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        while runners.contains(&runner) {
            runner.push('_');
        }
        let status = if check.verdict == Verdict::Pass { "pass" } else { "fail" };
        // The reporter prints the name, and no message of a test that merely failed.
        let reason = check.failure.iter().map(|f| format!(": {}", ui::shorten(&f.message, 200)));
        let results = json!({
            "version": 1,
            "status": status,
            "max_score": check.max_points,
            "tests": [{
                "name": inert(&(label(exercise, check) + &reason.collect::<String>())),
                "status": status,
                "score": check.points,
                "line_no": check.failure.as_ref().and_then(|failure| failure.line).unwrap_or(0),
            }],
        });
        out += &variable(&runner, &results);
        runners.push(runner);
    }
    let notice = |text: String| json!({ "name": text, "status": "fail", "score": 0, "line_no": 0 });
    let tests = Vec::from_iter(notices(row).map(notice));
    if !tests.is_empty() {
        let results = json!({ "version": 1, "status": "fail", "max_score": 0, "tests": tests });
        out += &variable("review", &results);
        runners.push("review".to_owned());
    }
    out + &format!("GRADER_RUNNERS={}\n", runners.join(","))
}

fn variable(runner: &str, results: &Value) -> String {
    format!("{}_RESULTS={}\n", runner.to_ascii_uppercase(), STANDARD.encode(results.to_string()))
}

/// The reasons for review as names of tests, for formats that have no other place for them.
fn notices(row: &Row) -> impl Iterator<Item = String> {
    row.notices().map(|reason| inert(&ui::shorten(&format!("review: {reason}"), 400)))
}

pub fn classroom50(row: &Row) -> Result<Value> {
    let variable = |name| {
        std::env::var(name).with_context(|| {
            format!("{name} is not set. This format is for Classroom 50's runner, which sets it")
        })
    };
    let tests = checks(row).map(|(exercise, check)| {
        json!({
            "test-name": label(exercise, check),
            "passed": check.verdict == Verdict::Pass,
            "score": check.points,
            "max-score": check.max_points,
        })
    });
    let notice = |text| json!({ "test-name": text, "passed": false, "score": 0, "max-score": 0 });
    let tests = tests.chain(notices(row).map(notice));
    Ok(json!({
        "schema": "classroom50/result/v1",
        "classroom": variable("CLASSROOM")?,
        "assignment": variable("ASSIGNMENT")?,
        "submission": variable("SUBMISSION_TAG")?,
        "commit": variable("COMMIT_URL")?,
        "release": variable("RELEASE_URL")?,
        "review": variable("REVIEW_URL")?,
        "score": row.points,
        "max-score": row.reports().map(|report| report.max_points).sum::<u32>(),
        "tests": Vec::from_iter(tests),
    }))
}

/// Hidden checks show once the grades are published. Gaps in the sandbox never show to students.
pub fn gradescope(gradebook: &Gradebook, row: &Row) -> Value {
    let tests = checks(row).map(|(exercise, check)| {
        let is_hidden = (gradebook.exercises.iter())
            .any(|column| column.name == exercise && column.hidden_checks.contains(&check.name));
        json!({
            "name": label(exercise, check),
            "status": if check.verdict == Verdict::Pass { "passed" } else { "failed" },
            "score": check.points,
            "max_score": check.max_points,
            "output": details(exercise, check),
            "output_format": "text",
            "visibility": if is_hidden { "after_published" } else { "visible" },
        })
    });
    let files = row.files().map(|line| format!("graded for {line}"));
    let mut results = json!({
        "output": inert(&Vec::from_iter(notices(row).chain(files)).join("\n")),
        "output_format": "text",
        "tests": Vec::from_iter(tests),
        "extra_data": { "sandbox_gaps": gradebook.sandbox_gaps, "review": row.review },
    });
    // Without it, Gradescope adds up the tests.
    if row.points != Some(row.reports().map(|report| report.points).sum()) {
        results["score"] = json!(row.points);
    }
    results
}
