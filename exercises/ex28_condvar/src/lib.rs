//! A signal-and-continue condition variable on the futex, and a semaphore as a monitor.
//!
//! Graded, for `FutexCondvar`:
//! - `wait` unlocks and sleeps as if in one step: no later notification is lost.
//! - `notify_one` wakes at least one of those who wait at that moment, and `notify_all`
//!   all of them. A thread that waits afterwards cannot steal the wake-up.
//! - Both work with the mutex locked or not. `wait` may return for no reason, but a
//!   caller that loops must end up asleep.
//!
//! Graded, for `MonitorSemaphore`, on your condition variable or on `workbook`'s:
//! - It counts up to 32,767 at least.
//! - No more waits return than there have been permits, also after a spurious wake-up.
//! - Waiters sleep, and nobody sleeps on while there is a permit.
//!
//! Both also run on real threads.
//!
//! Tried with up to 8 threads.
//!
//! Rules:
//! - `FutexCondvar` sleeps on `workbook::futex`, and uses no `Condvar`.
//! - `MonitorSemaphore`'s `wait` and `signal` begin by locking a `Mutex`.
//! - No `Semaphore`, nothing from `std::sync` but `Arc`, no `unsafe`.
//!
//! Read book/src/condvar.md, then run `cargo test -p ex28_condvar`.

#[allow(unused_imports)]
use workbook::sync::atomic::{AtomicU32, Ordering};
#[allow(unused_imports)]
use workbook::{futex, sync::Condvar, sync::Mutex, sync::MutexGuard};

pub struct FutexCondvar {
    // Your fields go here.
}

impl FutexCondvar {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        todo!("build a condition variable with no waiters")
    }

    /// `guard` is that of `mutex`. Drop it to unlock.
    pub fn wait<'a, T>(&self, mutex: &'a Mutex<T>, guard: MutexGuard<'a, T>) -> MutexGuard<'a, T> {
        let _ = (mutex, guard);
        todo!("unlock, sleep and lock again")
    }

    pub fn notify_one(&self) {
        todo!("wake a waiter")
    }

    pub fn notify_all(&self) {
        todo!("wake every waiter")
    }
}

pub struct MonitorSemaphore {
    // Your fields go here.
}

impl MonitorSemaphore {
    pub fn new(permits: u32) -> Self {
        todo!("build a semaphore with {permits} permits")
    }

    pub fn wait(&self) {
        todo!("take a permit, waiting until there is one")
    }

    pub fn signal(&self) {
        todo!("add a permit")
    }
}
