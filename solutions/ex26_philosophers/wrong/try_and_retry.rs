//! expect: busy-waiting in both_or_none_dine, 0 points
//! She puts the left chopstick back when the right one is taken, and tries again.

#![allow(clippy::new_without_default)]

use workbook::sync::atomic::AtomicBool;
use workbook::sync::atomic::Ordering::{Acquire, Release};

pub struct Table {
    taken: [AtomicBool; 5],
}

impl Table {
    pub fn new() -> Self {
        Self { taken: Default::default() }
    }

    pub fn pick_up(&self, me: usize) {
        loop {
            while self.taken[me].swap(true, Acquire) {}
            if !self.taken[(me + 1) % 5].swap(true, Acquire) {
                return;
            }
            self.taken[me].store(false, Release);
        }
    }

    pub fn put_down(&self, me: usize) {
        self.taken[me].store(false, Release);
        self.taken[(me + 1) % 5].store(false, Release);
    }
}

pub type FourSeats = Table;
pub type BothOrNone = Table;
pub type OddEven = Table;
