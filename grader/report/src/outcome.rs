//! The result of grading one answer.

use crate::{Failure, Verdict};
use serde::{Deserialize, Serialize};

/// The version of the report format.
pub const FORMAT_VERSION: u32 = 1;

/// The result of one check.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct CheckReport {
    /// The check's name in the manifest.
    pub name: String,
    /// How it ended.
    pub verdict: Verdict,
    /// Points earned: all or none.
    pub points: u32,
    /// Points on offer.
    pub max_points: u32,
    /// What was tried, such as `2 threads × 2 rounds: exhaustive, 812 states`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub coverage: Vec<String>,
    /// Things worth seeing that are not failures, shown as they are.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// Present unless the verdict is `pass`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub failure: Option<Failure>,
    /// The start of what the answer printed.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub output: String,
}

impl CheckReport {
    /// The report of a check worth `max_points` that ended with `result`.
    pub fn new(name: &str, max_points: u32, result: Result<(), Box<Failure>>) -> Self {
        let failure = result.err().map(|failure| *failure);
        CheckReport {
            name: name.to_owned(),
            verdict: failure.as_ref().map_or(Verdict::Pass, |f| f.verdict),
            points: if failure.is_none() { max_points } else { 0 },
            max_points,
            coverage: Vec::new(),
            notes: Vec::new(),
            failure,
            output: String::new(),
        }
    }
}

/// The results of all of an exercise's checks on one answer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Report {
    /// See [`FORMAT_VERSION`].
    pub version: u32,
    /// The exercise's crate name.
    pub exercise: String,
    /// Whether some check passed and every other one passed or cannot run on this system.
    pub passed: bool,
    /// Points earned.
    pub points: u32,
    /// Points on offer.
    pub max_points: u32,
    /// The checks, in the order they are listed.
    pub checks: Vec<CheckReport>,
}

impl Report {
    /// Sums up `checks`.
    pub fn new(exercise: &str, checks: Vec<CheckReport>) -> Self {
        let passed = checks.iter().any(|check| check.verdict == Verdict::Pass)
            && (checks.iter())
                .all(|check| matches!(check.verdict, Verdict::Pass | Verdict::Skipped));
        Report {
            version: FORMAT_VERSION,
            exercise: exercise.to_owned(),
            passed,
            points: checks.iter().map(|check| check.points).sum(),
            max_points: checks.iter().map(|check| check.max_points).sum(),
            checks,
        }
    }

    /// The failure to show first. A learner who has written one part wants to hear of that, and not
    /// of the parts to come.
    pub fn first_failure(&self) -> Option<(&CheckReport, &Failure)> {
        let failures =
            self.checks.iter().filter_map(|check| Some((check, check.failure.as_ref()?)));
        let failures = failures.filter(|(_, failure)| failure.verdict != Verdict::Skipped);
        failures.min_by_key(|(_, failure)| failure.verdict == Verdict::Unimplemented)
    }

    /// Whether the checker itself failed, so that the points mean nothing.
    pub fn has_grader_error(&self) -> bool {
        self.checks.iter().any(|check| check.verdict == Verdict::GraderError)
    }
}
