//! expect: wrong-result in no_lost_update
//! The count has 16 bits, and the start may need more.

use workbook::sync::atomic::{AtomicBool, AtomicU16, Ordering::*};
pub struct CasLock {
    held: AtomicBool,
}
impl CasLock {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        CasLock { held: AtomicBool::new(false) }
    }
    pub fn try_lock(&self) -> bool {
        self.held.compare_exchange(false, true, Acquire, Relaxed).is_ok()
    }
    pub fn lock(&self) {
        while self.held.compare_exchange_weak(false, true, Acquire, Relaxed).is_err() {}
    }
    pub fn unlock(&self) {
        self.held.store(false, Release);
    }
}
pub struct Counter {
    n: AtomicU16,
}
impl Counter {
    pub fn new(start: u64) -> Self {
        Counter { n: AtomicU16::new(start as u16) }
    }
    pub fn increment(&self) -> u64 {
        let mut old = self.n.load(SeqCst);
        loop {
            match self.n.compare_exchange_weak(old, old.wrapping_add(1), SeqCst, SeqCst) {
                Ok(_) => return old as u64,
                Err(now) => old = now,
            }
        }
    }
    pub fn get(&self) -> u64 {
        self.n.load(SeqCst) as u64
    }
}
