//! The same spin locks under this checker, plain loom, plain shuttle and a stress test.

use crate::answers;
use anyhow::Result;
use grader::answer::Answer;
use grader::build::Builder;
use grader::files::{self, Scratch};
use grader::process::{self, Limit};
use grader::workbook::Exercise;
use grader::{grading, parallel};
use std::process::Command;
use std::time::Duration;

const EXERCISES: [&str; 5] = ["dekker", "peterson", "bakery", "tas", "bounded_waiting"];
/// Faults that any of the tools could be asked to find. Fairness and rules would be unfair to them.
const FAULTS: [&str; 4] = ["mutual-exclusion", "data-race", "deadlock", "livelock"];
const TIME_LIMIT: Duration = Duration::from_secs(6);

/// A title, the crate that supplies the atomics, and an exercise that depends on that crate.
const RIVALS: [(&str, &str, &str); 3] = [
    ("loom, 3 preemptions", "loom", "ex35_loom"),
    ("shuttle, 10,000 random schedules", "shuttle", "ex36_shuttle"),
    ("real threads, 100,000 rounds", "std", "ex05_peterson"),
];

#[derive(Clone, Copy, PartialEq)]
enum Said {
    Passes,
    Fails,
    OutOfTime,
    DoesNotCompile,
}

struct Case<'a> {
    exercise: &'a Exercise,
    answer: Answer,
    is_right: bool,
}

pub fn run(builder: &Builder) -> Result<()> {
    let workbook = &builder.workbook;
    let exercises = workbook.select(&EXERCISES.map(String::from))?;
    let mut cases = Vec::new();
    for exercise in &exercises {
        let mut right = answers::in_folder(workbook, exercise, "right")?;
        right.push(Answer::solution(workbook, exercise)?);
        let mut wrong = answers::in_folder(workbook, exercise, "wrong")?;
        wrong.retain(|answer| {
            answers::expected(answer).is_some_and(|verdict| FAULTS.contains(&verdict))
        });
        wrong.retain(|answer| {
            !answer.text.lines().next().is_some_and(|line| line.contains(" in real_"))
        });
        for (answers, is_right) in [(right, true), (wrong, false)] {
            cases.extend(answers.into_iter().map(|answer| Case { exercise, answer, is_right }));
        }
    }
    let right = cases.iter().filter(|case| case.is_right).count();
    println!("{} answers: {right} right, {} wrong.\n", cases.len(), cases.len() - right);
    println!(
        "| checker | right verdicts | failed a right lock | passed a wrong lock | out of time | does not compile |"
    );
    println!("|---|---:|---:|---:|---:|---:|");
    let ours = parallel::map(&cases, None, |case| {
        let has_passed =
            grading::grade(builder, case.exercise, &case.answer, &[], &())?.report.passed;
        Ok(if has_passed { Said::Passes } else { Said::Fails })
    });
    print_row("this checker", &cases, ours)?;
    for (title, tool, user) in RIVALS {
        let user = workbook.exercise(user)?;
        // A stress test needs the cores to itself.
        let jobs = std::num::NonZeroUsize::new(usize::from(tool == "std"));
        print_row(
            title,
            &cases,
            parallel::map(&cases, jobs, |case| ask(builder, tool, &user, case)),
        )?;
    }
    Ok(())
}

fn print_row(title: &str, cases: &[Case], said: Vec<Result<Said>>) -> Result<()> {
    let said = said.into_iter().collect::<Result<Vec<Said>>>()?;
    let count = |what, is_right| {
        cases
            .iter()
            .zip(&said)
            .filter(|(case, said)| (**said, case.is_right) == (what, is_right))
            .count()
    };
    let either = |what| count(what, true) + count(what, false);
    let correct = count(Said::Passes, true) + count(Said::Fails, false);
    let (too_strict, too_lax) = (count(Said::Fails, true), count(Said::Passes, false));
    println!(
        "| {title} | {correct} | {too_strict} | {too_lax} | {} | {} |",
        either(Said::OutOfTime),
        either(Said::DoesNotCompile)
    );
    Ok(())
}

fn ask(builder: &Builder, tool: &str, user: &Exercise, case: &Case) -> Result<Said> {
    let dependencies = builder.dependencies(user, &())?;
    let scratch = Scratch::new(&builder.workbook.cache())?;
    let main = answers::fill(include_str!("../templates/rival.rs.in"), case.exercise)?;
    let takes_three = case.exercise.manifest.bench.iter().all(|lock| lock.max_threads.is_none());
    let main = main.replace("@TOOL@", tool).replace("@TAKES_THREE@", &takes_three.to_string());
    files::write(&scratch.path().join("main.rs"), main)?;
    files::write(&scratch.path().join("answer.rs"), &case.answer.text)?;
    let mut rustc = Command::new(dependencies.tool("rustc"));
    rustc.current_dir(scratch.path()).args(["main.rs", "--edition=2024", "--cap-lints=allow"]);
    rustc
        .arg(format!("--cfg=tool=\"{tool}\""))
        .args(dependencies.search_paths.iter().flat_map(|path| ["-L", path]));
    if let Some(library) = dependencies.crates.get(tool) {
        rustc.arg(format!("--extern={tool}={}", library.display()));
    }
    if !rustc.output()?.status.success() {
        return Ok(Said::DoesNotCompile);
    }
    let limit = Limit { cpu: Some(4 * TIME_LIMIT), wall: Some(TIME_LIMIT) };
    let finished = process::run(
        Command::new(scratch.path().join("main")),
        scratch.path(),
        limit,
        &(),
        |_| {},
    )?;
    Ok(finished.status.map_or(Said::OutOfTime, |status| {
        if status.success() { Said::Passes } else { Said::Fails }
    }))
}
