//! expect: progress in lock_free
//! A caller that has lost three times raises a flag, and new callers wait for it: not lock-free.
//! P0 loses three times to P1's increments, raises the flag and is frozen. P1's next call never ends.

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
        loop {
            match self.free.compare_exchange_weak(true, false, Relaxed, Relaxed) {
                Ok(_) => break,
                Err(true) => continue,
                Err(false) => return false,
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
    urgent: AtomicBool,
}

impl Counter {
    pub fn new(start: u64) -> Self {
        Counter { start, calls: AtomicU64::new(0), urgent: AtomicBool::new(false) }
    }

    pub fn increment(&self) -> u64 {
        while self.urgent.load(SeqCst) {}
        let mut losses = 0;
        let mut guess = self.calls.load(SeqCst);
        while let Err(seen) =
            self.calls.compare_exchange_weak(guess, guess.wrapping_add(1), SeqCst, SeqCst)
        {
            guess = seen;
            losses += 1;
            if losses == 3 {
                self.urgent.store(true, SeqCst);
            }
        }
        if losses >= 3 {
            self.urgent.store(false, SeqCst);
        }
        self.start.wrapping_add(guess)
    }

    pub fn get(&self) -> u64 {
        let (Ok(calls) | Err(calls)) = self.calls.compare_exchange(0, 0, SeqCst, SeqCst);
        self.start.wrapping_add(calls)
    }
}
