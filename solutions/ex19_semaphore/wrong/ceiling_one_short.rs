//! expect: deadlock in permits_usable
//! The overflow guard is off by one. From 32,766 permits a signal is dropped, so the last of 32,767
//! waits sleeps for ever.

#![allow(clippy::new_without_default)]

use workbook::futex;
use workbook::sync::atomic::AtomicU32;
use workbook::sync::atomic::Ordering::{Acquire, Relaxed, Release};

pub struct Semaphore {
    count: AtomicU32,
}

impl Semaphore {
    pub fn new(permits: u32) -> Self {
        Self { count: AtomicU32::new(permits) }
    }

    pub fn wait(&self) {
        while self.count.fetch_update(Acquire, Relaxed, |n| n.checked_sub(1)).is_err() {
            futex::wait(&self.count, 0);
        }
    }

    pub fn signal(&self) {
        let _ = self.count.fetch_update(Release, Relaxed, |n| (n + 1 < 32_767).then_some(n + 1));
        futex::wake_one(&self.count);
    }
}
