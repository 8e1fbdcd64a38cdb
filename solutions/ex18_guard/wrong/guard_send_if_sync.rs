//! expect: wrong-result in send_and_sync
//! The guard is `Send` when `T` is `Sync`, which is the rule for `&T`.

use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use workbook::sync::atomic::{AtomicBool, Ordering::*};
pub struct Mutex<T> {
    held: AtomicBool,
    data: UnsafeCell<T>,
}
// SAFETY: the lock gives the data to one thread at a time.
unsafe impl<T: Send> Sync for Mutex<T> {}
pub struct Guard<'a, T> {
    mutex: &'a Mutex<T>,
    marker: PhantomData<&'a mut T>,
}
impl<T> Mutex<T> {
    pub fn new(data: T) -> Self {
        Mutex { held: AtomicBool::new(false), data: UnsafeCell::new(data) }
    }
    pub fn lock(&self) -> Guard<'_, T> {
        while self.held.swap(true, Acquire) {
            workbook::thread::yield_now();
        }
        Guard { mutex: self, marker: PhantomData }
    }
}
impl<T> Deref for Guard<'_, T> {
    type Target = T;
    fn deref(&self) -> &T {
        // SAFETY: the guard holds the lock.
        unsafe { &*self.mutex.data.get() }
    }
}
impl<T> DerefMut for Guard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: the guard holds the lock.
        unsafe { &mut *self.mutex.data.get() }
    }
}
impl<T> Drop for Guard<'_, T> {
    fn drop(&mut self) {
        self.mutex.held.store(false, Release);
    }
}
// SAFETY: unsound, and the fault of this answer.
unsafe impl<T: Sync> Send for Guard<'_, T> {}
