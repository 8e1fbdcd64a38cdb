//! expect: bounded-waiting in bounded_waiting
//! `unlock` looks at the next 6 threads only, and there may be 7 others.

use workbook::hint::spin_loop;
use workbook::sync::atomic::AtomicBool;
use workbook::sync::atomic::Ordering::SeqCst;

pub struct BoundedLock {
    held: AtomicBool,
    waiting: Vec<AtomicBool>,
}

impl BoundedLock {
    pub fn new(threads: usize) -> Self {
        Self {
            held: AtomicBool::new(false),
            waiting: (0..threads).map(|_| AtomicBool::new(false)).collect(),
        }
    }

    pub fn lock(&self, me: usize) {
        self.waiting[me].store(true, SeqCst);
        while self.waiting[me].load(SeqCst) {
            if self.held.compare_exchange(false, true, SeqCst, SeqCst).is_ok() {
                self.waiting[me].store(false, SeqCst);
                return;
            }
            spin_loop();
        }
    }

    pub fn unlock(&self, me: usize) {
        let n = self.waiting.len();
        for step in 1..n.min(7) {
            let next = (me + step) % n;
            if self.waiting[next].load(SeqCst) {
                self.waiting[next].store(false, SeqCst);
                return;
            }
        }
        self.held.store(false, SeqCst);
    }
}
