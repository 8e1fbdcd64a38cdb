//! expect: bounded-waiting in fair_policy
//! All readers sleep on one semaphore, so a later one can take an earlier one's permit.

use std::collections::*;
use workbook::sync::{Condvar, Mutex, Semaphore};

#[derive(Default)]
struct ReadersFirstState {
    readers: usize,
    writing: bool,
}
#[derive(Default)]
pub struct ReadersFirst {
    s: Mutex<ReadersFirstState>,
    cv: Condvar,
}
impl ReadersFirst {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self::default()
    }
    pub fn start_read(&self) {
        let mut s = self.s.lock().unwrap();
        while s.writing {
            s = self.cv.wait(s).unwrap();
        }
        s.readers += 1;
    }
    pub fn end_read(&self) {
        let mut s = self.s.lock().unwrap();
        s.readers -= 1;
        if s.readers == 0 {
            self.cv.notify_all();
        }
    }
    pub fn start_write(&self) {
        let mut s = self.s.lock().unwrap();
        while s.writing || s.readers > 0 {
            s = self.cv.wait(s).unwrap();
        }
        s.writing = true;
    }
    pub fn end_write(&self) {
        let mut s = self.s.lock().unwrap();
        s.writing = false;
        self.cv.notify_all();
    }
}
#[derive(Default)]
struct WritersFirstState {
    readers: usize,
    writing: bool,
    waiting: usize,
}
#[derive(Default)]
pub struct WritersFirst {
    s: Mutex<WritersFirstState>,
    cv: Condvar,
}
impl WritersFirst {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self::default()
    }
    pub fn start_read(&self) {
        let mut s = self.s.lock().unwrap();
        while s.writing || s.waiting > 0 {
            s = self.cv.wait(s).unwrap();
        }
        s.readers += 1;
    }
    pub fn end_read(&self) {
        let mut s = self.s.lock().unwrap();
        s.readers -= 1;
        if s.readers == 0 {
            self.cv.notify_all();
        }
    }
    pub fn start_write(&self) {
        let mut s = self.s.lock().unwrap();
        s.waiting += 1;
        while s.writing || s.readers > 0 {
            s = self.cv.wait(s).unwrap();
        }
        s.waiting -= 1;
        s.writing = true;
    }
    pub fn end_write(&self) {
        let mut s = self.s.lock().unwrap();
        s.writing = false;
        self.cv.notify_all();
    }
}
#[derive(Default)]
struct FairState {
    readers: usize,
    writing: bool,
    queue: VecDeque<bool>,
}
#[derive(Default)]
pub struct Fair {
    s: Mutex<FairState>,
    sem: [Semaphore; 2],
}
impl Fair {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self::default()
    }
    fn admit(&self, s: &mut FairState) {
        while let Some(&w) = s.queue.front() {
            if s.writing || w && s.readers > 0 {
                break;
            }
            s.queue.pop_front();
            if w {
                s.writing = true;
            } else {
                s.readers += 1;
            }
            self.sem[w as usize].signal();
        }
    }
    pub fn start_read(&self) {
        let mut s = self.s.lock().unwrap();
        s.queue.push_back(false);
        self.admit(&mut s);
        drop(s);
        self.sem[false as usize].wait();
    }
    pub fn end_read(&self) {
        let mut s = self.s.lock().unwrap();
        s.readers -= 1;
        self.admit(&mut s);
    }
    pub fn start_write(&self) {
        let mut s = self.s.lock().unwrap();
        s.queue.push_back(true);
        self.admit(&mut s);
        drop(s);
        self.sem[true as usize].wait();
    }
    pub fn end_write(&self) {
        let mut s = self.s.lock().unwrap();
        s.writing = false;
        self.admit(&mut s);
    }
}
