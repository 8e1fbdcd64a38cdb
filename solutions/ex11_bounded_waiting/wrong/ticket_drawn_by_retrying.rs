//! expect: bounded-waiting in bounded_waiting
//! A ticket lock whose tickets come from a compare-and-swap, which a thread can lose without bound.

use workbook::sync::atomic::{AtomicU64, Ordering::SeqCst};

pub struct BoundedLock {
    next: AtomicU64,
    serving: AtomicU64,
}

impl BoundedLock {
    pub fn new(_threads: usize) -> Self {
        BoundedLock { next: AtomicU64::new(0), serving: AtomicU64::new(0) }
    }

    pub fn lock(&self, _me: usize) {
        let mut ticket = self.next.load(SeqCst);
        while let Err(now) = self.next.compare_exchange(ticket, ticket + 1, SeqCst, SeqCst) {
            ticket = now;
        }
        while self.serving.load(SeqCst) != ticket {}
    }

    pub fn unlock(&self, _me: usize) {
        self.serving.fetch_add(1, SeqCst);
    }
}
