//! expect: panic in real_threads
//! Tickets have 16 bits, and only ever rise.

use workbook::sync::{Condvar, Mutex};

pub struct FifoSemaphore {
    permits: u32,
    /// The waits that have begun, and the signals.
    counts: Mutex<(u16, u32)>,
    has_changed: Condvar,
}

impl FifoSemaphore {
    pub fn new(permits: u32) -> Self {
        FifoSemaphore { permits, counts: Mutex::new((0, 0)), has_changed: Condvar::new() }
    }

    pub fn wait(&self) {
        let mut counts = self.counts.lock().unwrap();
        let ticket = u32::from(counts.0);
        counts.0 += 1;
        while ticket >= self.permits + counts.1 {
            counts = self.has_changed.wait(counts).unwrap();
        }
    }

    pub fn signal(&self) {
        self.counts.lock().unwrap().1 += 1;
        self.has_changed.notify_all();
    }
}
