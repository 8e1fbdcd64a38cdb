//! expect: panic in condvar_on_real_threads
//! The notifications are counted in a `u16`, which overflows in the end.

use workbook::futex;
use workbook::sync::atomic::{AtomicU32, Ordering::Relaxed};
use workbook::sync::{Condvar, Mutex, MutexGuard};

#[derive(Default)]
pub struct FutexCondvar {
    sequence: AtomicU32,
    broadcasts: Mutex<u16>,
}

impl FutexCondvar {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn wait<'a, T>(&self, mutex: &'a Mutex<T>, guard: MutexGuard<'a, T>) -> MutexGuard<'a, T> {
        let seen = self.sequence.load(Relaxed);
        drop(guard);
        futex::wait(&self.sequence, seen);
        mutex.lock().unwrap()
    }

    pub fn notify_one(&self) {
        self.sequence.fetch_add(1, Relaxed);
        futex::wake_one(&self.sequence);
    }

    pub fn notify_all(&self) {
        self.sequence.fetch_add(1, Relaxed);
        *self.broadcasts.lock().unwrap() += 1;
        futex::wake_all(&self.sequence);
    }
}

pub struct MonitorSemaphore {
    permits: Mutex<u32>,
    available: Condvar,
}

impl MonitorSemaphore {
    pub fn new(permits: u32) -> Self {
        MonitorSemaphore { permits: Mutex::new(permits), available: Condvar::new() }
    }

    pub fn wait(&self) {
        let mut permits = self.permits.lock().unwrap();
        while *permits == 0 {
            permits = self.available.wait(permits).unwrap();
        }
        *permits -= 1;
    }

    pub fn signal(&self) {
        *self.permits.lock().unwrap() += 1;
        self.available.notify_one();
    }
}
