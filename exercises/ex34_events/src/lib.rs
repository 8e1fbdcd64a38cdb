//! Two kinds of event, an event count and a sequencer. Each earns its own points.
//!
//! Graded:
//! - `ManualResetEvent`: `set` releases all who wait at that moment, however soon
//!   `reset` follows. Until the `reset`, `wait` returns at once.
//! - `AutoResetEvent`: `set` releases exactly one of those who wait at that moment, and
//!   a later caller cannot take its place. With no waiter the event stays signalled
//!   until one `wait` or a `reset` clears it. Sets do not add up.
//! - `EventCount`: `wait_for(value)` returns once the count is at least `value`.
//! - `Sequencer`: `ticket` returns 0, 1, 2 and so on, each once.
//! - Waiters sleep. A thread that is let through, or that reads a count, sees all that
//!   was written before the `set` or the advances. It all works on real threads.
//!
//! Tried with up to 8 threads. Of several sets in a row, the latest is the one that publishes.
//!
//! Rules:
//! - Any primitives from `workbook`, nothing from `std::sync` but `Arc`, no `unsafe`.
//!
//! Read book/src/events.md, then run `cargo test -p ex34_events`.
#![allow(clippy::new_without_default)]

#[allow(unused_imports)]
use workbook::sync::{Condvar, Mutex};

pub struct ManualResetEvent {
    // Your fields go here.
}

impl ManualResetEvent {
    pub fn new() -> Self {
        todo!("build a nonsignalled event")
    }
    pub fn set(&self) {
        todo!("open the gate")
    }
    pub fn reset(&self) {
        todo!("shut the gate")
    }
    pub fn wait(&self) {
        todo!("wait at the gate")
    }
}

pub struct AutoResetEvent {
    // Your fields go here.
}

impl AutoResetEvent {
    pub fn new() -> Self {
        todo!("build a nonsignalled event")
    }
    pub fn set(&self) {
        todo!("let one thread through")
    }
    pub fn reset(&self) {
        todo!("forget a set that nobody has used")
    }
    pub fn wait(&self) {
        todo!("wait for a set, and use it up")
    }
}

pub struct EventCount {
    // Your fields go here.
}

impl EventCount {
    pub fn new() -> Self {
        todo!("start the count at 0")
    }
    pub fn advance(&self) {
        todo!("add 1")
    }
    pub fn read(&self) -> u64 {
        todo!("return the count")
    }
    pub fn wait_for(&self, value: u64) {
        todo!("wait until the count reaches {value}")
    }
}

pub struct Sequencer {
    // Your fields go here.
}

impl Sequencer {
    pub fn new() -> Self {
        todo!("start at 0")
    }
    pub fn ticket(&self) -> u64 {
        todo!("return the next number")
    }
}
