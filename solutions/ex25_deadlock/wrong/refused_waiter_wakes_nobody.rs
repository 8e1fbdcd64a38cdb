//! expect: deadlock in no_deadlock
//! The one waiter that is woken may be refused, and then wakes nobody.

use workbook::sync::{Condvar, Mutex};

pub fn deadlock_schedule() -> &'static str {
    "P1 P0 P1 P0"
}
pub struct Bank {
    s: Mutex<(Vec<u64>, Vec<bool>)>,
    cv: Condvar,
}
impl Bank {
    pub fn new(b: &[u64]) -> Self {
        Self { s: Mutex::new((b.to_vec(), vec![false; b.len()])), cv: Condvar::new() }
    }
    pub fn transfer(&self, from: usize, to: usize, amount: u64, record: &dyn Fn()) -> bool {
        let mut s = self.s.lock().unwrap();
        while s.1[from] || s.1[to] {
            s = self.cv.wait(s).unwrap();
        }
        if s.0[from] < amount {
            return false;
        }
        s.1[from] = true;
        s.1[to] = true;
        drop(s);
        record();
        let mut s = self.s.lock().unwrap();
        s.0[from] -= amount;
        s.0[to] += amount;
        s.1[from] = false;
        s.1[to] = false;
        self.cv.notify_one();
        true
    }
    pub fn balance(&self, account: usize) -> u64 {
        self.s.lock().unwrap().0[account]
    }
}
