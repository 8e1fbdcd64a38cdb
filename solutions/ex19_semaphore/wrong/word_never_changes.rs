//! expect: mutual-exclusion in permits_conserved
//! A negative count, and sleep on a word that never changes: an early wake-up is lost, and a
//! spurious one is taken for a permit.

use workbook::futex;
use workbook::sync::atomic::Ordering::SeqCst;
use workbook::sync::atomic::{AtomicI32, AtomicU32};

pub struct Semaphore {
    value: AtomicI32,
    wakeups: AtomicU32,
}

impl Semaphore {
    pub fn new(permits: u32) -> Self {
        Semaphore { value: AtomicI32::new(permits as i32), wakeups: AtomicU32::new(0) }
    }

    pub fn wait(&self) {
        if self.value.fetch_sub(1, SeqCst) <= 0 {
            futex::wait(&self.wakeups, 0);
        }
    }

    pub fn signal(&self) {
        if self.value.fetch_add(1, SeqCst) < 0 {
            futex::wake_one(&self.wakeups);
        }
    }
}
