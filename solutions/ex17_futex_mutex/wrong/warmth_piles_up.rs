//! expect: cost in no_system_call
//! Each slow lock adds three precautionary wake-ups, and each unlock uses only one. After four slow
//! locks in a row, seven or more rounds of a lone thread still call the futex.

#![allow(clippy::new_without_default)]

use workbook::futex;
use workbook::sync::atomic::AtomicU32;
use workbook::sync::atomic::Ordering::{Acquire, Relaxed, Release};

pub struct FutexMutex {
    word: AtomicU32,
    warm: AtomicU32,
}

impl FutexMutex {
    pub fn new() -> Self {
        Self { word: AtomicU32::new(0), warm: AtomicU32::new(0) }
    }

    pub fn lock(&self) {
        if self.word.compare_exchange(0, 1, Acquire, Relaxed).is_ok() {
            return;
        }
        while self.word.swap(2, Acquire) != 0 {
            futex::wait(&self.word, 2);
        }
        self.warm.fetch_add(3, Relaxed);
    }

    pub fn unlock(&self) {
        let warm = self.warm.load(Relaxed);
        if warm > 0 {
            self.warm.store(warm - 1, Relaxed);
        }
        if self.word.swap(0, Release) == 2 || warm > 0 {
            futex::wake_one(&self.word);
        }
    }
}
