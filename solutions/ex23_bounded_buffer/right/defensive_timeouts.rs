//! A monitor whose waits also time out, just in case.

use std::collections::*;
use workbook::sync::{Condvar, Mutex};

pub struct BoundedBuffer {
    q: Mutex<VecDeque<u64>>,
    cap: usize,
    not_full: Condvar,
    not_empty: Condvar,
}
impl BoundedBuffer {
    pub fn new(capacity: usize) -> Self {
        Self {
            q: Mutex::new(VecDeque::with_capacity(capacity)),
            cap: capacity,
            not_full: Condvar::new(),
            not_empty: Condvar::new(),
        }
    }
    pub fn put(&self, item: u64) {
        let mut q = self.q.lock().unwrap();
        while q.len() == self.cap {
            q = self.not_full.wait_timeout(q, std::time::Duration::from_millis(500)).unwrap().0;
        }
        q.push_back(item);
        self.not_empty.notify_one();
    }
    pub fn take(&self) -> u64 {
        let mut q = self.q.lock().unwrap();
        while q.is_empty() {
            q = self.not_empty.wait_timeout(q, std::time::Duration::from_millis(500)).unwrap().0;
        }
        let item = q.pop_front().unwrap();
        self.not_full.notify_one();
        item
    }
}
