//! expect: panic in each_once_in_order
//! Used slots are marked with a value that an item may have too.

use workbook::{cell::Cell, sync::Semaphore};

pub struct BoundedBuffer {
    slots: Vec<Cell<u64>>,
    head: Cell<usize>,
    tail: Cell<usize>,
    mutex: Semaphore,
    empty: Semaphore,
    full: Semaphore,
}

impl BoundedBuffer {
    pub fn new(capacity: usize) -> Self {
        BoundedBuffer {
            slots: (0..capacity).map(|_| Cell::new(0)).collect(),
            head: Cell::new(0),
            tail: Cell::new(0),
            mutex: Semaphore::new(1),
            empty: Semaphore::new(capacity as u32),
            full: Semaphore::new(0),
        }
    }
    pub fn put(&self, item: u64) {
        self.empty.wait();
        self.mutex.wait();
        let at = self.tail.get();
        self.slots[at].set(item);
        self.tail.set((at + 1) % self.slots.len());
        self.mutex.signal();
        self.full.signal();
    }
    pub fn take(&self) -> u64 {
        self.full.wait();
        self.mutex.wait();
        let at = self.head.get();
        let item = self.slots[at].get();
        assert_ne!(item, POISON, "slot read twice");
        self.slots[at].set(POISON);
        self.head.set((at + 1) % self.slots.len());
        self.mutex.signal();
        self.empty.signal();
        item
    }
}

const POISON: u64 = 0xDEAD_BEEF_DEAD_BEEF;
