//! expect: progress in progress
//! A thread that leads by four entries or more steps back until the other has caught up, although
//! the other may stay away. Schedule: P0 passes five times alone. P1 enters; P0 steps back; P1
//! leaves for good. P0 still leads by four.

use workbook::hint::spin_loop;
use workbook::sync::atomic::Ordering::{Relaxed, SeqCst};
use workbook::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};

pub struct Dekker {
    flag: [AtomicBool; 2],
    turn: AtomicUsize,
    served: [AtomicU64; 2],
}

impl Dekker {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { flag: Default::default(), turn: Default::default(), served: Default::default() }
    }

    pub fn lock(&self, me: usize) {
        let other = 1 - me;
        let favoured = || {
            let (mine, theirs) = (self.served[me].load(SeqCst), self.served[other].load(SeqCst));
            if mine.abs_diff(theirs) >= 4 { mine < theirs } else { self.turn.load(SeqCst) == me }
        };
        self.flag[me].store(true, SeqCst);
        while self.flag[other].load(SeqCst) {
            if !favoured() {
                self.flag[me].store(false, SeqCst);
                while !favoured() {
                    spin_loop();
                }
                self.flag[me].store(true, SeqCst);
            }
        }
    }

    pub fn unlock(&self, me: usize) {
        self.served[me].store(self.served[me].load(Relaxed) + 1, SeqCst);
        self.turn.store(1 - me, SeqCst);
        self.flag[me].store(false, SeqCst);
    }
}
