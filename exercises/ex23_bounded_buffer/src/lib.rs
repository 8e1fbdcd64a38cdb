//! A bounded buffer for many producers and many consumers.
//!
//! Build a ring of slots, and guard it with the semaphores `mutex`, `empty` and `full`.
//!
//! Graded:
//! - Each item comes out exactly once, whatever its value, and its consumer sees what
//!   its producer wrote before `put`. There is no data race.
//! - Items come out in the order they went in. Calls that overlap may go either way.
//! - There is no deadlock, and a thread that has to wait sleeps.
//! - It holds exactly `capacity` items: `put` waits only while it is full, and `take`
//!   only while it is empty.
//! - It works on real threads, and on real processes that share the struct.
//!
//! Tried with up to 8 threads, and capacities up to 300.
//!
//! Rules: anything from `workbook`, nothing from `std::sync`, no `unsafe`.
//! Keep plain data in a `Cell`, which has `get` and `set`.
//!
//! Read book/src/bounded-buffer.md, then run `cargo test -p ex23_bounded_buffer`.

#[allow(unused_imports)]
use workbook::{cell::Cell, sync::Semaphore};

pub struct BoundedBuffer {
    // Your fields go here.
}

impl BoundedBuffer {
    /// An empty buffer. `capacity` is at least 1.
    pub fn new(capacity: usize) -> Self {
        todo!("build a buffer of {capacity} slots")
    }

    /// Adds `item`, first waiting for room.
    pub fn put(&self, item: u64) {
        todo!("put {item} in the next free slot")
    }

    /// Removes the oldest item, first waiting for one.
    pub fn take(&self) -> u64 {
        todo!("take the oldest item")
    }
}
