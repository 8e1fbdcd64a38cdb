//! The second look at the bit, under the lock, does not clear it. So the next `sleep` returns at
//! once too, which does no harm to a caller that loops.

#![allow(clippy::new_without_default)]

use workbook::kernel::Task;
use workbook::sync::atomic::{AtomicBool, Ordering::SeqCst};

pub fn lost_wakeup() -> &'static str {
    "consumer producer producer producer producer producer producer producer consumer"
}

pub struct Sleeper {
    task: Task,
    waiting: AtomicBool,
}

impl Sleeper {
    pub fn new() -> Self {
        Self { task: Task::new(), waiting: AtomicBool::new(false) }
    }
    pub fn sleep(&self) {
        if self.waiting.swap(false, SeqCst) {
            return;
        }
        let task = self.task.lock();
        if !self.waiting.load(SeqCst) {
            task.block();
            drop(self.task.lock());
        }
    }
    pub fn wakeup(&self) {
        let task = self.task.lock();
        if task.is_asleep() {
            task.resume();
        } else {
            self.waiting.store(true, SeqCst);
        }
    }
}
