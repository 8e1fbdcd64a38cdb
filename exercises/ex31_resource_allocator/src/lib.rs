//! The conditional wait, and an allocator that serves the shortest time first.
//!
//! Graded, for `PriorityCondvar`:
//! - `signal` releases the waiter with the smallest number, and of equal ones the first
//!   to arrive. With no waiter it is lost. `wait` returns only when it is released.
//!
//! Graded, for `Allocator`:
//! - One thread at a time has the resource, and sees what the one before it wrote.
//! - It goes to the waiter with the shortest time. A newcomer that asks for as long or
//!   longer never gets ahead of a waiter, and equal times go in order of arrival.
//! - It works on real threads.
//!
//! In both, waiters sleep, none is forgotten, and `Condvar::wait` may wake for no reason.
//!
//! Tried with up to 8 threads, and any `u32` as a priority or a time.
//!
//! Rules:
//! - `Mutex`, `Condvar`, `Semaphore` and `Cell` from `workbook`: no atomics, no futex.
//! - Nothing from `std::sync` but `Arc`, and no `unsafe`.
//!
//! Read book/src/resource-allocator.md, then run `cargo test -p ex31_resource_allocator`.
#![allow(clippy::new_without_default)]

#[allow(unused_imports)]
use workbook::sync::{Condvar, Mutex, MutexGuard};

pub struct PriorityCondvar {
    // Your fields go here.
}

impl PriorityCondvar {
    pub fn new() -> Self {
        todo!("build a condition variable with no waiters")
    }

    /// Unlocks `mutex`, whose guard is given, sleeps until it is released, and locks it again.
    pub fn wait<'a, T>(
        &self,
        mutex: &'a Mutex<T>,
        guard: MutexGuard<'a, T>,
        priority: u32,
    ) -> MutexGuard<'a, T> {
        let _ = (mutex, guard);
        todo!("wait with priority {priority}")
    }

    /// Called with the waiters' mutex locked. The caller carries on.
    pub fn signal(&self) {
        todo!("release the best waiter")
    }
}

pub struct Allocator {
    // Your fields go here.
}

impl Allocator {
    pub fn new() -> Self {
        todo!("build an allocator whose resource is free")
    }

    /// Returns once the caller has the resource, which it expects to need for `time`.
    pub fn acquire(&self, time: u32) {
        todo!("ask for the resource for {time}")
    }

    pub fn release(&self) {
        todo!("give the resource to the best waiter")
    }
}
