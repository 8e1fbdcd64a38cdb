//! expect: deadlock in permits_usable
//! Permits beyond the first 1,000 are dropped.

use workbook::futex;
use workbook::sync::atomic::AtomicU32;
use workbook::sync::atomic::Ordering::{Acquire, Relaxed, Release};

pub struct Semaphore {
    permits: AtomicU32,
}

impl Semaphore {
    pub fn new(permits: u32) -> Self {
        Semaphore { permits: AtomicU32::new(permits.min(1000)) }
    }

    pub fn wait(&self) {
        loop {
            let seen = self.permits.load(Relaxed);
            if seen == 0 {
                futex::wait(&self.permits, 0);
            } else if self.permits.compare_exchange_weak(seen, seen - 1, Acquire, Relaxed).is_ok() {
                return;
            }
        }
    }

    pub fn signal(&self) {
        self.permits.fetch_add(1, Release);
        futex::wake_one(&self.permits);
    }
}
