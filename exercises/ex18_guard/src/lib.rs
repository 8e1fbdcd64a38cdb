//! A mutex that owns its data, and a guard that unlocks it. The one place for `unsafe`.
//!
//! Keep the data in an `UnsafeCell`, and say with `unsafe impl` when `Mutex<T>` is `Sync`.
//! The raw lock is up to you: a spinlock, your futex mutex, or a `Semaphore` at 1.
//!
//! Graded:
//! - Mutual exclusion, under weak memory too. Dropping the guard unlocks, and so does a
//!   panic. There is no poisoning. It works on real threads.
//! - Threads can share a `Mutex<T>` whenever `T` is `Send`.
//! - Safe code that does any of this must not compile:
//!   - reaches the data or the raw lock without a guard, or copies a guard. So no field
//!     is public, nor is a safe `&self` method that returns `&T` or nothing;
//!   - keeps a reference longer than its guard, or a guard longer than its mutex;
//!   - shares or sends a `Mutex<T>`, or sends its guard, though `T` is not `Send`;
//!   - shares a guard though `T` is not `Sync`.
//!
//! The checks cannot judge public methods or traits that you add. They try each name in your
//! file as a field, and as a method without arguments. That the rest is sound is up to you.
//!
//! Rules: no ready-made `Mutex` or `Condvar`, and nothing from `std::sync`.
//!
//! Read book/src/guard.md, then run `cargo test -p ex18_guard`.

#[allow(unused_imports)]
use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

pub struct Mutex<T> {
    _replace_me: PhantomData<T>,
}

pub struct Guard<'a, T> {
    _replace_me: PhantomData<&'a T>,
}

impl<T> Mutex<T> {
    pub fn new(_data: T) -> Self {
        todo!("build an unlocked mutex round the data")
    }

    pub fn lock(&self) -> Guard<'_, T> {
        todo!("take the raw lock and make a guard")
    }
}

impl<T> Deref for Guard<'_, T> {
    type Target = T;
    fn deref(&self) -> &T {
        todo!("lend the data")
    }
}

impl<T> DerefMut for Guard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        todo!("lend the data exclusively")
    }
}

impl<T> Drop for Guard<'_, T> {
    fn drop(&mut self) {
        // Release the raw lock here. A `todo!()` would abort any thread that is panicking.
    }
}
