//! expect: wrong-result in strict_turns
//! Round counters are bytes that wrap, but are compared with `<`. After 256 entries of P0 and 255
//! of P1 the counters are 0 and 255. P0 then enters twice in a row, and P1 is kept out on its
//! turn.

#![allow(clippy::new_without_default)]

use workbook::sync::atomic::{AtomicU8, Ordering::*};

pub struct Alternation {
    rounds: [AtomicU8; 2],
}

impl Alternation {
    pub fn new() -> Self {
        Self { rounds: Default::default() }
    }
    pub fn lock(&self, me: usize) {
        let mine = self.rounds[me].load(Relaxed);
        if me == 0 {
            while self.rounds[1].load(Acquire) < mine {}
        } else {
            while self.rounds[0].load(Acquire) <= mine {}
        }
    }
    pub fn unlock(&self, me: usize) {
        let mine = self.rounds[me].load(Relaxed);
        self.rounds[me].store(mine.wrapping_add(1), Release);
    }
}

pub fn keeps_p0_out() -> &'static str {
    "P0 P0 P0 P0 P0 P0 P0 P0 P0"
}
