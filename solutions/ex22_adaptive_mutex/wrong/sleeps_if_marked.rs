//! expect: cost in spins_while_owner_runs
//! A newcomer sleeps if anybody has, though the owner is back on a CPU.

use workbook::{
    futex,
    kernel::is_on_cpu,
    sync::atomic::{AtomicU32, Ordering::*},
};
const MARK: u32 = 1 << 8;
pub struct AdaptiveMutex {
    word: AtomicU32,
}
impl AdaptiveMutex {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        AdaptiveMutex { word: AtomicU32::new(0) }
    }
    pub fn lock(&self, me: usize) {
        let id = me as u32 + 1;
        let mut keep = 0;
        loop {
            let w = self.word.load(Relaxed);
            if w == 0 {
                if self.word.compare_exchange(0, id | keep, Acquire, Relaxed).is_ok() {
                    return;
                }
            } else if w & MARK == 0 && is_on_cpu((w & !MARK) as usize - 1) {
                workbook::hint::spin_loop();
            } else if w & MARK != 0
                || self.word.compare_exchange(w, w | MARK, Relaxed, Relaxed).is_ok()
            {
                futex::wait(&self.word, w | MARK);
                keep = MARK;
            }
        }
    }
    pub fn unlock(&self, _me: usize) {
        if self.word.swap(0, Release) & MARK != 0 {
            futex::wake_one(&self.word);
        }
    }
}
