//! expect: deadlock in both_signals
//! Waits and signals are counted in 8 bits and compared with `>`.

use workbook::cell::Cell;
use workbook::sync::Semaphore;

pub struct Monitor {
    door: Semaphore,
    urgent: Semaphore,
    suspended: Cell<u32>,
    queues: Vec<Semaphore>,
    waiting: Vec<Cell<(u8, u8)>>,
}
impl Monitor {
    pub fn new(conditions: usize) -> Self {
        Self {
            door: Semaphore::new(1),
            urgent: Semaphore::new(0),
            suspended: Cell::new(0),
            queues: (0..conditions).map(|_| Semaphore::new(0)).collect(),
            waiting: (0..conditions).map(|_| Cell::new((0, 0))).collect(),
        }
    }
    fn add_waiter(&self, c: usize) {
        let (waits, signals) = self.waiting[c].get();
        self.waiting[c].set((waits.wrapping_add(1), signals));
    }
    fn take_waiter(&self, c: usize) -> bool {
        let (waits, signals) = self.waiting[c].get();
        if waits > signals {
            self.waiting[c].set((waits, signals.wrapping_add(1)));
        }
        waits > signals
    }
    pub fn enter(&self) {
        self.door.wait();
    }
    pub fn leave(&self) {
        let n = self.suspended.get();
        if n > 0 {
            self.suspended.set(n - 1);
            self.urgent.signal();
        } else {
            self.door.signal();
        }
    }
    pub fn wait(&self, condition: usize) {
        self.add_waiter(condition);
        self.leave();
        self.queues[condition].wait();
    }
    pub fn signal(&self, condition: usize) {
        if self.take_waiter(condition) {
            self.suspended.set(self.suspended.get() + 1);
            self.queues[condition].signal();
            self.urgent.wait();
        }
    }
    pub fn signal_and_leave(&self, condition: usize) {
        if self.take_waiter(condition) { self.queues[condition].signal() } else { self.leave() }
    }
}
