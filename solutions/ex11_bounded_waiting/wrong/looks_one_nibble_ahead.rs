//! expect: bounded-waiting in bounded_waiting
//! The leaver looks only four places ahead before it falls back on the lowest waiter. Schedule,
//! with 7 or 8 threads: P6 waits while P0 and P1 hand the lock to each other without end.

use workbook::hint::spin_loop;
use workbook::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use workbook::sync::atomic::{AtomicBool, AtomicU8};

pub struct BoundedLock {
    present: AtomicU8,
    go: Vec<AtomicBool>,
}

impl BoundedLock {
    pub fn new(threads: usize) -> Self {
        Self { present: AtomicU8::new(0), go: (0..threads).map(|_| Default::default()).collect() }
    }

    pub fn lock(&self, me: usize) {
        if self.present.fetch_or(1 << me, AcqRel) != 0 {
            while !self.go[me].load(Acquire) {
                spin_loop();
            }
            self.go[me].store(false, Relaxed);
        }
    }

    pub fn unlock(&self, me: usize) {
        let rest = self.present.fetch_and(!(1 << me), AcqRel) & !(1 << me);
        if rest != 0 {
            let heir = match (u32::from(rest) >> (me + 1)) & 0xF {
                0 => rest.trailing_zeros() as usize,
                ahead => me + 1 + ahead.trailing_zeros() as usize,
            };
            self.go[heir].store(true, Release);
        }
    }
}
