//! expect: no-overlap in fair_overlap and no-overlap in writers_first_overlap
//! One lock for readers and writers alike.

#![allow(clippy::new_without_default)]

use workbook::sync::Semaphore;

pub struct Lock {
    room: Semaphore,
}

impl Lock {
    pub fn new() -> Self {
        Self { room: Semaphore::new(1) }
    }

    pub fn start_read(&self) {
        self.room.wait();
    }

    pub fn end_read(&self) {
        self.room.signal();
    }

    pub fn start_write(&self) {
        self.room.wait();
    }

    pub fn end_write(&self) {
        self.room.signal();
    }
}

pub type ReadersFirst = Lock;
pub type WritersFirst = Lock;
pub type Fair = Lock;
