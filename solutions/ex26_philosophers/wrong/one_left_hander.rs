//! expect: no-overlap in odd_even_remedy and no-overlap in both_or_none_remedy
//! One philosopher reaches the other way. That is free of deadlock, but none of the three remedies.

#![allow(clippy::new_without_default)]

use workbook::sync::Semaphore;

pub struct Table {
    chopsticks: [Semaphore; 5],
}

impl Table {
    pub fn new() -> Self {
        Self { chopsticks: std::array::from_fn(|_| Semaphore::new(1)) }
    }

    pub fn pick_up(&self, me: usize) {
        let (left, right) = (me, (me + 1) % 5);
        let (first, second) = if me < 4 { (left, right) } else { (right, left) };
        self.chopsticks[first].wait();
        self.chopsticks[second].wait();
    }

    pub fn put_down(&self, me: usize) {
        self.chopsticks[me].signal();
        self.chopsticks[(me + 1) % 5].signal();
    }
}

pub type FourSeats = Table;
pub type BothOrNone = Table;
pub type OddEven = Table;
