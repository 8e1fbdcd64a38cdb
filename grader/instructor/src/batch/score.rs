//! From the verdicts of the test programs to an assignment's points.

use crate::assignment::Task;
use anyhow::{Context, Result, bail};
use grader::grading::RULES;
use report::{CheckReport, Failure, Report, Verdict};

/// One report of the checks of `task`, out of `found`. Only the verdicts are taken from those.
///
/// It is an error if a check says nothing about the answer, since that must not become a zero.
pub fn report(task: &Task, found: &[CheckReport]) -> Result<Report> {
    let find = |name: &str| found.iter().find(|check| check.name == name).cloned();
    let mut checks = Vec::from_iter(find(RULES));
    let keeps_rules = checks.iter().all(|rules| rules.verdict == Verdict::Pass);
    for spec in task.checks() {
        let name = &spec.name;
        let mut check = find(name).with_context(|| format!("`{name}` is not in the report"))?;
        let has_passed =
            |name: &&String| checks.iter().any(|c| c.name == **name && c.verdict == Verdict::Pass);
        match (check.verdict, spec.after.iter().find(|name| !has_passed(name))) {
            (Verdict::Skipped, None) if keeps_rules => {
                bail!("`{name}` cannot run on this machine: {}", message(&check))
            }
            (Verdict::Skipped | Verdict::CompileError, _) | (_, None) => {}
            // Hidden checks are another program, which knows nothing of the exercise's own.
            (_, Some(failed)) => {
                let reason = format!("runs once `{failed}` passes");
                check = CheckReport::new(name, 0, Err(Failure::new(Verdict::Skipped, reason)));
            }
        }
        check.max_points = spec.points;
        check.points = if check.verdict == Verdict::Pass { spec.points } else { 0 };
        checks.push(check);
    }
    if let Some(check) = checks.iter().find(|check| check.verdict == Verdict::GraderError) {
        bail!("the checker failed in `{}`: {}", check.name, message(check));
    }
    Ok(Report::new(task.name(), checks))
}

/// The report on `task` when there is nothing to run, because of `failure`.
pub fn refusal(task: &Task, failure: &Failure) -> Result<Report> {
    let mut exercise = task.exercise.clone();
    exercise.manifest.checks = task.checks().cloned().collect();
    report(task, &grader::grading::refusal(&exercise, failure).checks)
}

fn message(check: &CheckReport) -> &str {
    check.failure.as_ref().map_or("", |failure| &failure.message)
}
