//! The `grader` program as its users run it, mostly on the small workbook in `tests/fixture`.

mod check;
mod class;
mod failures;
mod fixture;
mod install;
mod messages;
mod peterson;
mod progress;
#[cfg(unix)]
mod read;
#[cfg(target_os = "linux")]
mod terminal;
mod verify;
mod walkthrough;
#[cfg(target_os = "linux")]
mod watch;
