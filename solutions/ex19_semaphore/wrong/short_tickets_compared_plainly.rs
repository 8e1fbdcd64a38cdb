//! expect: mutual-exclusion in real_threads
//! 16-bit tickets are compared without regard to wrapping, so the 65,537th looks like the first.
#![allow(clippy::new_without_default)]

use workbook::futex;
use workbook::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use workbook::sync::atomic::{AtomicU16, AtomicU32};

pub struct Semaphore {
    tickets: AtomicU16,
    grants: AtomicU32,
}

impl Semaphore {
    pub fn new(permits: u32) -> Self {
        Self { tickets: AtomicU16::new(0), grants: AtomicU32::new(permits) }
    }

    pub fn wait(&self) {
        let ticket = self.tickets.fetch_add(1, Relaxed);
        loop {
            let grants = self.grants.load(Acquire);
            if grants as u16 > ticket {
                return;
            }
            futex::wait(&self.grants, grants);
        }
    }

    pub fn signal(&self) {
        self.grants.fetch_add(1, Release);
        futex::wake_all(&self.grants);
    }
}
