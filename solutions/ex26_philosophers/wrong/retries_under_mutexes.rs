//! expect: busy-waiting in both_or_none_dine, 0 points
//! Try and retry again, with each chopstick a flag in a mutex.

#![allow(clippy::new_without_default)]

use workbook::sync::Mutex;

pub struct Table {
    taken: [Mutex<bool>; 5],
}

impl Table {
    pub fn new() -> Self {
        Self { taken: Default::default() }
    }

    pub fn pick_up(&self, me: usize) {
        loop {
            if self.set(me, true) {
                continue;
            }
            if !self.set(me + 1, true) {
                return;
            }
            self.set(me, false);
        }
    }

    pub fn put_down(&self, me: usize) {
        self.set(me, false);
        self.set(me + 1, false);
    }

    fn set(&self, chopstick: usize, taken: bool) -> bool {
        std::mem::replace(&mut self.taken[chopstick % 5].lock().unwrap(), taken)
    }
}

pub type FourSeats = Table;
pub type BothOrNone = Table;
pub type OddEven = Table;
