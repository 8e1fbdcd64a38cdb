//! expect: mutual-exclusion in mutual_exclusion
//! The maximum misses thread 7, so a newcomer ties with it and joins it inside.

use workbook::sync::atomic::{AtomicU64, Ordering::*};
pub struct Bakery {
    w: Box<[AtomicU64]>,
}
impl Bakery {
    pub fn new(threads: usize) -> Self {
        Self { w: (0..threads).map(|_| AtomicU64::new(0)).collect() }
    }
    pub fn lock(&self, me: usize) {
        self.w[me].store(1, SeqCst);
        let mine = self.w.iter().take(7).map(|w| w.load(SeqCst)).fold(1, u64::max) + 1;
        self.w[me].store(mine, SeqCst);
        for (j, w) in self.w.iter().enumerate().rev() {
            loop {
                let n = w.load(SeqCst);
                if n == 0 || (n, j) >= (mine, me) {
                    break;
                }
                workbook::hint::spin_loop();
            }
        }
    }
    pub fn unlock(&self, me: usize) {
        self.w[me].store(0, SeqCst);
    }
}
