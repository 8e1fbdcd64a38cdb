//! expect: wrong-result in no_lost_update and wrong-result in loom
//! The comparison and the store are two steps.

use workbook::hint::spin_loop;
use workbook::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use workbook::sync::atomic::{AtomicBool, AtomicU64};

#[derive(Default)]
pub struct CasLock {
    locked: AtomicBool,
}

impl CasLock {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn try_lock(&self) -> bool {
        self.locked.compare_exchange(false, true, Acquire, Relaxed).is_ok()
    }

    pub fn lock(&self) {
        while !self.try_lock() {
            spin_loop();
        }
    }

    pub fn unlock(&self) {
        self.locked.store(false, Release);
    }
}

pub struct Counter {
    count: AtomicU64,
}

impl Counter {
    pub fn new(start: u64) -> Self {
        Counter { count: AtomicU64::new(start) }
    }

    pub fn increment(&self) -> u64 {
        loop {
            let old = self.count.load(SeqCst);
            if self.count.load(SeqCst) == old {
                self.count.store(old + 1, SeqCst);
                return old;
            }
        }
    }

    pub fn get(&self) -> u64 {
        self.count.load(Relaxed)
    }
}
