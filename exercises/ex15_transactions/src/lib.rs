//! A software transactional memory, then lock elision on simulated hardware.
//!
//! A caller makes its reads and writes and then commits. After any `Err` it drops the
//! transaction, which must then leave no mark. Retrying is the caller's business.
//!
//! Graded for `Stm`, under weak memory and with no deadlock:
//! - The committed transactions are serializable, and each sees its own writes.
//! - No torn view: even one that will abort reads only values that stood together.
//! - Transactions on disjoint cells all commit, and none waits for another to end.
//!
//! Graded for `ElidedLock`:
//! - Each section takes effect once, and never sees another one half done.
//! - It finishes even if every hardware transaction aborts.
//! - Sections on disjoint data run as transactions, and do not abort each other. After a
//!   conflict or a fallback, the next 16 may go straight to the lock.
//!
//! `Stm` is tried with up to 5 threads and 300 cells, and `ElidedLock` with up to 8 threads.
//!
//! Rules:
//! - `ElidedLock` shares nothing but `htm::Word`s: the hardware watches only those.
//! - Use a `Vec` or `BTreeMap`, not a `HashMap`, whose order differs from run to run.
//! - Primitives from `workbook`, nothing from `std::sync`, no `unsafe`.
//!
//! Read book/src/transactions.md, then run `cargo test -p ex15_transactions`.

#[allow(unused_imports)]
use workbook::htm::{self, Word};
#[allow(unused_imports)]
use workbook::sync::atomic::{AtomicU64, Ordering};

/// The transaction has aborted.
#[derive(Debug, PartialEq)]
pub struct Conflict;

pub struct Stm {
    // Your fields go here.
}

impl Stm {
    pub fn new(cells: usize) -> Self {
        todo!("build {cells} cells that hold 0")
    }

    pub fn begin(&self) -> Transaction<'_> {
        todo!("start a transaction")
    }
}

pub struct Transaction<'a> {
    pub stm: &'a Stm,
    // More fields go here.
}

impl Transaction<'_> {
    pub fn read(&mut self, cell: usize) -> Result<u64, Conflict> {
        todo!("read cell {cell}")
    }

    pub fn write(&mut self, cell: usize, value: u64) -> Result<(), Conflict> {
        todo!("write {value} to cell {cell}")
    }

    pub fn commit(self) -> Result<(), Conflict> {
        todo!("make all the writes take effect, or none")
    }
}

pub struct ElidedLock {
    // Your fields go here. `Word::new("locked", 0)` has `load`, `store` and `swap`.
}

impl ElidedLock {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        todo!("build a lock that nobody holds")
    }

    /// Runs a critical section. `htm::transaction(|| ..)` gives `Ok` if its closure
    /// committed, and `htm::abort()` abandons it.
    pub fn run(&self, _section: impl Fn()) {
        todo!("try it as a transaction, and fall back to the lock")
    }
}
