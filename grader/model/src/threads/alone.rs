//! Calls at full speed from a scenario's constructor, where there is nobody to end a wait.

use crate::program::primitive::{Primitive, Target};
use crate::program::violation::Violation;
use crate::threads::heartbeat;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// A call that makes more operations than this is taken to be spinning.
const MOST_OPERATIONS: u32 = 1 << 21;

/// The operations at full speed that count as one step of the model.
const OPERATIONS_PER_STEP: u64 = 32;

thread_local! {
    static OPERATIONS_LEFT: Cell<u32> = const { Cell::new(0) };
    static OPERATIONS_MADE: Cell<u64> = const { Cell::new(0) };
}

/// Unwinds a call that would wait.
struct Waits;

/// Runs `call` on the real primitives. Gives `None`, and leaves it half done, if it sleeps or spins.
pub fn alone<T>(call: impl FnOnce() -> T) -> Option<T> {
    heartbeat::beat();
    OPERATIONS_LEFT.set(MOST_OPERATIONS);
    let result = catch_unwind(AssertUnwindSafe(call));
    let made = MOST_OPERATIONS - OPERATIONS_LEFT.replace(0);
    OPERATIONS_MADE.set(OPERATIONS_MADE.get() + u64::from(made));
    match result {
        Err(panic) if !panic.is::<Waits>() => resume_unwind(panic),
        result => result.ok(),
    }
}

/// Like [`crate::fail`], for a scenario's constructor.
pub fn fail_alone(violation: Violation) -> ! {
    resume_unwind(Box::new(violation))
}

/// The steps that the calls since the last time it was asked amount to.
pub(crate) fn take_work() -> u64 {
    OPERATIONS_MADE.take() / OPERATIONS_PER_STEP
}

#[inline]
pub(crate) fn is_alone() -> bool {
    OPERATIONS_LEFT.get() > 0
}

/// Hears of an operation that is about to be done for real.
pub(crate) fn allow(primitive: Primitive, target: Option<Target>) {
    let value = target.map_or(0, |target| target.initial);
    let sleeps = match primitive {
        Primitive::FutexWait(expected) => value == u64::from(expected),
        Primitive::SemaphoreWait => value == 0,
        _ => primitive == Primitive::CondvarWait,
    };
    OPERATIONS_LEFT.set(OPERATIONS_LEFT.get() - 1);
    if sleeps || !is_alone() {
        resume_unwind(Box::new(Waits));
    }
}
