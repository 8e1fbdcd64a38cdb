//! expect: no-overlap in four_seats_overlap and no-overlap in odd_even_overlap
//! One lock for the whole table.

#![allow(clippy::new_without_default)]

use workbook::sync::Semaphore;

pub struct Table {
    table: Semaphore,
}

impl Table {
    pub fn new() -> Self {
        Self { table: Semaphore::new(1) }
    }

    pub fn pick_up(&self, _me: usize) {
        self.table.wait();
    }

    pub fn put_down(&self, _me: usize) {
        self.table.signal();
    }
}

pub type FourSeats = Table;
pub type BothOrNone = Table;
pub type OddEven = Table;
