//! expect: deadlock in real_threads
//! Both ticket halves share a word, and the low half carries into the high one. The 65,536th unlock
//! thus uses up a ticket that nobody holds, and the next lock sleeps for ever. One thread shows it.

#![allow(clippy::new_without_default)]

use workbook::futex;
use workbook::sync::atomic::AtomicU32;
use workbook::sync::atomic::Ordering::{Acquire, Release};

pub struct FutexMutex {
    word: AtomicU32,
}

impl FutexMutex {
    pub fn new() -> Self {
        Self { word: AtomicU32::new(0) }
    }

    pub fn lock(&self) {
        let mut seen = self.word.fetch_add(1 << 16, Acquire);
        let ticket = (seen >> 16) as u16;
        while seen as u16 != ticket {
            futex::wait(&self.word, seen);
            seen = self.word.load(Acquire);
        }
    }

    pub fn unlock(&self) {
        let new = self.word.fetch_add(1, Release).wrapping_add(1);
        if (new >> 16) as u16 != new as u16 {
            futex::wake_all(&self.word);
        }
    }
}
