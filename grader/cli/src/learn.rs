//! The commands for learners.

pub mod bench;
pub mod check;
pub mod help;
pub mod list;
pub mod read;
pub mod reset;
pub mod screen;
pub mod step;
pub mod watch;
