//! expect: deadlock in real_processes
//! The tie-breaker is a static, so each process has its own copy. Schedule, on real processes: both
//! raise their flags, each names itself the victim in its own copy, and both wait for ever.

use workbook::hint::spin_loop;
use workbook::sync::atomic::Ordering::SeqCst;
use workbook::sync::atomic::{AtomicBool, AtomicUsize};

static VICTIM: AtomicUsize = AtomicUsize::new(0);

pub struct Peterson {
    flag: [AtomicBool; 2],
}

impl Peterson {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { flag: Default::default() }
    }

    pub fn lock(&self, me: usize) {
        self.flag[me].store(true, SeqCst);
        VICTIM.store(me, SeqCst);
        while self.flag[1 - me].load(SeqCst) && VICTIM.load(SeqCst) == me {
            spin_loop();
        }
    }

    pub fn unlock(&self, me: usize) {
        self.flag[me].store(false, SeqCst);
    }
}
