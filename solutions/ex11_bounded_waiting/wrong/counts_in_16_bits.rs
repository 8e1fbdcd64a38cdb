//! expect: panic in real_threads
//! Keeps a count of its rounds, which overflows.

use workbook::hint::spin_loop;
use workbook::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use workbook::sync::atomic::{AtomicBool, AtomicU16};

pub struct BoundedLock {
    locked: AtomicBool,
    waiting: Vec<AtomicBool>,
    rounds: AtomicU16,
}

impl BoundedLock {
    pub fn new(threads: usize) -> Self {
        let waiting = (0..threads).map(|_| AtomicBool::new(false)).collect();
        BoundedLock { locked: AtomicBool::new(false), waiting, rounds: AtomicU16::new(0) }
    }

    pub fn lock(&self, me: usize) {
        self.waiting[me].store(true, SeqCst);
        while self.waiting[me].load(SeqCst) {
            if self.locked.compare_exchange(false, true, Acquire, Relaxed).is_ok() {
                self.waiting[me].store(false, SeqCst);
                return;
            }
            spin_loop();
        }
    }

    pub fn unlock(&self, me: usize) {
        self.rounds.store(self.rounds.load(Relaxed) + 1, Relaxed);
        let threads = self.waiting.len();
        let mut circle = (1..threads).map(|distance| (me + distance) % threads);
        match circle.find(|&next| self.waiting[next].load(SeqCst)) {
            Some(next) => self.waiting[next].store(false, SeqCst),
            None => self.locked.store(false, Release),
        }
    }
}
