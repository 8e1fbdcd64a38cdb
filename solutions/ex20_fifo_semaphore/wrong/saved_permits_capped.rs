//! expect: deadlock in no_lost_wakeup
//! No more than 1,024 signals are saved.

use {
    std::collections::VecDeque,
    workbook::kernel::{Thread, block, current, wakeup},
    workbook::sync::Mutex,
};

struct State {
    permits: u32,
    max: u32,
    queue: VecDeque<Thread>,
}

pub struct FifoSemaphore {
    state: Mutex<State>,
}

impl FifoSemaphore {
    pub fn new(permits: u32) -> Self {
        FifoSemaphore {
            state: Mutex::new(State { permits, max: permits.max(1024), queue: VecDeque::new() }),
        }
    }
    pub fn wait(&self) {
        let mut s = self.state.lock().unwrap();
        if s.permits > 0 {
            s.permits -= 1;
            return;
        }
        s.queue.push_back(current());
        drop(s);
        block();
    }
    pub fn signal(&self) {
        let mut s = self.state.lock().unwrap();
        match s.queue.pop_front() {
            Some(t) => wakeup(t),
            None => s.permits = (s.permits + 1).min(s.max),
        }
    }
}
