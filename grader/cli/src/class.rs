//! The commands for instructors, as far as a learner's build has them.
//!
//! Their [`arguments`] are here, so that help and usage errors come at once. The crate
//! `instructor` does the work. It is built on first use, and [`hand_over`] passes the command to it.

pub mod arguments;
mod hand_over;
pub mod sandbox;

pub use arguments::Command;
pub(crate) use hand_over::hand_over;
pub use sandbox::Confine;
