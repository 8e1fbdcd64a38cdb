//! expect: cost in backoff_pauses
//! The pause is capped before it is scaled by the thread's number, so P7 sleeps for 16 ms.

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
        while self.held.load(Relaxed) || self.held.swap(true, Acquire) {
            spin_loop();
        }
    }

    pub fn unlock(&self) {
        self.held.store(false, Release);
    }
}

pub struct BackoffLock {
    busy: AtomicBool,
}

impl BackoffLock {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        BackoffLock { busy: AtomicBool::new(false) }
    }

    pub fn lock(&self, me: usize) {
        let mut shift = 0;
        while self.busy.load(Relaxed) || self.busy.swap(true, Acquire) {
            workbook::thread::sleep(std::time::Duration::from_micros((me as u64 + 1) << shift));
            shift = 11.min(shift + 1);
        }
    }

    pub fn unlock(&self) {
        self.busy.store(false, Release);
    }
}
