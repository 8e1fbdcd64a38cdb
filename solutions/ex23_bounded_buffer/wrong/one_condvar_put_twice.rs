//! expect: deadlock in no_deadlock
//! One condition variable for all: two notifications can both go to the wrong side.

use std::collections::*;
use workbook::sync::{Condvar, Mutex};

pub struct BoundedBuffer {
    q: Mutex<VecDeque<u64>>,
    cap: usize,
    changed: Condvar,
}
impl BoundedBuffer {
    pub fn new(capacity: usize) -> Self {
        Self {
            q: Mutex::new(VecDeque::with_capacity(capacity)),
            cap: capacity,
            changed: Condvar::new(),
        }
    }
    pub fn put(&self, item: u64) {
        let mut q = self.q.lock().unwrap();
        while q.len() == self.cap {
            q = self.changed.wait(q).unwrap();
        }
        q.push_back(item);
        self.changed.notify_one();
        self.changed.notify_one();
    }
    pub fn take(&self) -> u64 {
        let mut q = self.q.lock().unwrap();
        while q.is_empty() {
            q = self.changed.wait(q).unwrap();
        }
        let item = q.pop_front().unwrap();
        self.changed.notify_one();
        item
    }
}
