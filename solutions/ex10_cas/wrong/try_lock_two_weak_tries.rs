//! expect: wrong-result in try_lock
//! `try_lock` retries a spurious failure only once.
//! One thread, a free lock: the weak CAS fails spuriously twice, and `try_lock` gives false.

use workbook::sync::atomic::{AtomicBool, AtomicU64, Ordering::*, fence};

pub struct CasLock {
    free: AtomicBool,
}

impl CasLock {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        CasLock { free: AtomicBool::new(true) }
    }

    pub fn try_lock(&self) -> bool {
        let mut retried = false;
        loop {
            match self.free.compare_exchange_weak(true, false, Relaxed, Relaxed) {
                Ok(_) => break,
                Err(true) if !retried => retried = true,
                Err(_) => return false,
            }
        }
        fence(Acquire);
        true
    }

    pub fn lock(&self) {
        while !self.try_lock() {
            while !self.free.load(Relaxed) {}
        }
    }

    pub fn unlock(&self) {
        fence(Release);
        self.free.store(true, Relaxed);
    }
}

pub struct Counter {
    start: u64,
    calls: AtomicU64,
}

impl Counter {
    pub fn new(start: u64) -> Self {
        Counter { start, calls: AtomicU64::new(0) }
    }

    pub fn increment(&self) -> u64 {
        let mut guess = 0u64;
        while let Err(seen) =
            self.calls.compare_exchange_weak(guess, guess.wrapping_add(1), SeqCst, SeqCst)
        {
            guess = seen;
        }
        self.start.wrapping_add(guess)
    }

    pub fn get(&self) -> u64 {
        let (Ok(calls) | Err(calls)) = self.calls.compare_exchange(0, 0, SeqCst, SeqCst);
        self.start.wrapping_add(calls)
    }
}
