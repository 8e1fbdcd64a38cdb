//! expect: mutual-exclusion in semaphore_permits
//! The semaphore sleeps at most three times. P0 waits; three times P1 signals and takes the permit
//! back before P0 runs; P0 then returns with no permit.

#![allow(clippy::new_without_default)]

use workbook::futex;
use workbook::sync::Mutex;
use workbook::sync::MutexGuard;
use workbook::sync::atomic::AtomicU32;
use workbook::sync::atomic::Ordering::SeqCst;

pub struct FutexCondvar {
    tickets: AtomicU32,
    served: AtomicU32,
}

impl FutexCondvar {
    pub fn new() -> Self {
        Self { tickets: AtomicU32::new(u32::MAX), served: AtomicU32::new(u32::MAX) }
    }

    pub fn wait<'a, T>(&self, mutex: &'a Mutex<T>, guard: MutexGuard<'a, T>) -> MutexGuard<'a, T> {
        let ticket = self.tickets.fetch_add(1, SeqCst);
        drop(guard);
        loop {
            let served = self.served.load(SeqCst);
            if served.wrapping_sub(ticket) as i32 > 0 {
                break;
            }
            futex::wait(&self.served, served);
        }
        mutex.lock().unwrap()
    }

    pub fn notify_one(&self) {
        let next =
            |served: u32| (served != self.tickets.load(SeqCst)).then(|| served.wrapping_add(1));
        if self.served.fetch_update(SeqCst, SeqCst, next).is_ok() {
            futex::wake_all(&self.served);
        }
    }

    pub fn notify_all(&self) {
        let all = |served: u32| Some(self.tickets.load(SeqCst)).filter(|&drawn| drawn != served);
        if self.served.fetch_update(SeqCst, SeqCst, all).is_ok() {
            futex::wake_all(&self.served);
        }
    }
}

pub struct MonitorSemaphore {
    count: Mutex<u32>,
    more: FutexCondvar,
}

impl MonitorSemaphore {
    pub fn new(permits: u32) -> Self {
        Self { count: Mutex::new(permits), more: FutexCondvar::new() }
    }

    pub fn wait(&self) {
        let mut count = self.count.lock().unwrap();
        for _ in 0..3 {
            if *count == 0 {
                count = self.more.wait(&self.count, count);
            }
        }
        *count = count.saturating_sub(1);
    }

    pub fn signal(&self) {
        *self.count.lock().unwrap() += 1;
        self.more.notify_one();
    }
}
