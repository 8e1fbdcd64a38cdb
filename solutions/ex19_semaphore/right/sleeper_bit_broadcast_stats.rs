//! A sleeper bit that signal clears before it wakes everyone, with the spin schedule of parking_lot
//! and shared statistics.

use workbook::futex;
use workbook::hint::spin_loop;
use workbook::sync::atomic::{
    AtomicU32, AtomicU64,
    Ordering::{Acquire, Relaxed, Release},
    fence,
};
use workbook::thread::yield_now;

fn pause(hints: u32) {
    for _ in 0..hints {
        spin_loop();
    }
}

const SLEEPERS: u32 = 1;

pub struct Semaphore {
    word: AtomicU32,
    spins: AtomicU64,
    parks: AtomicU64,
}

impl Semaphore {
    pub fn new(permits: u32) -> Self {
        Self {
            word: AtomicU32::new(permits << 1),
            spins: AtomicU64::new(0),
            parks: AtomicU64::new(0),
        }
    }

    pub fn wait(&self) {
        let mut schedule = 1..=10;
        while let Err(word) = self.word.fetch_update(Relaxed, Relaxed, |word| word.checked_sub(2)) {
            if word == 0 {
                if let Some(step) = schedule.next() {
                    self.spins.fetch_add(1, Relaxed);
                    if step <= 3 {
                        pause(1 << step);
                    } else {
                        yield_now();
                    }
                    continue;
                }
                if self.word.compare_exchange_weak(0, SLEEPERS, Relaxed, Relaxed).is_err() {
                    continue;
                }
            }
            self.parks.fetch_add(1, Relaxed);
            futex::wait(&self.word, SLEEPERS);
        }
        fence(Acquire);
    }

    pub fn signal(&self) {
        if self.word.update(Release, Relaxed, |word| (word + 2) & !SLEEPERS) & SLEEPERS != 0 {
            futex::wake_all(&self.word);
        }
    }
}
