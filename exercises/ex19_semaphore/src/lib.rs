//! A counting semaphore, built on the futex.
//!
//! Any thread may call either method. There are never more than 32,767 permits.
//!
//! Graded:
//! - Permits are conserved: no more waits return than there have been permits.
//! - All are usable: each signal is saved, and never waits for a permit or a waiter.
//! - No lost wake-up: nobody stays asleep while there is a permit.
//! - A waiter sleeps while there is no permit. A bounded spin first is fine.
//! - `signal` publishes: whoever takes the permit sees what was written before it.
//! - It works on real threads, and on real processes that share the struct.
//!
//! Not graded: the order in which waiters are served, and the number of system calls.
//!
//! Tried with up to 8 threads.
//!
//! Rules:
//! - Sleep with `workbook::futex`: no `Condvar` and no ready-made `Semaphore`.
//! - Nothing from `std::sync`, no `unsafe`.
//!
//! Read book/src/semaphore.md, then run `cargo test -p ex19_semaphore`.

#[allow(unused_imports)]
use workbook::{
    futex,
    sync::atomic::{AtomicU32, Ordering},
};

pub struct Semaphore {
    // Your fields go here.
}

impl Semaphore {
    pub fn new(permits: u32) -> Self {
        todo!("build a semaphore with {permits} permits")
    }

    /// Takes a permit, sleeping until there is one.
    pub fn wait(&self) {
        todo!("take a permit")
    }

    /// Adds a permit.
    pub fn signal(&self) {
        todo!("add a permit, and wake a sleeper")
    }
}
