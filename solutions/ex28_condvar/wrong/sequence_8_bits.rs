//! expect: deadlock in no_stolen_wakeup
//! The sequence has 8 bits, so 256 notifications look like none.

use workbook::futex;
use workbook::sync::Condvar;
use workbook::sync::Mutex;
use workbook::sync::MutexGuard;
use workbook::sync::atomic::AtomicU32;
use workbook::sync::atomic::Ordering::*;

pub struct FutexCondvar {
    seq: AtomicU32,
}
impl FutexCondvar {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { seq: AtomicU32::new(0) }
    }
    pub fn wait<'a, T>(&self, mutex: &'a Mutex<T>, guard: MutexGuard<'a, T>) -> MutexGuard<'a, T> {
        let seen = self.seq.load(SeqCst);
        drop(guard);
        futex::wait(&self.seq, seen);
        mutex.lock().unwrap()
    }
    pub fn notify_one(&self) {
        self.seq.fetch_add(1 << 24, SeqCst);
        futex::wake_one(&self.seq);
    }
    pub fn notify_all(&self) {
        self.seq.fetch_add(1 << 24, SeqCst);
        futex::wake_all(&self.seq);
    }
}

pub struct MonitorSemaphore {
    count: Mutex<u64>,
    positive: Condvar,
}
impl MonitorSemaphore {
    pub fn new(permits: u32) -> Self {
        Self { count: Mutex::new(permits.into()), positive: Condvar::new() }
    }
    pub fn wait(&self) {
        let mut count = self.count.lock().unwrap();
        while *count == 0 {
            count = self.positive.wait(count).unwrap();
        }
        *count -= 1;
    }
    pub fn signal(&self) {
        let mut count = self.count.lock().unwrap();
        *count += 1;
        self.positive.notify_one();
    }
}
