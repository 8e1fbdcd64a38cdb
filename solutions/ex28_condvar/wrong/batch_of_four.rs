//! expect: deadlock in notify_all
//! `notify_all` wakes four waiters at most.

use std::array::from_fn;
use std::collections::VecDeque;
use std::sync::Arc;
use workbook::futex;
use workbook::sync::Condvar;
use workbook::sync::Mutex;
use workbook::sync::MutexGuard;
use workbook::sync::atomic::AtomicU32;
use workbook::sync::atomic::Ordering::*;

pub struct FutexCondvar {
    queue: Mutex<VecDeque<Arc<AtomicU32>>>,
}
fn wake(node: Arc<AtomicU32>) {
    node.store(1, Release);
    futex::wake_one(&node);
}
impl FutexCondvar {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { queue: Mutex::new(VecDeque::new()) }
    }
    pub fn wait<'a, T>(&self, mutex: &'a Mutex<T>, guard: MutexGuard<'a, T>) -> MutexGuard<'a, T> {
        let node = Arc::new(AtomicU32::new(0));
        self.queue.lock().unwrap().push_back(node.clone());
        drop(guard);
        while node.load(Acquire) == 0 {
            futex::wait(&node, 0);
        }
        mutex.lock().unwrap()
    }
    pub fn notify_one(&self) {
        let first = self.queue.lock().unwrap().pop_front();
        if let Some(node) = first {
            wake(node);
        }
    }
    pub fn notify_all(&self) {
        let mut queue = self.queue.lock().unwrap();
        let batch: [_; 4] = from_fn(|_| queue.pop_front());
        drop(queue);
        batch.into_iter().flatten().for_each(wake);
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
