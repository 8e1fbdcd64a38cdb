//! expect: wrong-result in real_threads
//! The free-running indices are u16, which wrap wrongly unless the capacity divides 65,536. With
//! capacity 3, puts number 65,535 and 65,536 (from 0) both use slot 0. If no take comes between
//! them, one item is lost and the other comes out twice.

use workbook::{cell::Cell, sync::Semaphore};

pub struct BoundedBuffer {
    slots: Vec<Cell<u64>>,
    head: Cell<u16>,
    tail: Cell<u16>,
    mutex: Semaphore,
    empty: Semaphore,
    full: Semaphore,
}

impl BoundedBuffer {
    pub fn new(capacity: usize) -> Self {
        Self {
            slots: (0..capacity).map(|_| Cell::new(0)).collect(),
            head: Cell::new(0),
            tail: Cell::new(0),
            mutex: Semaphore::new(1),
            empty: Semaphore::new(capacity as u32),
            full: Semaphore::new(0),
        }
    }
    fn advance(&self, index: &Cell<u16>) -> &Cell<u64> {
        let at = index.get();
        index.set(at.wrapping_add(1));
        &self.slots[usize::from(at) % self.slots.len()]
    }
    pub fn put(&self, item: u64) {
        self.empty.wait();
        self.mutex.wait();
        self.advance(&self.tail).set(item);
        self.mutex.signal();
        self.full.signal();
    }
    pub fn take(&self) -> u64 {
        self.full.wait();
        self.mutex.wait();
        let item = self.advance(&self.head).get();
        self.mutex.signal();
        self.empty.signal();
        item
    }
}
