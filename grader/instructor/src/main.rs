//! The `grader` program with its commands for instructors built in.
//!
//! An [`assignment`] names exercises and points. [`publish`] writes it out for students and for
//! platforms. [`grade`] matches each [`submission`] to the [`roster`], has [`find`] pick out its
//! answers and [`batch`] grade them, and fills a [`gradebook`] that [`output`] prints.

mod assignment;
mod batch;
mod deadline;
mod find;
mod grade;
mod gradebook;
mod inspect;
mod marking;
mod output;
mod overrides;
mod publish;
mod roster;
mod sections;
mod student;
mod submission;
mod versioned;

use anyhow::anyhow;
use grader::class::Command;

fn main() -> std::process::ExitCode {
    grader::main_with(|command| {
        let result = match command {
            Command::Export(arguments) => publish::export(&arguments),
            Command::Bundle(arguments) => publish::bundle(&arguments),
            Command::Grade(arguments) => grade::grade(&arguments),
            Command::Merge(arguments) => grade::merge(&arguments),
        };
        // An error may quote a student, and end up in a workflow's log.
        result.map_err(|error| anyhow!(output::inert(&format!("{error:#}"))))
    })
}
