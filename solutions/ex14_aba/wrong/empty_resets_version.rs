//! expect: wrong-result in linearizable
//! An empty stack is the word 0, so emptying it resets the version.
//! Push 1, push 0. P0 reads (version 2, node 0) and the link to 1. P1 pops 0 and 1, then pushes 2 and 0:
//! version 2 again. P0's CAS puts node 1, which P1 owns, on top and loses node 2.

use workbook::llsc::Word;
use workbook::sync::atomic::{AtomicU64, Ordering::*};

pub fn increment(count: &Word) -> u64 {
    std::iter::repeat_with(|| count.load_linked())
        .find(|old| count.store_conditional(old.wrapping_add(1)))
        .unwrap()
}

pub struct Stack {
    /// The version, above one more than the top node.
    head: AtomicU64,
    below: Vec<AtomicU64>,
    mask: u64,
}

impl Stack {
    pub fn new(nodes: usize) -> Self {
        Stack { head: 0.into(), below: (0..nodes).map(|_| 0.into()).collect(), mask: 0xffff }
    }

    fn after(&self, head: u64, top: u64) -> u64 {
        if top == 0 { 0 } else { (head | self.mask).wrapping_add(1) | top }
    }

    pub fn push(&self, node: usize) {
        self.head.update(SeqCst, SeqCst, |head| {
            self.below[node].store(head & self.mask, Relaxed);
            self.after(head, node as u64 + 1)
        });
    }

    pub fn pop(&self) -> Option<usize> {
        let mut head = self.head.load(SeqCst);
        loop {
            let node = (head & self.mask).checked_sub(1)? as usize;
            let new = self.after(head, self.below[node].load(Relaxed));
            match self.head.compare_exchange_weak(head, new, SeqCst, SeqCst) {
                Ok(_) => return Some(node),
                Err(seen) => head = seen,
            }
        }
    }
}
