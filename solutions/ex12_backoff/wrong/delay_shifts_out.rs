//! expect: cost in backoff_pauses
//! The delay doubles with no ceiling, until its last bit has been shifted out.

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
        let mut delay: u8 = 4;
        loop {
            while self.held.load(Relaxed) {}
            if !self.held.swap(true, Acquire) {
                return;
            }
            for _ in 0..delay {
                spin_loop();
            }
            delay <<= 1;
        }
    }
    pub fn unlock(&self) {
        self.held.store(false, Release);
    }
}
