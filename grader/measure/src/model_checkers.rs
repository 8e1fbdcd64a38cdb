//! Exhaustive search of four models, beside Harmony and SPIN on the same algorithms.

use crate::answers;
use crate::timing::{median_seconds, output};
use anyhow::{Result, ensure};
use grader::answer::Answer;
use grader::build::Builder;
use grader::files::{self, Scratch};
use grader::grading::cannot_run;
use std::path::Path;
use std::process::Command;

const RUNS: usize = 5;
const LOCK: &str = include_str!("../templates/search.rs.in");
const TABLE: &str = include_str!("../templates/philosophers.rs.in");
const ROOM: &str = include_str!("../templates/readers_writers.rs.in");
/// An exercise, its size in words, the program that searches it, and a lock's threads.
const MODELS: [(&str, &str, &str, Option<usize>); 4] = [
    ("peterson", "2 threads × 2 rounds", LOCK, Some(2)),
    ("bounded_waiting", "3 threads × 2 rounds", LOCK, Some(3)),
    ("monitor_philosophers", "5 for ever", TABLE, None),
    ("readers_writers", "2 and 2 for ever", ROOM, None),
];

pub fn run(builder: &Builder) -> Result<()> {
    println!(
        "| model | states | this checker, s | and with every access SeqCst, s | Harmony, s | SPIN with its compiling, s | SPIN's search alone, s |"
    );
    println!("|---|---:|---:|---:|---:|---:|---:|");
    for (name, size, template, threads) in MODELS {
        let (states, [ours, sequential]) = search(builder, name, template, threads)?;
        let scratch = Scratch::new(&builder.workbook.cache())?;
        let model = |extension| {
            Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("models/{name}.{extension}"))
        };
        // Both tools write their files beside the model.
        std::fs::copy(model("hny"), scratch.path().join("model.hny"))?;
        std::fs::copy(model("pml"), scratch.path().join("model.pml"))?;
        let finds_nothing = |program: &Path, arguments: &[&str], all_clear| {
            let printed =
                output(Command::new(program).args(arguments).current_dir(scratch.path()))?;
            ensure!(printed.contains(all_clear), "{} found a fault:\n{printed}", program.display());
            Ok(())
        };
        let harmony = median_seconds(RUNS, || {
            finds_nothing("harmony".as_ref(), &["--noweb", "model.hny"], "No issues")
        })?;
        let spin = median_seconds(RUNS, || {
            finds_nothing("spin".as_ref(), &["-search", "model.pml"], "errors: 0")
        })?;
        let pan =
            median_seconds(RUNS, || finds_nothing(&scratch.path().join("pan"), &[], "errors: 0"))?;
        println!(
            "| {name}, {size} | {states} | {ours:.3} | {sequential:.3} | {harmony:.3} | {spin:.3} | {pan:.3} |"
        );
    }
    Ok(())
}

/// The states of the reference answer, and the seconds that a process takes to search them, with
/// weak memory and without.
fn search(
    builder: &Builder,
    name: &str,
    template: &str,
    threads: Option<usize>,
) -> Result<(String, [f64; 2])> {
    let exercise = builder.workbook.exercise(name)?;
    let answer = Answer::solution(&builder.workbook, &exercise)?;
    let mut build = builder.start(&exercise, &answer, None, &())?;
    let main = build.folder().join("search.rs");
    let program = match threads {
        Some(threads) => {
            answers::fill(template, &exercise)?.replace("@THREADS@", &threads.to_string())
        }
        None => template.to_owned(),
    };
    files::write(&main, program)?;
    build.library(&[])?.map_err(|failure| cannot_run(&answer, &failure))?;
    let binary = build
        .program(&main, &["checks".to_owned()], &[])?
        .map_err(|failure| cannot_run(&answer, &failure))?;
    let states = output(&mut Command::new(&binary))?.trim().to_owned();
    let time =
        |arguments: &[&str]| median_seconds(RUNS, || output(Command::new(&binary).args(arguments)));
    Ok((states, [time(&[])?, time(&["sequential"])?]))
}
