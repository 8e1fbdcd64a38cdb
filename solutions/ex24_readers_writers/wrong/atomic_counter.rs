//! expect: mutual-exclusion in readers_first_safe and mutual-exclusion in writers_first_safe, 0 points
//! The second reader goes in while the first still waits for the room.

#![allow(clippy::new_without_default)]

use workbook::sync::Semaphore;
use workbook::sync::atomic::{AtomicUsize, Ordering::SeqCst};

pub struct Lock {
    room: Semaphore,
    readers: AtomicUsize,
}

impl Lock {
    pub fn new() -> Self {
        Self { room: Semaphore::new(1), readers: AtomicUsize::new(0) }
    }

    pub fn start_read(&self) {
        if self.readers.fetch_add(1, SeqCst) == 0 {
            self.room.wait();
        }
    }

    pub fn end_read(&self) {
        if self.readers.fetch_sub(1, SeqCst) == 1 {
            self.room.signal();
        }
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
