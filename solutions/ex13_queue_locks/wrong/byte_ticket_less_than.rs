//! expect: mutual-exclusion in ticket_lock
//! Byte tickets are compared with `<`, which fails when they wrap.
//! After 255 entries P0 holds ticket 255. P1 draws ticket 0, finds 255 < 0 false and enters too.

use workbook::sync::atomic::{AtomicBool, AtomicU8, AtomicUsize, Ordering::*};

pub struct TicketLock {
    next: AtomicU8,
    serving: AtomicU8,
}

impl TicketLock {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        TicketLock { next: 0.into(), serving: 0.into() }
    }

    pub fn lock(&self) {
        let ticket = self.next.fetch_add(1, Relaxed);
        while self.serving.load(Acquire) < ticket {}
    }

    pub fn unlock(&self) {
        self.serving.fetch_add(1, Release);
    }
}

const NIL: usize = usize::MAX;

pub struct McsLock {
    tail: AtomicUsize,
    next: Vec<AtomicUsize>,
    waiting: Vec<AtomicBool>,
}

impl McsLock {
    pub fn new(threads: usize) -> Self {
        McsLock {
            tail: NIL.into(),
            next: (0..threads).map(|_| NIL.into()).collect(),
            waiting: (0..threads).map(|_| false.into()).collect(),
        }
    }

    pub fn lock(&self, me: usize) {
        self.next[me].store(NIL, Relaxed);
        let ahead = self.tail.swap(me, AcqRel);
        if ahead != NIL {
            self.waiting[me].store(true, Relaxed);
            self.next[ahead].store(me, Release);
            while self.waiting[me].load(Acquire) {}
        }
    }

    pub fn unlock(&self, me: usize) {
        let mut heir = self.next[me].load(Acquire);
        if heir == NIL && self.tail.compare_exchange(me, NIL, Release, Relaxed).is_ok() {
            return;
        }
        while heir == NIL {
            heir = self.next[me].load(Acquire);
        }
        self.waiting[heir].store(false, Release);
    }
}
