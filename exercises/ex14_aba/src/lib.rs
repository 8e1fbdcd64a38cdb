//! An increment on load-linked and store-conditional, then a stack that survives ABA.
//!
//! The stack holds nodes numbered from 0. A thread pushes only a node that it owns,
//! owns the node that it pops, and may push that again at once.
//!
//! Graded, for both:
//! - Linearizable: each call takes effect at one instant between its start and its end,
//!   though `store_conditional` and `compare_exchange_weak` may fail for no reason.
//! - Lock-free: calls finish while another thread is frozen in the middle of its own.
//!
//! Graded for the stack:
//! - Under weak memory, whoever pops a node sees what its last owner wrote.
//! - If you count versions, the count must not come round within 256 changes.
//!
//! Tried with up to 8 threads, of which up to 2 are frozen.
//!
//! Rules:
//! - Any operation on the atomics of `workbook::sync::atomic`, and `workbook::llsc`.
//! - No `Mutex` or other ready-made lock, none of std's atomics, no `unsafe`.
//!
//! Read book/src/aba.md, then run `cargo test -p ex14_aba`.

use workbook::llsc::Word;
#[allow(unused_imports)]
use workbook::sync::atomic::{AtomicU32, AtomicU64, Ordering};

/// Adds one to `count`, and gives the value before.
pub fn increment(_count: &Word) -> u64 {
    todo!("use the word's `load_linked()` and `store_conditional(value)`")
}

pub struct Stack {
    // Your fields go here. A `Vec` is fine.
}

impl Stack {
    /// An empty stack for nodes below `nodes`, which is at most 1000.
    pub fn new(nodes: usize) -> Self {
        todo!("build an empty stack with a link for each of {nodes} nodes")
    }

    pub fn push(&self, node: usize) {
        todo!("put node {node} on top")
    }

    /// Takes the top node off, or gives `None` if the stack is empty.
    pub fn pop(&self) -> Option<usize> {
        todo!("take the top node off")
    }
}
