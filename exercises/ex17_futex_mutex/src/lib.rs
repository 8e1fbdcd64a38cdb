//! A mutex whose waiters sleep, built on the futex.
//!
//! `futex::wait(&word, expected)` sleeps if the word holds `expected`, and may return
//! for no reason. `futex::wake_one(&word)` wakes any one sleeper, `wake_all` every one.
//!
//! Graded:
//! - Mutual exclusion, under weak memory too: each holder sees what the last one wrote.
//! - No lost wake-up: whoever wants the lock gets it once the others are done.
//! - A waiter sleeps while the lock is held. A bounded spin first is fine.
//! - No futex call when nobody else wants the lock. Up to four rounds just after
//!   contention may still make one.
//! - It works on real threads, and on real processes that share the struct.
//!
//! Tried with up to 8 threads.
//!
//! Rules:
//! - Atomics and `workbook::futex`: no `Mutex`, `Condvar` or `Semaphore`.
//! - Nothing from `std::sync`, no `unsafe`.
//!
//! Read book/src/futex-mutex.md, then run `cargo test -p ex17_futex_mutex`.

#[allow(unused_imports)]
use workbook::{
    futex,
    sync::atomic::{AtomicU32, Ordering},
};

pub struct FutexMutex {
    // Your fields go here.
}

impl FutexMutex {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        todo!("build a mutex that nobody holds")
    }

    /// Returns once the caller holds the mutex.
    pub fn lock(&self) {
        todo!("take the mutex, or sleep until it is free")
    }

    /// Called by the holder when it leaves.
    pub fn unlock(&self) {
        todo!("free the mutex, and wake a sleeper if there may be one")
    }
}
