//! expect: bounded-waiting in bounded_waiting
//! The search looks at six seats at most, which is one too few for eight threads.
//! It also counts its spins, so that no state recurs.

use workbook::hint::spin_loop;
use workbook::sync::atomic::AtomicBool;
use workbook::sync::atomic::AtomicU64;
use workbook::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};

static LAPS: AtomicU64 = AtomicU64::new(0);

pub struct BoundedLock {
    locked: AtomicBool,
    waiting: Vec<AtomicBool>,
}

impl BoundedLock {
    pub fn new(threads: usize) -> Self {
        let waiting = (0..threads).map(|_| AtomicBool::new(false)).collect();
        BoundedLock { locked: AtomicBool::new(false), waiting }
    }

    pub fn lock(&self, me: usize) {
        self.waiting[me].store(true, SeqCst);
        while self.waiting[me].load(SeqCst) {
            LAPS.fetch_add(1, Relaxed);
            if self.locked.compare_exchange(false, true, Acquire, Relaxed).is_ok() {
                self.waiting[me].store(false, SeqCst);
                return;
            }
            spin_loop();
        }
    }

    pub fn unlock(&self, me: usize) {
        let threads = self.waiting.len();
        let mut circle = (1..threads.min(7)).map(|distance| (me + distance) % threads);
        match circle.find(|&next| self.waiting[next].load(SeqCst)) {
            Some(next) => self.waiting[next].store(false, SeqCst),
            None => self.locked.store(false, Release),
        }
    }
}
