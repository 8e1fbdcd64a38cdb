//! Priority inversion and its two cures, on one simulated CPU. Larger priorities are higher.
//!
//! Graded:
//! - `pathfinder`: with a plain mutex, your arrival times make `bus` miss its deadline.
//! - Both kinds of lock: one holder at a time, nobody waits for ever, and no task works
//!   while one that should have a higher priority is ready or waiting.
//! - `InheritanceLocks`: a task should have the highest of its base priority and those of
//!   the tasks that it holds up, also through a chain of locks. A lock that is released
//!   goes to the waiter whose priority, so reckoned, is highest.
//! - `CeilingLocks`: a task should have the highest of its base priority and the ceilings
//!   of the locks that it holds. Then no task ever finds a lock held.
//!
//! A task may hold several locks, and release them in any order. `lock` and `unlock` are
//! system calls: no other task runs during one, unless the caller goes to sleep.
//!
//! Tried with up to 8 tasks of any priority, which use up to 6 of up to 32 locks.
//!
//! Rules:
//! - Keep state in a `Mutex` or in atomics, and sleep on any of `workbook`'s primitives.
//! - Nothing from `std::sync` but `Arc`, and no `unsafe`.
//!
//! Read book/src/priority-inversion.md, then run `cargo test -p ex32_priority_inversion`.

#[allow(unused_imports)]
use workbook::scheduler::{MAX_TASKS, base_priority, current, priority, set_priority};
#[allow(unused_imports)]
use workbook::sync::{Condvar, Mutex};

/// The ticks, from 0 to 12, at which `[weather, radio, bus]` arrive.
///
/// - `weather`, priority 1, works for 1 tick, holds the lock for 3, and works for 1.
/// - `radio`, priority 2, works for 8 ticks.
/// - `bus`, priority 3, works for 1 tick and holds the lock for 1. It has 8 ticks to finish.
pub fn pathfinder() -> [u32; 3] {
    todo!("choose when the three tasks arrive")
}

pub struct InheritanceLocks {
    // Your fields go here.
}

impl InheritanceLocks {
    pub fn new(locks: usize) -> Self {
        todo!("build {locks} free locks, numbered from 0")
    }

    pub fn lock(&self, lock: usize) {
        todo!("take lock {lock}, or lend your priority and sleep")
    }

    pub fn unlock(&self, lock: usize) {
        todo!("release lock {lock}, and give back what was lent for it")
    }
}

pub struct CeilingLocks {
    // Your fields go here.
}

impl CeilingLocks {
    pub fn new(ceilings: &[u8]) -> Self {
        todo!("build a free lock for each of the ceilings {ceilings:?}")
    }

    pub fn lock(&self, lock: usize) {
        todo!("take lock {lock}, and rise to its ceiling")
    }

    pub fn unlock(&self, lock: usize) {
        todo!("release lock {lock}, and come down as far as you may")
    }
}
