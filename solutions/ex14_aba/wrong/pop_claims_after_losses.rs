//! expect: progress in lock_free
//! A pop that has failed 3 times claims the head, and may be frozen then.

use workbook::hint::spin_loop;
use workbook::llsc::Word;
use workbook::sync::atomic::AtomicU64;
use workbook::sync::atomic::Ordering::SeqCst;

pub fn increment(count: &Word) -> u64 {
    loop {
        let old = count.load_linked();
        if count.store_conditional(old.wrapping_add(1)) {
            return old;
        }
    }
}

const CLAIMED: u64 = 1 << 63;

fn settled(head: &AtomicU64) -> u64 {
    loop {
        let value = head.load(SeqCst);
        if value & CLAIMED == 0 {
            return value;
        }
        spin_loop();
    }
}

const INDEX_BITS: u32 = 16;
const VERSION_BITS: u32 = 40;

/// The top node plus one, or 0 for an empty stack.
fn top(head: u64) -> u64 {
    head & ((1 << INDEX_BITS) - 1)
}

fn successor(head: u64, new_top: u64) -> u64 {
    let version = ((head >> INDEX_BITS) + 1) & ((1 << VERSION_BITS) - 1);
    version << INDEX_BITS | top(new_top)
}

pub struct Stack {
    head: AtomicU64,
    links: Vec<AtomicU64>,
}

impl Stack {
    pub fn new(nodes: usize) -> Self {
        Self { head: AtomicU64::new(0), links: (0..nodes).map(|_| AtomicU64::new(0)).collect() }
    }

    pub fn push(&self, node: usize) {
        loop {
            let head = settled(&self.head);
            self.links[node].store(top(head), SeqCst);
            if self
                .head
                .compare_exchange_weak(head, successor(head, node as u64 + 1), SeqCst, SeqCst)
                .is_ok()
            {
                return;
            }
        }
    }

    pub fn pop(&self) -> Option<usize> {
        for _ in 0..3 {
            let head = settled(&self.head);
            let node = top(head).checked_sub(1)? as usize;
            let below = self.links[node].load(SeqCst);
            if self.head.compare_exchange_weak(head, successor(head, below), SeqCst, SeqCst).is_ok()
            {
                return Some(node);
            }
        }
        loop {
            let head = settled(&self.head);
            let node = top(head).checked_sub(1)? as usize;
            if self.head.compare_exchange(head, head | CLAIMED, SeqCst, SeqCst).is_ok() {
                self.head.store(successor(head, self.links[node].load(SeqCst)), SeqCst);
                return Some(node);
            }
        }
    }
}
