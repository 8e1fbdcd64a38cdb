//! expect: panic in semaphore_on_real_threads
//! The waits are counted in a `u16`, which overflows in the end.

use workbook::futex;
use workbook::sync::atomic::{AtomicU32, Ordering::Relaxed};
use workbook::sync::{Condvar, Mutex, MutexGuard};

#[derive(Default)]
pub struct FutexCondvar {
    sequence: AtomicU32,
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
        futex::wake_all(&self.sequence);
    }
}

pub struct MonitorSemaphore {
    permits: Mutex<(u32, u16)>,
    available: Condvar,
}

impl MonitorSemaphore {
    pub fn new(permits: u32) -> Self {
        MonitorSemaphore { permits: Mutex::new((permits, 0)), available: Condvar::new() }
    }

    pub fn wait(&self) {
        let mut permits = self.permits.lock().unwrap();
        while permits.0 == 0 {
            permits = self.available.wait(permits).unwrap();
        }
        *permits = (permits.0 - 1, permits.1 + 1);
    }

    pub fn signal(&self) {
        self.permits.lock().unwrap().0 += 1;
        self.available.notify_one();
    }
}
