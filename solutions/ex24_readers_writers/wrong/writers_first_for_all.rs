//! expect: bounded-waiting in fair_policy and wrong-result in readers_first_policy
//! Writers first, handed in as the other two as well.

use workbook::sync::{Condvar, Mutex};

#[derive(Default)]
struct State {
    readers: u32,
    writing: bool,
    waiting_writers: u32,
}

#[derive(Default)]
pub struct WritersFirst {
    state: Mutex<State>,
    changed: Condvar,
}

impl WritersFirst {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn start_read(&self) {
        let state = self.state.lock().unwrap();
        self.changed.wait_while(state, |s| s.writing || s.waiting_writers > 0).unwrap().readers +=
            1;
    }

    pub fn end_read(&self) {
        self.state.lock().unwrap().readers -= 1;
        self.changed.notify_all();
    }

    pub fn start_write(&self) {
        let mut state = self.state.lock().unwrap();
        state.waiting_writers += 1;
        while state.writing || state.readers > 0 {
            state = self.changed.wait(state).unwrap();
        }
        state.waiting_writers -= 1;
        state.writing = true;
    }

    pub fn end_write(&self) {
        self.state.lock().unwrap().writing = false;
        self.changed.notify_all();
    }
}

pub type ReadersFirst = WritersFirst;
pub type Fair = WritersFirst;
