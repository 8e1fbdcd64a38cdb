//! `notify_one` wakes just one if it counted one waiter. A thread that starts to wait during that
//! call may be the one, which is allowed: the call takes effect at its wake-up.

#![allow(clippy::new_without_default)]

use workbook::futex;
use workbook::sync::Condvar;
use workbook::sync::Mutex;
use workbook::sync::MutexGuard;
use workbook::sync::atomic::AtomicU32;
use workbook::sync::atomic::Ordering::SeqCst;

pub struct FutexCondvar {
    sequence: AtomicU32,
    waiters: AtomicU32,
}

impl FutexCondvar {
    pub fn new() -> Self {
        Self { sequence: AtomicU32::new(0), waiters: AtomicU32::new(0) }
    }

    pub fn wait<'a, T>(&self, mutex: &'a Mutex<T>, guard: MutexGuard<'a, T>) -> MutexGuard<'a, T> {
        self.waiters.fetch_add(1, SeqCst);
        let sequence = self.sequence.load(SeqCst);
        drop(guard);
        futex::wait(&self.sequence, sequence);
        self.waiters.fetch_sub(1, SeqCst);
        mutex.lock().unwrap()
    }

    pub fn notify_one(&self) {
        self.sequence.fetch_add(1, SeqCst);
        match self.waiters.load(SeqCst) {
            0 => {}
            1 => futex::wake_one(&self.sequence),
            _ => futex::wake_all(&self.sequence),
        }
    }

    pub fn notify_all(&self) {
        self.sequence.fetch_add(1, SeqCst);
        futex::wake_all(&self.sequence);
    }
}

pub struct MonitorSemaphore {
    free: Mutex<std::ops::Range<u64>>,
    turns: [Condvar; 2],
}

impl MonitorSemaphore {
    pub fn new(permits: u32) -> Self {
        Self { free: Mutex::new(0..u64::from(permits)), turns: Default::default() }
    }

    pub fn wait(&self) {
        let mut free = self.free.lock().unwrap();
        let ticket = free.start;
        free.start += 1;
        drop(self.turns[ticket as usize % 2].wait_while(free, |free| free.end <= ticket).unwrap());
    }

    pub fn signal(&self) {
        let mut free = self.free.lock().unwrap();
        self.turns[free.end as usize % 2].notify_all();
        free.end += 1;
    }
}
