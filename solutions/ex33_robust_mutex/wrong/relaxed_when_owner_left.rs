//! expect: data-race in owner_dies
//! If the takeover finds the lock free after all, it takes it with a Relaxed swap.
//! P1 reads that P0 holds. P0 unlocks, and is killed later. P2 locks, writes and unlocks.
//! P1 finds P0 dead, fails its takeover on FREE, takes the lock Relaxed and races with P2's write.

use std::time::Duration;
use workbook::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use workbook::sync::atomic::{AtomicBool, AtomicU32};
use workbook::{process, thread};

/// What `lock` found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The caller holds the lock, and the data is whole.
    Consistent,
    /// The caller holds the lock, and the data may be damaged.
    OwnerDied,
    /// The data was left unrepaired. The caller does not hold the lock, and nobody ever will.
    NotRecoverable,
}

const FREE: u32 = 0;
const RUINED: u32 = 1 << 31;

pub struct RobustMutex {
    owner: AtomicU32,
    /// Only the holder touches it.
    damaged: AtomicBool,
}

impl RobustMutex {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        RobustMutex { owner: AtomicU32::new(FREE), damaged: AtomicBool::new(false) }
    }

    fn attempt(&self, me: u32) -> Option<Status> {
        match self.owner.compare_exchange(FREE, me, Acquire, Relaxed) {
            Ok(_) => Some(Status::Consistent),
            Err(RUINED) => Some(Status::NotRecoverable),
            Err(holder) if process::is_alive(holder) => None,
            Err(dead) => {
                match self.owner.compare_exchange(dead, me, Acquire, Relaxed) {
                    Ok(_) => {}
                    Err(FREE) => {
                        self.owner.compare_exchange(FREE, me, Relaxed, Relaxed).ok()?;
                        return Some(Status::Consistent);
                    }
                    Err(_) => return None,
                }
                self.damaged.store(true, Relaxed);
                Some(Status::OwnerDied)
            }
        }
    }

    pub fn lock(&self) -> Status {
        let me = process::id();
        let mut pause = 20;
        loop {
            if let Some(status) = self.attempt(me) {
                break status;
            }
            thread::sleep(Duration::from_micros(pause));
            pause = (pause * 2).min(640);
        }
    }

    pub fn mark_consistent(&self) {
        self.damaged.store(false, Relaxed);
    }

    pub fn unlock(&self) {
        self.owner.store(if self.damaged.load(Relaxed) { RUINED } else { FREE }, Release);
    }
}
