//! expect: deadlock in no_lost_wakeup
//! The mask of sleepers leaves out bit 7. P0 holds and is off the CPU; P7 marks itself and sleeps;
//! P0 unlocks and wakes nobody.

#![allow(clippy::new_without_default)]

use workbook::futex;
use workbook::kernel::is_on_cpu;
use workbook::sync::atomic::Ordering::SeqCst;
use workbook::sync::atomic::{AtomicU8, AtomicU32};

const NOBODY: u32 = u32::MAX;

pub struct AdaptiveMutex {
    owner: AtomicU32,
    sleepers: AtomicU8,
}

impl AdaptiveMutex {
    pub fn new() -> Self {
        Self { owner: AtomicU32::new(NOBODY), sleepers: AtomicU8::new(0) }
    }

    pub fn lock(&self, me: usize) {
        while let Err(owner) = self.owner.compare_exchange(NOBODY, me as u32, SeqCst, SeqCst) {
            if is_on_cpu(owner as usize) {
                workbook::hint::spin_loop();
                continue;
            }
            self.sleepers.fetch_or(1 << me, SeqCst);
            if self.owner.load(SeqCst) == owner {
                futex::wait(&self.owner, owner);
            }
            self.sleepers.fetch_and(!(1 << me), SeqCst);
        }
    }

    pub fn unlock(&self, me: usize) {
        assert_eq!(self.owner.swap(NOBODY, SeqCst), me as u32);
        if self.sleepers.load(SeqCst) & 0x7f != 0 {
            futex::wake_all(&self.owner);
        }
    }
}
