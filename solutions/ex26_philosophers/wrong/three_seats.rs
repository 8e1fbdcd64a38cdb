//! expect: wrong-result in four_seats_remedy
//! Three seats are safe, but keep a fourth from a meal that she could have.

#![allow(clippy::new_without_default)]

use workbook::sync::Semaphore;

pub struct Table {
    seats: Semaphore,
    chopsticks: [Semaphore; 5],
}

impl Table {
    pub fn new() -> Self {
        Self { seats: Semaphore::new(3), chopsticks: std::array::from_fn(|_| Semaphore::new(1)) }
    }

    pub fn pick_up(&self, me: usize) {
        self.seats.wait();
        self.chopsticks[me].wait();
        self.chopsticks[(me + 1) % 5].wait();
    }

    pub fn put_down(&self, me: usize) {
        self.chopsticks[me].signal();
        self.chopsticks[(me + 1) % 5].signal();
        self.seats.signal();
    }
}

pub type FourSeats = Table;
pub type BothOrNone = Table;
pub type OddEven = Table;
