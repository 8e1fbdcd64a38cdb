//! expect: deadlock in real_threads
//! Tickets wrap round at 65,536, and the number being served does not.

use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use workbook::futex;
use workbook::sync::atomic::AtomicU32;
use workbook::sync::atomic::Ordering::{Acquire, Relaxed, Release};

pub struct Mutex<T> {
    next: AtomicU32,
    serving: AtomicU32,
    data: UnsafeCell<T>,
}

// SAFETY: only a guard reaches the data, and there is one guard at a time. So the data is never
// shared between threads, only sent from one to the next.
unsafe impl<T: Send> Sync for Mutex<T> {}

pub struct Guard<'a, T> {
    mutex: &'a Mutex<T>,
    lends: PhantomData<&'a mut T>,
}

impl<T> Mutex<T> {
    pub fn new(data: T) -> Self {
        Mutex { next: AtomicU32::new(0), serving: AtomicU32::new(0), data: UnsafeCell::new(data) }
    }

    pub fn lock(&self) -> Guard<'_, T> {
        let mine = self.next.fetch_add(1, Relaxed) % 65_536;
        loop {
            match self.serving.load(Acquire) {
                now if now == mine => break,
                now => futex::wait(&self.serving, now),
            }
        }
        Guard { mutex: self, lends: PhantomData }
    }
}

impl<T> Deref for Guard<'_, T> {
    type Target = T;
    fn deref(&self) -> &T {
        // SAFETY: this is the only guard, and while it is borrowed it lends no `&mut T`.
        unsafe { &*self.mutex.data.get() }
    }
}

impl<T> DerefMut for Guard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: this is the only guard, and it is borrowed exclusively.
        unsafe { &mut *self.mutex.data.get() }
    }
}

impl<T> Drop for Guard<'_, T> {
    fn drop(&mut self) {
        self.mutex.serving.fetch_add(1, Release);
        futex::wake_all(&self.mutex.serving);
    }
}
