//! Memory barriers: publish data behind a flag, then write Peterson's lock again.
//!
//!     writer: x = 100; flag.raise()        readers: flag.wait(); print x
//!
//! Graded, with loom as well:
//! - Flag: `wait` returns once the flag is raised. Every reader then prints 100, with
//!   no stale read and no data race. The flag is raised once, and stays up.
//! - Peterson: mutual exclusion, with each thread seeing what the other wrote inside;
//!   progress; and while a thread waits, the other enters at most once.
//! - No needless fence. However long it waits, one call executes at most 3 fences in
//!   `lock`, and 1 in each of `raise`, `wait` and `unlock`. Any ordering counts as 1.
//!
//! Tried with up to 7 readers.
//!
//! Rules:
//! - Only `load` and `store`, always `Relaxed`, and `fence`.
//! - Atomics from `workbook::sync::atomic`, nothing from `std::sync`, no `unsafe`.
//!
//! Read book/src/memory-barriers.md, then run `cargo test -p ex06_memory_barriers`.

#[allow(unused_imports)]
use workbook::sync::atomic::{AtomicBool, AtomicUsize, Ordering, fence};

pub struct Flag {
    // Your fields go here.
}

impl Flag {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        todo!("build a flag that is down")
    }

    pub fn raise(&self) {
        todo!("publish what this thread has written")
    }

    pub fn wait(&self) {
        todo!("wait for the flag, and for what it publishes")
    }
}

pub struct Peterson {
    // Your fields go here.
}

impl Peterson {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        todo!("build a lock that nobody holds")
    }

    pub fn lock(&self, me: usize) {
        todo!("write the entry section of thread {me}, which is 0 or 1")
    }

    pub fn unlock(&self, me: usize) {
        todo!("write the exit section of thread {me}")
    }
}
