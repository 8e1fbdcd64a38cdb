//! expect: deadlock in notify_all
//! `notify_all` clears the count of waiters after waking them, when one may be back.

use workbook::sync::atomic::{AtomicU32, Ordering::*};
use workbook::{
    futex,
    sync::{Condvar, Mutex, MutexGuard},
};

#[derive(Default)]
pub struct FutexCondvar {
    seq: AtomicU32,
    waiters: AtomicU32,
}
impl FutexCondvar {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self::default()
    }
    pub fn wait<'a, T>(&self, mutex: &'a Mutex<T>, guard: MutexGuard<'a, T>) -> MutexGuard<'a, T> {
        let s = self.seq.load(SeqCst);
        self.waiters.fetch_add(1, SeqCst);
        drop(guard);
        futex::wait(&self.seq, s);
        mutex.lock().unwrap()
    }
    pub fn notify_one(&self) {
        if self.waiters.load(SeqCst) > 0 {
            self.seq.fetch_add(1, SeqCst);
            futex::wake_one(&self.seq);
        }
    }
    pub fn notify_all(&self) {
        if self.waiters.load(SeqCst) > 0 {
            self.seq.fetch_add(1, SeqCst);
            futex::wake_all(&self.seq);
            self.waiters.store(0, SeqCst);
        }
    }
}
pub struct MonitorSemaphore {
    s: Mutex<(i64, i64)>,
    cv: Condvar,
}
impl MonitorSemaphore {
    pub fn new(permits: u32) -> Self {
        Self { s: Mutex::new((permits as i64, 0)), cv: Condvar::new() }
    }
    pub fn wait(&self) {
        let mut s = self.s.lock().unwrap();
        while s.0 == 0 {
            s = self.cv.wait(s).unwrap();
        }
        s.0 -= 1;
        if s.0 > 0 {
            self.cv.notify_one();
        }
    }
    pub fn signal(&self) {
        let mut s = self.s.lock().unwrap();
        s.0 += 1;
        if s.0 == 1 {
            self.cv.notify_one();
        }
    }
}
