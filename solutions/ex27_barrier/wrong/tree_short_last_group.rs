//! expect: deadlock in everybody_leaves
//! A combining tree that forgets that its last group may be short.

use workbook::futex;
use workbook::sync::atomic::{AtomicU32, Ordering::*};

pub struct Barrier {
    n: usize,
    t: AtomicU32,
    leaf: [AtomicU32; 2],
    root: AtomicU32,
    g: AtomicU32,
}
impl Barrier {
    pub fn new(threads: usize) -> Self {
        Self {
            n: threads,
            t: AtomicU32::new(0),
            leaf: Default::default(),
            root: AtomicU32::new(0),
            g: AtomicU32::new(0),
        }
    }
    pub fn wait(&self) {
        let g = self.g.load(SeqCst);
        let group = self.t.fetch_add(1, SeqCst) as usize % self.n / 4;
        let size = self.n.min(4);
        if self.leaf[group].fetch_add(1, SeqCst) as usize == size - 1 {
            self.leaf[group].store(0, SeqCst);
            if self.root.fetch_add(1, SeqCst) as usize == self.n.div_ceil(4) - 1 {
                self.root.store(0, SeqCst);
                self.g.store(g + 1, SeqCst);
                futex::wake_all(&self.g);
                return;
            }
        }
        while self.g.load(SeqCst) == g {
            futex::wait(&self.g, g);
        }
    }
}
