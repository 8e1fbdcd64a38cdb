//! The workbook's command line.
//!
//! [`workbook`] finds the exercises, [`build`] compiles an answer against its checks, and
//! [`grading`] turns that into a report. Each command is a module on top of these.

pub mod answer;
mod bench;
pub mod build;
mod check;
pub mod class;
mod commands;
pub mod files;
pub mod grading;
mod help;
mod install;
mod list;
pub mod observer;
pub mod page;
pub mod parallel;
pub mod pristine;
pub mod process;
mod progress;
mod read;
mod reset;
mod rules;
mod screen;
mod step;
pub mod stub;
pub mod tree;
pub mod ui;
mod verify;
mod watch;
pub mod workbook;

pub use check::BRIEF;
pub use commands::{Outcome, main, main_with};
