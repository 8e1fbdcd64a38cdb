//! A Hoare monitor, built from semaphores. Its conditions are numbered from 0.
//!
//! Graded:
//! - One thread at a time is inside, and it sees what the one before it wrote.
//! - A signal with no waiter does nothing, now or later: the signaller stays inside.
//! - Signal and wait: after `signal`, a waiter on that condition is the next inside.
//! - When a thread leaves or waits, a suspended signaller resumes before any newcomer.
//! - Signal and exit: after `signal_and_leave` a waiter is the next inside too, but
//!   the signaller has left, and is not suspended. With no waiter it is `leave`.
//! - Threads that wait sleep, and it all works on real threads.
//!
//! Among several waiters, or several suspended signallers, any may go first.
//!
//! Tried with up to 8 threads and 300 conditions.
//!
//! Rules:
//! - Sleep on `Semaphore` alone: no `Condvar` and no futex. Counts can go in `Cell`s.
//! - Primitives from `workbook`, nothing from `std::sync`, no `unsafe`.
//!
//! Read book/src/hoare-monitor.md, then run `cargo test -p ex29_hoare_monitor`.

#[allow(unused_imports)]
use workbook::{cell::Cell, sync::Semaphore};

pub struct Monitor {
    // Your fields go here.
}

impl Monitor {
    pub fn new(conditions: usize) -> Self {
        todo!("build an empty monitor with {conditions} conditions")
    }

    /// Returns once the caller is inside. All other methods are called from inside.
    pub fn enter(&self) {
        todo!("wait at the entrance")
    }

    pub fn leave(&self) {
        todo!("give the monitor to whoever is next")
    }

    /// Gives up the monitor, and returns inside it after a signal.
    pub fn wait(&self, condition: usize) {
        todo!("wait on condition {condition}")
    }

    /// Lets one waiter run, if there is one, and returns inside.
    pub fn signal(&self, condition: usize) {
        todo!("signal condition {condition} and wait")
    }

    /// Lets one waiter run, if there is one, and returns outside.
    pub fn signal_and_leave(&self, condition: usize) {
        todo!("signal condition {condition} and exit")
    }
}
