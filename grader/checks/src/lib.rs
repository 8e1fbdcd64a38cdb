//! The test harness, shared scenarios and hardware runners.
//!
//! An exercise's `tests/checks.rs` hands its checks to [`run`].

pub mod barriers;
pub mod buffers;
pub mod cache;
pub mod condvars;
mod context;
pub mod contract;
pub mod counters;
pub mod events;
mod explore;
mod freezing;
mod guarded;
pub mod hardware;
mod harness;
pub mod interrupts;
pub mod linearizability;
pub mod locks;
mod long_runs;
pub mod meter;
pub mod misuse;
pub mod monitors;
pub mod mutants;
pub mod philosophers;
pub mod priorities;
pub mod rwlocks;
pub mod schedules;
pub mod semaphores;
mod source;
pub mod stacks;
pub mod stage;
pub mod transactions;

use os::system;

pub use context::Context;
pub use guarded::GuardedData;
pub use harness::run;
pub use model;
pub use report::{Failure, Verdict, render};
pub use source::SourceFile;

/// More spurious failures and wake-ups than an answer with a fixed number of tries is likely to allow.
pub const MANY_MISBEHAVIOURS: u8 = 12;

/// How a check ended.
pub type Outcome = Result<(), Box<Failure>>;

/// One check of an exercise.
pub type Check = fn(&mut Context) -> Outcome;
