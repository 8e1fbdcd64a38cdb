//! expect: bounded-waiting in first_in_first_out
//! Sleepers are sorted by an 8-bit stamp, so the 257th goes before the 256th.

use {
    std::collections::BTreeMap,
    workbook::kernel::{Thread, block, current, wakeup},
    workbook::sync::Mutex,
};

struct State {
    permits: u32,
    stamp: u8,
    queue: BTreeMap<u8, Thread>,
}

pub struct FifoSemaphore {
    state: Mutex<State>,
}

impl FifoSemaphore {
    pub fn new(permits: u32) -> Self {
        FifoSemaphore { state: Mutex::new(State { permits, stamp: 0, queue: BTreeMap::new() }) }
    }
    pub fn wait(&self) {
        let mut s = self.state.lock().unwrap();
        if s.permits > 0 {
            s.permits -= 1;
            return;
        }
        let stamp = s.stamp;
        s.stamp = stamp.wrapping_add(1);
        s.queue.insert(stamp, current());
        drop(s);
        block();
    }
    pub fn signal(&self) {
        let mut s = self.state.lock().unwrap();
        match s.queue.pop_first() {
            Some((_, t)) => wakeup(t),
            None => s.permits += 1,
        }
    }
}
