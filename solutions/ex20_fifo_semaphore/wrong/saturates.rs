//! expect: deadlock in sleeps
//! Permits beyond the first 1,000 are dropped.

use std::collections::VecDeque;
use workbook::kernel::{Thread, block, current, wakeup};
use workbook::sync::Mutex;

struct State {
    value: i64,
    queue: VecDeque<Thread>,
}

pub struct FifoSemaphore {
    state: Mutex<State>,
}

impl FifoSemaphore {
    pub fn new(permits: u32) -> Self {
        FifoSemaphore {
            state: Mutex::new(State { value: permits.min(1000).into(), queue: VecDeque::new() }),
        }
    }

    pub fn wait(&self) {
        let mut state = self.state.lock().unwrap();
        state.value -= 1;
        if state.value < 0 {
            state.queue.push_back(current());
            drop(state);
            block();
        }
    }

    pub fn signal(&self) {
        let mut state = self.state.lock().unwrap();
        state.value += 1;
        if let Some(next) = state.queue.pop_front() {
            wakeup(next);
        }
    }
}
