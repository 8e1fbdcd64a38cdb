//! Also yields the tie on leaving, and audits itself with plain cells that the lock protects.

use workbook::cell::Cell;
use workbook::hint::spin_loop;
use workbook::sync::atomic::Ordering::SeqCst;
use workbook::sync::atomic::{AtomicBool, AtomicUsize};

pub struct Peterson {
    flag: [AtomicBool; 2],
    victim: AtomicUsize,
    owner: Cell<Option<usize>>,
    entries: Cell<u64>,
}

impl Peterson {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self {
            flag: Default::default(),
            victim: AtomicUsize::new(0),
            owner: Cell::new(None),
            entries: Cell::new(0),
        }
    }

    pub fn lock(&self, me: usize) {
        self.flag[me].store(true, SeqCst);
        self.victim.store(me, SeqCst);
        while self.victim.load(SeqCst) == me && self.flag[1 - me].load(SeqCst) {
            spin_loop();
        }
        assert_eq!(self.owner.get(), None, "after {} entries", self.entries.get());
        self.owner.set(Some(me));
        self.entries.set(self.entries.get() + 1);
    }

    pub fn unlock(&self, me: usize) {
        assert_eq!(self.owner.get(), Some(me));
        self.owner.set(None);
        self.victim.store(me, SeqCst);
        self.flag[me].store(false, SeqCst);
    }
}
