//! expect: deadlock in mcs_lock
//! Reads a spurious failure as a successor, and waits for its link.

use workbook::hint::spin_loop;
use workbook::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use workbook::sync::atomic::{AtomicBool, AtomicUsize};

#[derive(Default)]
pub struct TicketLock {
    next: AtomicUsize,
    serving: AtomicUsize,
}

impl TicketLock {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn lock(&self) {
        let mine = self.next.fetch_add(1, Relaxed);
        while self.serving.load(Acquire) != mine {
            spin_loop();
        }
    }

    pub fn unlock(&self) {
        self.serving.fetch_add(1, Release);
    }
}

const NONE: usize = usize::MAX;

#[derive(Default)]
#[repr(align(64))]
struct Node {
    blocked: AtomicBool,
    next: AtomicUsize,
}

pub struct McsLock {
    tail: AtomicUsize,
    nodes: Vec<Node>,
}

impl McsLock {
    pub fn new(threads: usize) -> Self {
        let nodes = (0..threads).map(|_| Node::default()).collect();
        McsLock { tail: AtomicUsize::new(NONE), nodes }
    }

    pub fn lock(&self, me: usize) {
        self.nodes[me].next.store(NONE, Relaxed);
        self.nodes[me].blocked.store(true, Relaxed);
        let ahead = self.tail.swap(me, AcqRel);
        if ahead != NONE {
            self.nodes[ahead].next.store(me, Release);
            while self.nodes[me].blocked.load(Acquire) {
                spin_loop();
            }
        }
    }

    pub fn unlock(&self, me: usize) {
        let mut behind = self.nodes[me].next.load(Acquire);
        if behind == NONE && self.tail.compare_exchange_weak(me, NONE, Release, Relaxed).is_ok() {
            return;
        }
        while behind == NONE {
            behind = self.nodes[me].next.load(Acquire);
        }
        self.nodes[behind].blocked.store(false, Release);
    }
}
