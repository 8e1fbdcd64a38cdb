//! expect: panic in real_threads
//! It counts its entries in 16 bits, which overflows in a long run.

use workbook::sync::atomic::Ordering::{Relaxed, SeqCst};
use workbook::sync::atomic::{AtomicBool, AtomicU16, AtomicUsize};

#[derive(Default)]
pub struct Peterson {
    flag: [AtomicBool; 2],
    turn: AtomicUsize,
    entries: AtomicU16,
}

impl Peterson {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn lock(&self, me: usize) {
        let other = 1 - me;
        self.flag[me].store(true, SeqCst);
        self.turn.store(other, SeqCst);
        while self.flag[other].load(SeqCst) && self.turn.load(SeqCst) == other {}
        self.entries.store(self.entries.load(Relaxed) + 1, Relaxed);
    }

    pub fn unlock(&self, me: usize) {
        self.flag[me].store(false, SeqCst);
    }
}
