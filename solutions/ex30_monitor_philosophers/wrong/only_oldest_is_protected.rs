//! expect: starvation in no_starvation
//! `FairTable` gives way only to the one philosopher who has been hungry longest of all.
//! 1 starts a long meal. 0 gets hungry, then 2. As 0 is the oldest, 3 ignores 2 and has 31 meals.

#![allow(clippy::new_without_default)]

use workbook::sync::{Condvar, Mutex};

pub struct Table {
    forks: Mutex<u8>,
    changed: Condvar,
}

const fn forks_of(me: usize) -> u8 {
    (1 << me) | (1 << ((me + 1) % 5))
}

impl Table {
    pub fn new() -> Self {
        Table { forks: Mutex::new(0), changed: Condvar::new() }
    }

    pub fn pick_up(&self, me: usize) {
        let taken = self.forks.lock().unwrap();
        *self.changed.wait_while(taken, |t| *t & forks_of(me) != 0).unwrap() |= forks_of(me);
    }

    pub fn put_down(&self, me: usize) {
        *self.forks.lock().unwrap() ^= forks_of(me);
        self.changed.notify_all();
    }
}

#[derive(Default)]
struct Room {
    eating: [bool; 5],
    line: Vec<usize>,
}

pub struct FairTable {
    room: Mutex<Room>,
    changed: Condvar,
}

impl FairTable {
    pub fn new() -> Self {
        FairTable { room: Mutex::default(), changed: Condvar::new() }
    }

    pub fn pick_up(&self, me: usize) {
        let neighbours = [(me + 1) % 5, (me + 4) % 5];
        let mut room = self.room.lock().unwrap();
        room.line.push(me);
        while neighbours.iter().any(|&n| room.eating[n] || room.line[0] == n) {
            room = self.changed.wait(room).unwrap();
        }
        room.line.retain(|&who| who != me);
        room.eating[me] = true;
        self.changed.notify_all();
    }

    pub fn put_down(&self, me: usize) {
        self.room.lock().unwrap().eating[me] = false;
        self.changed.notify_all();
    }
}
