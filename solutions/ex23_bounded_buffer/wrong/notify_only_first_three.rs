//! expect: deadlock in no_deadlock
//! `put` notifies only for the first three items, so a fourth consumer may sleep on.

use std::collections::VecDeque;
use workbook::sync::{Condvar, Mutex};

pub struct BoundedBuffer {
    items: Mutex<VecDeque<u64>>,
    capacity: usize,
    not_full: Condvar,
    not_empty: Condvar,
}

impl BoundedBuffer {
    pub fn new(capacity: usize) -> Self {
        BoundedBuffer {
            items: Mutex::new(VecDeque::with_capacity(capacity)),
            capacity,
            not_full: Condvar::new(),
            not_empty: Condvar::new(),
        }
    }
    pub fn put(&self, item: u64) {
        let mut q = self.items.lock().unwrap();
        while q.len() == self.capacity {
            q = self.not_full.wait(q).unwrap();
        }
        q.push_back(item);
        if q.len() <= 3 {
            self.not_empty.notify_one();
        }
    }
    pub fn take(&self) -> u64 {
        let mut q = self.items.lock().unwrap();
        while q.is_empty() {
            q = self.not_empty.wait(q).unwrap();
        }
        let item = q.pop_front().unwrap();
        self.not_full.notify_one();
        item
    }
}
