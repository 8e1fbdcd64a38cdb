//! expect: panic in real_threads
//! The generation has 16 bits.

use workbook::sync::{Condvar, Mutex};

pub struct Barrier {
    threads: usize,
    state: Mutex<(usize, u16)>,
    opened: Condvar,
}

impl Barrier {
    pub fn new(threads: usize) -> Self {
        Self { threads, state: Mutex::new((0, 0)), opened: Condvar::new() }
    }

    pub fn wait(&self) {
        let mut state = self.state.lock().unwrap();
        let mine = state.1;
        state.0 += 1;
        if state.0 == self.threads {
            *state = (0, mine + 1);
            self.opened.notify_all();
        }
        while state.1 == mine {
            state = self.opened.wait(state).unwrap();
        }
    }
}
