//! The commands, and their exit codes.

use crate::author::verify;
use crate::learn::{bench, check, help, list, read, reset, step, watch};
use crate::{class, install, process, rules, ui};
use anyhow::Result;
use clap::{Parser, Subcommand};
use std::process::ExitCode;

/// Checks your answers to the synchronization workbook.
#[derive(Parser)]
#[command(name = "grader", version, after_help = EXIT_CODES)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
}

const EXIT_CODES: &str = "\
Name an exercise as ex05_peterson, ex05, 5 or peterson.
Exit codes: 0 passed or done, 1 failed, 2 could not do it.";

#[derive(Subcommand)]
enum Command {
    /// Grade the current exercise on every save (the default)
    Watch(watch::Watch),
    /// Grade one answer
    Check(check::Check),
    /// Play the schedule of a failure again
    Replay(check::Replay),
    /// Be the scheduler: choose which thread moves next
    Step(step::Step),
    /// Show every exercise and where it stands
    List(list::List),
    /// Open an exercise's chapter in the browser
    Read(read::Read),
    /// Show one more hint
    Hint(help::Hint),
    /// Show the reference answer, once yours has passed
    Solution(help::Solution),
    /// Bring back an exercise's stub, and keep a backup of the answer
    Reset(reset::Reset),
    /// Time your lock beside std's and parking_lot's
    Bench(bench::Bench),
    /// Make a new workbook
    Init(install::Init),
    /// Bring in newer exercises and checks, and keep every answer
    Update(install::Update),
    #[command(flatten)]
    Class(class::Command),
    #[command(hide = true)]
    Confine(class::Confine),
    #[command(hide = true)]
    Rules(rules::Rules),
    /// For authors: prove that the checks give the expected verdicts
    Verify(verify::Verify),
}

/// How a command ended, when it could do its work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Exit code 0.
    Success,
    /// Exit code 1: what it judged is wrong.
    Failure,
}

impl Outcome {
    /// Success if `passed`.
    pub fn of(passed: bool) -> Self {
        if passed { Outcome::Success } else { Outcome::Failure }
    }
}

fn run(arguments: Arguments, for_instructors: Runner) -> Result<Outcome> {
    process::catch_signals()?;
    match arguments.command.unwrap_or_else(|| Command::Watch(watch::Watch::default())) {
        Command::Watch(command) => command.run(),
        Command::Step(command) => command.run(),
        Command::List(command) => command.run(),
        Command::Read(command) => command.run(),
        Command::Hint(command) => command.run(),
        Command::Solution(command) => command.run(),
        Command::Reset(command) => command.run(),
        Command::Bench(command) => command.run(),
        Command::Init(command) => command.run(),
        Command::Update(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Replay(command) => command.run(),
        Command::Class(command) => for_instructors(command),
        Command::Confine(command) => command.run(),
        Command::Rules(command) => command.run(),
        Command::Verify(command) => command.run(),
    }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    main_with(class::hand_over)
}

/// What carries out a command for instructors.
type Runner = fn(class::Command) -> Result<Outcome>;

/// As [`main`], in a program that has the commands for instructors built in.
pub fn main_with(for_instructors: Runner) -> ExitCode {
    let result = run(Arguments::parse(), for_instructors);
    if let Some(signal) = process::caught_signal() {
        return ExitCode::from(128 + signal);
    }
    match result {
        Ok(Outcome::Success) => ExitCode::SUCCESS,
        Ok(Outcome::Failure) => ExitCode::from(1),
        Err(error) => {
            ui::error(&format!("{error:#}"));
            ExitCode::from(2)
        }
    }
}
