//! Plain data that threads share, checked for races.

use model::{Format, Primitive};
use std::cell::UnsafeCell;
use std::fmt;
use std::mem::MaybeUninit;
use std::panic::Location;
use std::sync::atomic::{AtomicBool, Ordering};

/// A plain variable, like one that C code would share.
///
/// It orders nothing. Two accesses, one of them a write, must be ordered by other means, such as
/// a lock. A check reports a data race if they are not.
#[derive(Default)]
pub struct Cell<T> {
    value: UnsafeCell<T>,
    /// Keeps an answer that does race on real threads from having undefined behaviour.
    in_use: AtomicBool,
}

// SAFETY: `value` is only reached in `with`, by one thread at a time.
unsafe impl<T: Send> Sync for Cell<T> {}

impl<T> Cell<T> {
    /// A cell that holds `value`.
    pub const fn new(value: T) -> Self {
        Cell { value: UnsafeCell::new(value), in_use: AtomicBool::new(false) }
    }

    /// Gives up the cell for its value.
    pub fn into_inner(self) -> T {
        self.value.into_inner()
    }
}

impl<T: Copy + fmt::Debug> Cell<T> {
    /// Reads the value.
    #[track_caller]
    pub fn get(&self) -> T {
        let value = self.with(Primitive::Read, "get", |value| *value);
        model::remark(|| format!("-> {value:?}"));
        value
    }

    /// Writes the value.
    #[track_caller]
    pub fn set(&self, value: T) {
        if model::contents::is_watched() {
            // SAFETY: the model runs one thread at a time, and never switches inside `with`.
            model::contents::will_write(unsafe { &*self.value.get() });
            // The argument's padding holds whatever was on the stack, and a write may leave that out.
            let mut clean = MaybeUninit::zeroed();
            model::contents::publishes(self.value.get(), clean.write(value));
        }
        self.with(Primitive::Write, "set", |old| *old = value);
    }

    #[track_caller]
    fn with<R>(
        &self,
        primitive: Primitive,
        name: &'static str,
        access: impl FnOnce(&mut T) -> R,
    ) -> R {
        crate::modelled(&self.in_use, 0, Format::Bool, primitive, name, Location::caller());
        while self.in_use.swap(true, Ordering::Acquire) {
            std::thread::yield_now();
        }
        // SAFETY: `in_use` keeps every other thread out until it is cleared below.
        let result = access(unsafe { &mut *self.value.get() });
        self.in_use.store(false, Ordering::Release);
        result
    }
}

impl<T: Copy + fmt::Debug> fmt::Debug for Cell<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Cell").field(&self.get()).finish()
    }
}
