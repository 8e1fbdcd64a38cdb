//! expect: panic in real_threads
//! Its 16-bit counter overflows in the 65,536th round.

use workbook::sync::atomic::AtomicU16;
use workbook::sync::atomic::Ordering::{Acquire, Relaxed, Release};

#[derive(Default)]
pub struct TasLock {
    next: AtomicU16,
    serving: AtomicU16,
}

impl TasLock {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn lock(&self) {
        let mine = self.next.fetch_add(1, Relaxed);
        while self.serving.load(Acquire) != mine {
            workbook::thread::yield_now();
        }
    }

    pub fn unlock(&self) {
        self.serving.store(self.serving.load(Relaxed) + 1, Release);
    }
}
