//! Three readers-writer locks, which differ in who goes first.
//!
//! A reader calls `start_read`, reads, and calls `end_read`. A writer does likewise.
//!
//! Graded, for each lock on its own:
//! - A writer is alone inside, and whoever enters sees what earlier writers wrote.
//!   Earlier reads happen before a write, too.
//! - There is no deadlock, and a thread that has to wait sleeps.
//! - Readers overlap: while no writer is inside or waiting, every reader gets in.
//! - It keeps the policy that its comment states.
//!
//! Tried with up to 8 threads, and up to 14 for the overlap of readers.
//!
//! Rules: anything from `workbook`, nothing from `std::sync`, no `unsafe`.
//! Here a `Semaphore` wakes its longest sleeper first. A `Mutex` or `Condvar` may not.
//!
//! Read book/src/readers-writers.md, then run `cargo test -p ex24_readers_writers`.

#![allow(clippy::new_without_default)]

#[allow(unused_imports)]
use workbook::{cell::Cell, sync::Semaphore};

/// While readers are inside, another joins them, even if a writer is waiting.
/// When a writer leaves, either kind may be next.
pub struct ReadersFirst {}

impl ReadersFirst {
    pub fn new() -> Self {
        todo!("build a lock that favours readers")
    }
    pub fn start_read(&self) {
        todo!("let a reader in")
    }
    pub fn end_read(&self) {
        todo!("let a reader out")
    }
    pub fn start_write(&self) {
        todo!("let a writer in")
    }
    pub fn end_write(&self) {
        todo!("let a writer out")
    }
}

/// No reader gets in while a writer is waiting, whichever of them came first.
///
/// A writer counts as waiting once every thread in a call has gone to sleep. So readers may
/// slip past one that is still on its way, and a further queue to stop them is optional.
pub struct WritersFirst {}

impl WritersFirst {
    pub fn new() -> Self {
        todo!("build a lock that favours writers")
    }
    pub fn start_read(&self) {
        todo!("let a reader in")
    }
    pub fn end_read(&self) {
        todo!("let a reader out")
    }
    pub fn start_write(&self) {
        todo!("let a writer in")
    }
    pub fn end_write(&self) {
        todo!("let a writer out")
    }
}

/// Nobody gets in ahead of a thread that was already waiting when it arrived.
/// Readers with no writer between them in the queue read together.
pub struct Fair {}

impl Fair {
    pub fn new() -> Self {
        todo!("build a lock that keeps a queue")
    }
    pub fn start_read(&self) {
        todo!("let a reader in")
    }
    pub fn end_read(&self) {
        todo!("let a reader out")
    }
    pub fn start_write(&self) {
        todo!("let a writer in")
    }
    pub fn end_write(&self) {
        todo!("let a writer out")
    }
}
