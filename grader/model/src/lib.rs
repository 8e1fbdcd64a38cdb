//! The model checker. It knows no exercise.
//!
//! A [`Scenario`] is a few threads that share an object. [`Scenario::explore`] looks for a
//! schedule in which they break a property, and explains it. `workbook`'s primitives reach the
//! model through [`perform`]. docs/checker.md describes how the parts work together.

mod alone;
mod automaton;
pub mod calls;
mod coverage;
mod device;
mod director;
mod engine;
mod explain;
mod explore;
mod hash;
pub mod heap;
pub mod heartbeat;
pub mod kernel;
mod locations;
pub mod machine;
mod memory;
mod op;
mod panics;
mod patience;
mod run;
mod runtime;
mod sample;
mod scenario;
mod schedule;
mod script;
mod search;
mod shrink;
mod thread_set;
mod unpruned;
mod value;
mod witness;
mod world;

pub use alone::{alone, fail_alone};
pub use coverage::{Coverage, Extent};
pub use device::{Access, Device, Event};
pub use director::{Casting, Cues, Outing};
pub use hash::digest;
pub use op::{Author, Format, LocationId, Primitive, Reply, Site, Target, Update, Violation};
pub use panics::{authors_fault, misuse, misuse_in};
pub use report::Verdict;
pub use run::Run;
pub use runtime::{
    Backend, as_one_step, delay, in_last_step, is_intercepting, is_running, location_of, perform,
    remark, set_backend,
};
pub use scenario::{Erased, OnStuck, Quote, Scenario, Source};
pub use schedule::Schedule;
pub use script::{
    checkpoint, choose, fail, forever, ghost, me, milestone, misbehaves, outcome, pause, rounds,
    say, settle, step, step_when, synchronize,
};
pub use thread_set::{MAX_THREADS, ThreadSet};
pub use witness::{Attempt, Course, Witness};
