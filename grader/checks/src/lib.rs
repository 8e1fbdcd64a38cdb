//! The test harness, shared scenarios and hardware runners.
//!
//! An exercise's `tests/checks.rs` hands its checks to [`run`].

// Each of these uses only those before it: harness, written, real, contract, families.
pub mod contract;
mod families;
mod harness;
mod real;
mod written;

pub use families::locks::cache;
pub use families::{
    barriers, buffers, condvars, counters, events, interrupts, locks, misuse, monitors, mutants,
    philosophers, priorities, rwlocks, semaphores, stacks, transactions,
};
pub use harness::context::{Check, Context, Outcome};
pub use harness::explore::MANY_MISBEHAVIOURS;
pub use harness::run;
pub use harness::source::SourceFile;
pub use model;
pub use report::{Failure, Verdict, render};
pub use written::guarded::GuardedData;
pub use written::{linearizability, meter, schedules, stage};

/// Runs an answer on real threads and real processes.
pub mod hardware {
    pub use crate::real::*;
}
