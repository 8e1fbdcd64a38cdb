//! expect: wrong-result in writers_first_policy
//! After 3 writers in a row a reader gets in, though a writer waits.

use workbook::sync::{Condvar, Mutex};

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
    rw: usize,
    streak: usize,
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
        s.rw += 1;
        while s.writing || s.waiting > 0 && s.streak < 3 {
            s = self.cv.wait(s).unwrap();
        }
        s.rw -= 1;
        s.streak = 0;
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
        while s.writing || s.readers > 0 || s.rw > 0 && s.streak >= 3 {
            s = self.cv.wait(s).unwrap();
        }
        s.waiting -= 1;
        s.writing = true;
    }
    pub fn end_write(&self) {
        let mut s = self.s.lock().unwrap();
        s.writing = false;
        if s.rw > 0 {
            s.streak += 1;
        }
        self.cv.notify_all();
    }
}
#[derive(Default)]
struct FairState {
    readers: usize,
    writing: bool,
    next: u64,
    serving: u64,
}
#[derive(Default)]
pub struct Fair {
    s: Mutex<FairState>,
    cv: Condvar,
}
impl Fair {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self::default()
    }
    pub fn start_read(&self) {
        let mut s = self.s.lock().unwrap();
        let t = s.next;
        s.next += 1;
        while s.serving != t || s.writing {
            s = self.cv.wait(s).unwrap();
        }
        s.readers += 1;
        s.serving += 1;
        self.cv.notify_all();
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
        let t = s.next;
        s.next += 1;
        while s.serving != t || s.writing || s.readers > 0 {
            s = self.cv.wait(s).unwrap();
        }
        s.writing = true;
        s.serving += 1;
    }
    pub fn end_write(&self) {
        let mut s = self.s.lock().unwrap();
        s.writing = false;
        self.cv.notify_all();
    }
}
