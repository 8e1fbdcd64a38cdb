//! expect: deadlock in no_lost_wakeup
//! Tickets wrap round at 256, and the number being served does not.

use workbook::futex;
use workbook::sync::atomic::AtomicU32;
use workbook::sync::atomic::Ordering::SeqCst;

#[derive(Default)]
pub struct FutexMutex {
    next: AtomicU32,
    serving: AtomicU32,
}

impl FutexMutex {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn lock(&self) {
        let mine = self.next.fetch_add(1, SeqCst) % 256;
        loop {
            match self.serving.load(SeqCst) {
                now if now == mine => return,
                now => futex::wait(&self.serving, now),
            }
        }
    }

    pub fn unlock(&self) {
        let now = self.serving.fetch_add(1, SeqCst) + 1;
        if self.next.load(SeqCst) != now {
            futex::wake_all(&self.serving);
        }
    }
}
