//! The model checker. It knows no exercise.
//!
//! A [`Scenario`] is a few threads that share an object. [`Scenario::explore`] looks for a
//! schedule in which they break a property, and explains it. `workbook`'s primitives reach the
//! model through [`perform`]. docs/checker.md describes how the parts work together.

// Each of these uses only those before it: program, threads, world, run, explain, search.
mod explain;
mod program;
mod run;
mod search;
mod threads;
mod world;

pub use program::coverage::{Coverage, Extent};
pub use program::device::{Access, Device, Event};
pub use program::hash::digest;
pub use program::misuse::{authors_fault, misuse, misuse_in};
pub use program::primitive::{Author, LocationId, Primitive, Reply, Site, Target};
pub use program::scenario::{Erased, Listener, Merging, OnStuck, Quote, Scenario, Source};
pub use program::schedule::Schedule;
pub use program::thread_set::{MAX_THREADS, ThreadSet};
pub use program::value::{Format, Update};
pub use program::violation::Violation;
pub use report::Verdict;
pub use run::Run;
pub use search::director::{Casting, Cues, Outing};
pub use search::witness::{Attempt, Course, Witness};
pub use threads::alone::{alone, fail_alone};
pub use threads::runtime::{
    Backend, as_one_step, delay, in_last_step, is_intercepting, is_running, location_of, perform,
    remark, set_backend,
};
pub use threads::script::{
    checkpoint, choose, fail, forever, ghost, me, milestone, misbehaves, outcome, pause, rounds,
    say, settle, step, step_when, synchronize,
};
pub use threads::{calls, contents, heap, heartbeat};
pub use world::{kernel, machine};
