//! expect: wrong-result in each_once_in_order
//! The indices are bytes that wrap round, and 256 is no multiple of the capacity.

use workbook::cell::Cell;
use workbook::sync::Semaphore;

pub struct BoundedBuffer {
    slots: Vec<Cell<u64>>,
    next_in: Cell<u8>,
    next_out: Cell<u8>,
    mutex: Semaphore,
    empty: Semaphore,
    full: Semaphore,
}

impl BoundedBuffer {
    pub fn new(capacity: usize) -> Self {
        Self {
            slots: (0..capacity).map(|_| Cell::new(0)).collect(),
            next_in: Cell::new(0),
            next_out: Cell::new(0),
            mutex: Semaphore::new(1),
            empty: Semaphore::new(capacity as u32),
            full: Semaphore::new(0),
        }
    }

    pub fn put(&self, item: u64) {
        self.empty.wait();
        self.mutex.wait();
        let slot = self.next_in.get();
        self.slots[usize::from(slot) % self.slots.len()].set(item);
        self.next_in.set(slot.wrapping_add(1));
        self.mutex.signal();
        self.full.signal();
    }

    pub fn take(&self) -> u64 {
        self.full.wait();
        self.mutex.wait();
        let slot = self.next_out.get();
        let item = self.slots[usize::from(slot) % self.slots.len()].get();
        self.next_out.set(slot.wrapping_add(1));
        self.mutex.signal();
        self.empty.signal();
        item
    }
}
