//! expect: deadlock in real_threads
//! A guard that is dropped in a panic frees the word but wakes nobody.
//! P0 holds the mutex and P1 sleeps on it. P0 panics. P1 sleeps for ever.

use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use workbook::futex;
use workbook::sync::atomic::{AtomicU32, Ordering::*};

pub struct Mutex<T> {
    /// 0 is free, 1 is held, and 2 is held with possible sleepers.
    state: AtomicU32,
    data: UnsafeCell<T>,
}

// SAFETY: one thread at a time reaches the data.
unsafe impl<T> Sync for Mutex<T> where T: Send {}

pub struct Guard<'a, T> {
    mutex: &'a Mutex<T>,
    lends: PhantomData<&'a mut T>,
}

impl<T> Mutex<T> {
    pub const fn new(data: T) -> Self {
        Mutex { state: AtomicU32::new(0), data: UnsafeCell::new(data) }
    }

    pub fn try_lock(&self) -> Option<Guard<'_, T>> {
        self.state
            .compare_exchange(0, 1, Acquire, Relaxed)
            .ok()
            .map(|_| Guard { mutex: self, lends: PhantomData })
    }

    pub fn lock(&self) -> Guard<'_, T> {
        (0..2).find_map(|_| self.try_lock()).unwrap_or_else(|| {
            while self.state.swap(2, Acquire) != 0 {
                futex::wait(&self.state, 2);
            }
            Guard { mutex: self, lends: PhantomData }
        })
    }

    pub fn get_mut(&mut self) -> &mut T {
        self.data.get_mut()
    }

    pub fn into_inner(self) -> T {
        self.data.into_inner()
    }
}

impl<T> Deref for Guard<'_, T> {
    type Target = T;
    fn deref(&self) -> &T {
        // SAFETY: this guard holds the lock.
        unsafe { &*self.mutex.data.get() }
    }
}

impl<T> DerefMut for Guard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: this guard holds the lock, and is borrowed exclusively.
        unsafe { &mut *self.mutex.data.get() }
    }
}

impl<T> Drop for Guard<'_, T> {
    fn drop(&mut self) {
        if self.mutex.state.swap(0, Release) == 2 && !std::thread::panicking() {
            futex::wake_one(&self.mutex.state);
        }
    }
}
