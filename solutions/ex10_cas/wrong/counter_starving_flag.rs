//! expect: progress in lock_free
//! A thread that has lost 4 times raises a flag that holds others back, and may be frozen then.

use workbook::hint::spin_loop;
use workbook::sync::atomic::Ordering::{Acquire, Release, SeqCst};
use workbook::sync::atomic::{AtomicBool, AtomicU64};

pub struct CasLock {
    held: AtomicBool,
}

impl CasLock {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { held: AtomicBool::new(false) }
    }

    pub fn lock(&self) {
        while !self.try_lock() {
            spin_loop();
        }
    }

    pub fn unlock(&self) {
        self.held.store(false, Release);
    }

    pub fn try_lock(&self) -> bool {
        self.held.compare_exchange(false, true, Acquire, Acquire).is_ok()
    }
}

pub struct Counter {
    value: AtomicU64,
    starving: AtomicBool,
}

impl Counter {
    pub fn new(start: u64) -> Self {
        Self { value: AtomicU64::new(start), starving: AtomicBool::new(false) }
    }

    pub fn increment(&self) -> u64 {
        while self.starving.load(SeqCst) {
            spin_loop();
        }
        let mut losses = 0u64;
        loop {
            let old = self.value.load(SeqCst);
            if self.value.compare_exchange(old, old.wrapping_add(1), SeqCst, SeqCst).is_ok() {
                if losses >= 4 {
                    self.starving.store(false, SeqCst);
                }
                return old;
            }
            losses += 1;
            if losses == 4 {
                self.starving.store(true, SeqCst);
            }
        }
    }

    pub fn get(&self) -> u64 {
        self.value.load(SeqCst)
    }
}
