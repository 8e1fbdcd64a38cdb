//! expect: deadlock in four_seats_dine
//! FourSeats: the wait for a seat is an `if`. Four sit and each takes her left chopstick; the
//! fifth waits, wakes spuriously, sits and takes her left; all five wait for a right one.

#![allow(clippy::new_without_default)]

use workbook::sync::{Condvar, Mutex};

const fn left(me: usize) -> u8 {
    1 << me
}

const fn right(me: usize) -> u8 {
    1 << ((me + 1) % 5)
}

/// The chopsticks in use, one bit each.
#[derive(Default)]
struct Table {
    used: Mutex<u8>,
    returned: Condvar,
}

impl Table {
    fn take(&self, wanted: u8) {
        let used = self.used.lock().unwrap();
        *self.returned.wait_while(used, |used| *used & wanted != 0).unwrap() |= wanted;
    }
    fn give_back(&self, me: usize) {
        *self.used.lock().unwrap() &= !(left(me) | right(me));
        self.returned.notify_all();
    }
}

#[derive(Default)]
pub struct FourSeats {
    table: Table,
    seated: Mutex<u8>,
    vacancy: Condvar,
}

impl FourSeats {
    pub fn new() -> Self {
        Self::default()
    }
    pub fn pick_up(&self, me: usize) {
        let mut seated = self.seated.lock().unwrap();
        if *seated >= 4 {
            seated = self.vacancy.wait(seated).unwrap();
        }
        *seated += 1;
        drop(seated);
        self.table.take(left(me));
        self.table.take(right(me));
    }
    pub fn put_down(&self, me: usize) {
        self.table.give_back(me);
        *self.seated.lock().unwrap() -= 1;
        self.vacancy.notify_one();
    }
}

pub struct BothOrNone(Table);

impl BothOrNone {
    pub fn new() -> Self {
        Self(Table::default())
    }
    pub fn pick_up(&self, me: usize) {
        self.0.take(left(me) | right(me));
    }
    pub fn put_down(&self, me: usize) {
        self.0.give_back(me);
    }
}

pub struct OddEven(Table);

impl OddEven {
    pub fn new() -> Self {
        Self(Table::default())
    }
    pub fn pick_up(&self, me: usize) {
        let mut order = [right(me), left(me)];
        order.rotate_left(me % 2);
        order.into_iter().for_each(|chopstick| self.0.take(chopstick));
    }
    pub fn put_down(&self, me: usize) {
        self.0.give_back(me);
    }
}
