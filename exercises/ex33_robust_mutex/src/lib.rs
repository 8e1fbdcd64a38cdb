//! A lock that processes share, and that survives the death of its owner.
//!
//! Graded, with processes killed at any step, also inside your methods:
//! - One living process at a time holds the lock, however long it keeps it, and it sees
//!   what the one before it wrote. No living process waits for ever.
//! - If a holder is killed, the next to get the lock is told `OwnerDied`, even if that
//!   holder was itself repairing. Nobody is told so unless a process died with the lock,
//!   or inside `lock` or `unlock`.
//! - After `mark_consistent` and `unlock` it is an ordinary lock again. After `unlock`
//!   without the mark, every `lock` gives `NotRecoverable`, to those that wait too.
//! - It works on real processes that share the struct and are sent `SIGKILL`.
//!
//! A dead process wakes nobody. Look again after a short `thread::sleep`.
//!
//! Tried with up to 8 processes, whose ids have up to 30 bits.
//!
//! Rules:
//! - Atomics, the futex, `process` and `thread` from `workbook`: no other lock, no `Cell`.
//! - Nothing from `std::sync`, and no `unsafe`.
//!
//! Read book/src/robust-mutex.md, then run `cargo test -p ex33_robust_mutex`.

#[allow(unused_imports)]
use workbook::sync::atomic::{AtomicU32, Ordering};
#[allow(unused_imports)]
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

pub struct RobustMutex {
    // Your fields go here.
}

impl RobustMutex {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        todo!("build a lock that nobody holds")
    }

    pub fn lock(&self) -> Status {
        todo!("take the lock, from a dead owner if need be")
    }

    /// Called by a holder that was told `OwnerDied`, when it has repaired the data.
    pub fn mark_consistent(&self) {
        todo!("record that the data is whole again")
    }

    pub fn unlock(&self) {
        todo!("release the lock, or give it up for good")
    }
}
