//! expect: cost in backoff_pauses
//! The pause is scaled by `me`, so thread 0 never pauses.

use workbook::hint::spin_loop;
use workbook::sync::atomic::{AtomicBool, Ordering::*};
pub struct TtasLock {
    held: AtomicBool,
}
impl TtasLock {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        TtasLock { held: AtomicBool::new(false) }
    }
    pub fn lock(&self) {
        loop {
            while self.held.load(Relaxed) {}
            if !self.held.swap(true, Acquire) {
                return;
            }
        }
    }
    pub fn unlock(&self) {
        self.held.store(false, Release);
    }
}
pub struct BackoffLock {
    held: AtomicBool,
}
impl BackoffLock {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        BackoffLock { held: AtomicBool::new(false) }
    }
    pub fn lock(&self, me: usize) {
        let _ = me;
        let mut delay: usize = 4;
        loop {
            while self.held.load(Relaxed) {}
            if !self.held.swap(true, Acquire) {
                return;
            }
            for _ in 0..delay * me {
                spin_loop();
            }
            delay = (delay * 2).min(1024);
        }
    }
    pub fn unlock(&self) {
        self.held.store(false, Release);
    }
}
