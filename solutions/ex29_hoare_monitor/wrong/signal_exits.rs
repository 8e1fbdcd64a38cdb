//! expect: wrong-result in waiter_runs_next
//! `signal` hands the monitor over and returns, as signal and exit does.

use workbook::cell::Cell;
use workbook::sync::Semaphore;

#[derive(Default)]
struct Condition {
    queue: Semaphore,
    count: Cell<usize>,
}

pub struct Monitor {
    entrance: Semaphore,
    next: Semaphore,
    next_count: Cell<usize>,
    conditions: Vec<Condition>,
}

impl Monitor {
    pub fn new(conditions: usize) -> Self {
        Monitor {
            entrance: Semaphore::new(1),
            next: Semaphore::new(0),
            next_count: Cell::new(0),
            conditions: (0..conditions).map(|_| Condition::default()).collect(),
        }
    }

    pub fn enter(&self) {
        self.entrance.wait();
    }

    pub fn leave(&self) {
        if self.next_count.get() > 0 {
            self.next.signal();
        } else {
            self.entrance.signal();
        }
    }

    pub fn wait(&self, condition: usize) {
        let Condition { queue, count } = &self.conditions[condition];
        count.set(count.get() + 1);
        self.leave();
        queue.wait();
        count.set(count.get() - 1);
    }

    pub fn signal(&self, condition: usize) {
        let Condition { queue, count } = &self.conditions[condition];
        if count.get() > 0 {
            queue.signal();
        }
    }

    pub fn signal_and_leave(&self, condition: usize) {
        let Condition { queue, count } = &self.conditions[condition];
        if count.get() > 0 {
            queue.signal();
        } else {
            self.leave();
        }
    }
}
