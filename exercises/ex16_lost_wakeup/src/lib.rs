//! The lost wake-up: find it, then mend it. The two parts are graded separately.
//!
//! A producer and a consumer pass 3 items through 2 slots (tests/program.rs):
//!
//!     producer, for each item:                 consumer, for each item:
//!         while count == 2: sleep()                while count == 0: sleep()
//!         add 1 to count                           subtract 1 from count
//!         if that made it 1: wakeup(consumer)      if that made it 1: wakeup(producer)
//!
//! Graded:
//! - Your schedule leaves both asleep, when a wake-up with no sleeper does nothing.
//! - Your `Sleeper` really sleeps until it is woken, with no spinning. `sleep` may return
//!   once too often, but when the wake-ups stop, a caller that loops must end up asleep.
//! - Your `Sleeper` loses no wake-up, however early it comes. So with it, no schedule of
//!   the program leaves a thread asleep for ever.
//!
//! Rules: no `Semaphore` or `Condvar`, nothing from `std::sync`, no `unsafe`.
//!
//! Read book/src/lost-wakeup.md, then run `cargo test -p ex16_lost_wakeup`.

#[allow(unused_imports)]
use workbook::{cell::Cell, kernel::Task};

/// Name the thread that takes each step, as in "producer producer consumer". Each read
/// or change of `count` is a step, and so is each `sleep` and `wakeup`.
pub fn lost_wakeup() -> &'static str {
    todo!("write a schedule that leaves both threads asleep")
}

/// One thread's `sleep` and `wakeup`, with a wake-up-waiting bit.
///
/// Build it on a `Task`. `task.lock()` gives a guard with `is_asleep()`, `resume()` and
/// `block()`, which falls asleep and unlocks in one step. A `Cell` is a plain variable.
pub struct Sleeper {
    // Your fields go here.
}

impl Sleeper {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        todo!("build a sleeper that is awake, with no wake-up waiting")
    }

    /// Called only by the thread that owns this sleeper.
    pub fn sleep(&self) {
        todo!("sleep, unless a wake-up is waiting")
    }

    /// Called by the other thread.
    pub fn wakeup(&self) {
        todo!("wake the owner, or leave the wake-up waiting")
    }
}
