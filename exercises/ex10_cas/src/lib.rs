//! A spinlock and an atomic counter, both from compare-and-swap.
//!
//! Graded, under weak memory and with spurious failures of `compare_exchange_weak`:
//! - `CasLock`: never are two threads inside, each sees what the one before it wrote
//!   there, and a free lock is taken if anybody wants it.
//! - `try_lock` never waits, and gives `false` only if the lock is held.
//! - `Counter`: no update is lost, and each call takes effect at one instant. The
//!   loom checker tries this too.
//! - The counter is lock-free: calls finish while another thread is frozen in its own.
//!
//! Tried with up to 8 threads, and a counter that starts anywhere but next to `u64::MAX`.
//!
//! Rules:
//! - Compare-and-swap, loads, stores and fences only: no `swap`, `fetch_add` or its kin.
//! - Atomics from `workbook::sync::atomic`, no `Mutex` or other ready-made lock, no `unsafe`.
//!
//! Read book/src/cas.md, then run `cargo test -p ex10_cas`.

#[allow(unused_imports)]
use workbook::sync::atomic::{AtomicBool, AtomicU64, Ordering};

pub struct CasLock {
    // Your fields go here.
}

impl CasLock {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        todo!("build a lock that nobody holds")
    }

    /// Takes the lock if it is free, and gives whether it did.
    pub fn try_lock(&self) -> bool {
        todo!("try once")
    }

    pub fn lock(&self) {
        todo!("write the entry section")
    }

    pub fn unlock(&self) {
        todo!("write the exit section")
    }
}

pub struct Counter {
    // Your fields go here.
}

impl Counter {
    pub fn new(start: u64) -> Self {
        todo!("build a counter that stands at {start}")
    }

    /// Adds one, and gives the value before.
    pub fn increment(&self) -> u64 {
        todo!("write the compare-and-swap loop")
    }

    pub fn get(&self) -> u64 {
        todo!("read the count")
    }
}
