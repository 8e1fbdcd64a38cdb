//! Measurements of the workbook itself. docs/measurements.md has the results.

mod answers;
mod coverage;
mod first_verdict;
mod lines;
mod model_checkers;
mod mutants;
mod repeat;
mod reports;
mod rivals;
mod save_loop;
mod timing;

use anyhow::Result;
use clap::Parser;
use grader::build::Builder;
use grader::workbook::Workbook;
use std::path::PathBuf;
use std::process::ExitCode;

/// Measures the workbook's verdicts and speed
#[derive(Parser)]
enum Command {
    /// Grade machine-made variants of each reference answer
    Mutants(mutants::Mutants),
    /// Check that verdicts and traces do not vary, on one core or under load
    Repeat(repeat::Repeat),
    /// Compare verdicts with plain loom, plain shuttle and a stress test
    Rivals,
    /// List the scenarios that are searched exhaustively
    Coverage {
        /// Take the reports that `grader verify --save-reports DIR` saved, and grade nothing
        #[arg(long, value_name = "DIR")]
        reports: Option<PathBuf>,
    },
    /// Count the lines that a failure and a pass print
    Lines(lines::Lines),
    /// Time the way from a saved answer to its verdict
    Loop {
        /// The exercises [default: all]
        exercises: Vec<String>,
    },
    /// Time exhaustive searches beside Harmony and SPIN, which must be on PATH
    ModelCheckers,
    /// Time the first build in a fresh clone
    FirstVerdict,
}

/// Gives whether all that was measured is as it must be.
fn run(command: Command) -> Result<bool> {
    let mut builder = Builder::new(Workbook::find()?);
    // A build that is timed starts from nothing.
    builder.is_incremental = matches!(command, Command::Mutants(_));
    builder.is_busy = matches!(command, Command::Mutants(_) | Command::Lines(_));
    match command {
        Command::Mutants(mutants) => return mutants.run(&builder),
        Command::Repeat(repeat) => return repeat.run(&builder),
        Command::Lines(lines) => return lines.run(&builder),
        Command::Rivals => rivals::run(&builder)?,
        Command::Coverage { reports } => coverage::run(&builder, reports.as_deref())?,
        Command::Loop { exercises } => save_loop::run(&builder, &exercises)?,
        Command::ModelCheckers => model_checkers::run(&builder)?,
        Command::FirstVerdict => first_verdict::run(&builder)?,
    }
    Ok(true)
}

fn main() -> ExitCode {
    match run(Command::parse()) {
        Ok(is_good) => ExitCode::from(u8::from(!is_good)),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
