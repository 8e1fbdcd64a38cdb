//! The workbook's command line.
//!
//! [`workbook`] finds the exercises, [`build`] compiles an answer against its checks, and
//! [`grading`] turns that into a report. The commands are on top of these: a learner's in `learn`,
//! an author's in `author`, and an instructor's behind [`class`].

pub mod answer;
mod author;
pub mod build;
pub mod class;
mod commands;
pub mod files;
pub mod grading;
mod install;
mod learn;
pub mod observer;
pub mod page;
pub mod parallel;
pub mod pristine;
pub mod process;
mod progress;
mod rules;
pub mod stub;
pub mod tree;
pub mod ui;
pub mod workbook;

pub use commands::{Outcome, main, main_with};
pub use learn::check::BRIEF;
