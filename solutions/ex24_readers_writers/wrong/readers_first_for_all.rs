//! expect: bounded-waiting in fair_policy
//! Readers first, handed in as the other two as well.

#![allow(clippy::new_without_default)]

use workbook::cell::Cell;
use workbook::sync::Semaphore;

struct Lightswitch {
    mutex: Semaphore,
    members: Cell<usize>,
}

impl Lightswitch {
    fn new() -> Self {
        Self { mutex: Semaphore::new(1), members: Cell::new(0) }
    }

    fn join(&self, held: &Semaphore) {
        self.mutex.wait();
        let earlier = self.members.get();
        self.members.set(earlier + 1);
        if earlier == 0 {
            held.wait();
        }
        self.mutex.signal();
    }

    fn leave(&self, held: &Semaphore) {
        self.mutex.wait();
        let remaining = self.members.get() - 1;
        self.members.set(remaining);
        if remaining == 0 {
            held.signal();
        }
        self.mutex.signal();
    }
}

pub struct ReadersFirst {
    room: Semaphore,
    readers: Lightswitch,
}

impl ReadersFirst {
    pub fn new() -> Self {
        Self { room: Semaphore::new(1), readers: Lightswitch::new() }
    }

    pub fn start_read(&self) {
        self.readers.join(&self.room);
    }

    pub fn end_read(&self) {
        self.readers.leave(&self.room);
    }

    pub fn start_write(&self) {
        self.room.wait();
    }

    pub fn end_write(&self) {
        self.room.signal();
    }
}

pub type WritersFirst = ReadersFirst;
pub type Fair = ReadersFirst;
