//! expect: mutual-exclusion in real_sigkill
//! The lock word is a `static`, of which each process has its own copy.

use std::time::Duration;
use workbook::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use workbook::sync::atomic::{AtomicBool, AtomicU32};
use workbook::{process, thread};

static OWNER: AtomicU32 = AtomicU32::new(FREE);
const FREE: u32 = 0;
const RUINED: u32 = u32::MAX;
const BETWEEN_LOOKS: Duration = Duration::from_micros(200);
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Consistent,
    OwnerDied,
    NotRecoverable,
}

#[derive(Default)]
pub struct RobustMutex {
    is_damaged: AtomicBool,
}

impl RobustMutex {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn lock(&self) -> Status {
        let me = process::id();
        loop {
            match OWNER.compare_exchange(FREE, me, Acquire, Relaxed) {
                Ok(_) => return Status::Consistent,
                Err(RUINED) => return Status::NotRecoverable,
                Err(owner) if process::is_alive(owner) => thread::sleep(BETWEEN_LOOKS),
                Err(dead) => {
                    if OWNER.compare_exchange(dead, me, Acquire, Relaxed).is_ok() {
                        self.is_damaged.store(true, Relaxed);
                        return Status::OwnerDied;
                    }
                }
            }
        }
    }

    pub fn mark_consistent(&self) {
        self.is_damaged.store(false, Relaxed);
    }

    pub fn unlock(&self) {
        let next = if self.is_damaged.load(Relaxed) { RUINED } else { FREE };
        OWNER.store(next, Release);
    }
}
