//! From a saved answer to its verdict, against compiling and linking alone.

use crate::answers;
use crate::timing::{TestProgram, median, peak_megabytes, timed};
use anyhow::Result;
use grader::answer::Answer;
use grader::build::Builder;
use grader::workbook::Exercise;
use report::Verdict;
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::Instant;

/// Of each exercise, the first so many by name.
const WRONG_ANSWERS: usize = 2;

/// Prints a row for each exercise's reference answer, and sums up some wrong ones.
pub fn run(builder: &Builder, exercises: &[String]) -> Result<()> {
    println!(
        "| exercise | compile and link, s | to the verdict, s | ratio | peak MB |\n|---|---:|---:|---:|---:|"
    );
    let (mut passes, mut firsts, mut wholes, mut total) = (Vec::new(), Vec::new(), Vec::new(), 0.0);
    for exercise in builder.workbook.select(exercises)? {
        builder.dependencies(&exercise, &())?;
        let answer = Answer::solution(&builder.workbook, &exercise)?;
        let (build, program) = timed(|| TestProgram::build(builder, &exercise, &answer))?;
        let (checking, peak) = timed(|| peak_megabytes(&mut program.command(&[])))?;
        let whole = build + checking;
        println!("| {} | {build:.2} | {whole:.2} | {:.1} | {peak} |", exercise.name, whole / build);
        passes.push(whole / build);
        total += whole;

        let wrong = answers::in_folder(&builder.workbook, &exercise, "wrong")?;
        let runs = |answer: &&Answer| {
            !matches!(answers::expected(answer), Some("rule" | "compile-error" | "timeout"))
        };
        for answer in wrong.iter().filter(runs).take(WRONG_ANSWERS) {
            let (first, whole) = ratios_of_wrong(builder, &exercise, answer)?;
            firsts.push(first);
            wholes.push(whole);
        }
    }
    let slowest = passes.iter().copied().fold(0.0, f64::max);
    println!(
        "\nA pass has a median ratio of {:.1}, and at most {slowest:.1}. One after another they take {total:.0} s.\n\
         {} wrong answers have a median ratio of {:.1} to the first failure, and {:.1} to the whole report.",
        median(passes),
        firsts.len(),
        median(firsts),
        median(wholes)
    );
    Ok(())
}

/// The times until a check is known to fail and until all have ended, over that of the build.
fn ratios_of_wrong(builder: &Builder, exercise: &Exercise, answer: &Answer) -> Result<(f64, f64)> {
    let (build, program) = timed(|| TestProgram::build(builder, exercise, answer))?;
    let start = Instant::now();
    let mut checks = program.command(&[]).stdout(Stdio::piped()).spawn()?;
    let is_failure = |line: &String| {
        Verdict::ALL
            .iter()
            .any(|verdict| verdict.is_failure() && line.ends_with(&format!(" {verdict}")))
    };
    let lines = checks.stdout.take().into_iter().flat_map(|out| BufReader::new(out).lines());
    let failures =
        Vec::from_iter(lines.map_while(Result::ok).filter(is_failure).map(|_| start.elapsed()));
    checks.wait()?;
    let whole = start.elapsed();
    let [first, whole] =
        [*failures.first().unwrap_or(&whole), whole].map(|time| 1.0 + time.as_secs_f64() / build);
    Ok((first, whole))
}
