//! The commands for authors of exercises.

pub mod verify;
