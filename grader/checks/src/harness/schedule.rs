//! Which checks run, and when: side by side, and each counts only if its prerequisites pass.
//!
//! A core that would stand idle starts a check ahead of its prerequisites. If one of them fails,
//! the check is stopped and skipped, so the report does not depend on what ran when.

use super::progress::Progress;
use super::{Job, parent};
use crate::harness::context::Mode;
use report::{CheckReport, CheckSpec, Exercise};
use report::{Failure, Verdict};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc;

/// For each check, whether it is selected or a selected one needs it.
pub fn wanted(exercise: &Exercise, selects: impl Fn(&str) -> bool) -> Vec<bool> {
    let checks = &exercise.checks;
    let mut wanted = vec![false; checks.len()];
    for (index, check) in checks.iter().enumerate().rev() {
        let mut wanted_later = checks.iter().zip(&wanted).filter(|(_, is_wanted)| **is_wanted);
        let is_needed = wanted_later.any(|(later, _)| later.after.contains(&check.name));
        wanted[index] = is_needed || selects(&check.name);
    }
    wanted
}

enum Turn {
    Wait,
    Run,
    Skip(String),
}

/// Runs the `wanted` checks, and reports on all in the manifest's order.
pub fn run(job: &Job, wanted: &[bool], keeps_rules: bool) -> Vec<CheckReport> {
    let checks = &job.exercise.checks;
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let mut free = job.options.parallel.unwrap_or_else(cores).max(1);
    let starts_early = job.options.parallel.is_none();
    let mut reports: Vec<Option<CheckReport>> = vec![None; checks.len()];
    let mut results = reports.clone();
    let mut unstarted: Vec<usize> = (0..checks.len()).collect();
    let is_dropped = &Vec::from_iter(checks.iter().map(|_| AtomicBool::new(false)));
    let (finish, finished) = mpsc::channel();
    let (progress, mut running) = (Progress::new(job.options.report.is_none()), Vec::new());
    std::thread::scope(|scope| {
        loop {
            let mut due = Vec::new();
            // A prerequisite is listed before the checks that need it, so one pass settles all.
            for (index, check) in checks.iter().enumerate() {
                if reports[index].is_some() {
                    continue;
                }
                reports[index] = match turn(check, wanted[index], keeps_rules, &reports) {
                    Turn::Wait => None,
                    Turn::Run => {
                        due.push(index);
                        results[index].take()
                    }
                    Turn::Skip(reason) => {
                        is_dropped[index].store(true, Relaxed);
                        let skip = Err(Failure::new(Verdict::Skipped, reason));
                        Some(CheckReport::new(&check.name, check.points, skip))
                    }
                };
                reports[index].iter().for_each(|report| job.announce(report));
            }
            if reports.iter().all(Option::is_some) {
                break;
            }
            unstarted.retain(|&index| reports[index].is_none());
            while free > 0
                && let Some(place) = (unstarted.iter().position(|index| due.contains(index)))
                    .or((starts_early && !unstarted.is_empty()).then_some(0))
            {
                let (index, finish) = (unstarted.remove(place), finish.clone());
                free -= 1;
                running.push(checks[index].name.as_str());
                scope.spawn(move || {
                    let report = parent::run(job, index, &Mode::Grade, &is_dropped[index]).report;
                    let _ = finish.send((index, report));
                });
            }
            progress.show(&reports, &running);
            let (index, report) = finished.recv().expect("this thread holds a sender");
            results[index] = Some(report);
            free += 1;
            running.retain(|name| *name != checks[index].name);
        }
    });
    reports.into_iter().flatten().collect()
}

fn turn(
    check: &CheckSpec,
    is_wanted: bool,
    keeps_rules: bool,
    done: &[Option<CheckReport>],
) -> Turn {
    if !is_wanted {
        return Turn::Skip("left out by the filter".to_owned());
    }
    if !keeps_rules {
        return Turn::Skip("runs once the answer keeps the rules".to_owned());
    }
    // Taken in their listed order, so that the reason does not depend on which ends first.
    for name in &check.after {
        match done.iter().flatten().find(|report| report.name == *name) {
            None => return Turn::Wait,
            Some(report) if report.verdict == Verdict::Pass => {}
            Some(_) => return Turn::Skip(format!("runs once `{name}` passes")),
        }
    }
    Turn::Run
}
