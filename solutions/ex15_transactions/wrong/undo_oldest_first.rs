//! expect: wrong-result in serializable
//! The undo log is replayed oldest first.
//! A transaction writes 1 and then 2 to cell 0, meets a conflict on cell 1 and is dropped. Cell 0 keeps 1.

use std::collections::btree_map::{BTreeMap, Entry};
use workbook::htm::{self, Word};
use workbook::sync::atomic::{AtomicU64, Ordering::*};

/// The transaction has aborted.
#[derive(Debug, PartialEq)]
pub struct Conflict;

pub struct Stm {
    cells: Vec<Slot>,
}

#[derive(Default)]
struct Slot {
    state: AtomicU64,
    value: AtomicU64,
}

impl Stm {
    pub fn new(cells: usize) -> Self {
        Stm { cells: (0..cells).map(|_| Slot::default()).collect() }
    }

    pub fn begin(&self) -> Transaction<'_> {
        Transaction { stm: self, held: BTreeMap::new(), undo: Vec::new() }
    }
}

/// A slot's state is this, or its number of readers.
const WRITER: u64 = u64::MAX;

pub struct Transaction<'a> {
    pub stm: &'a Stm,
    /// Whether each cell that it holds is held for writing.
    held: BTreeMap<usize, bool>,
    undo: Vec<(usize, u64)>,
}

impl Transaction<'_> {
    pub fn read(&mut self, cell: usize) -> Result<u64, Conflict> {
        let slot = &self.stm.cells[cell];
        if let Entry::Vacant(entry) = self.held.entry(cell) {
            slot.state
                .fetch_update(Acquire, Relaxed, |n| n.checked_add(1))
                .map_err(|_| Conflict)?;
            entry.insert(false);
        }
        Ok(slot.value.load(Relaxed))
    }

    pub fn write(&mut self, cell: usize, value: u64) -> Result<(), Conflict> {
        let slot = &self.stm.cells[cell];
        if self.held.get(&cell) != Some(&true) {
            let readers = u64::from(self.held.contains_key(&cell));
            slot.state.compare_exchange(readers, WRITER, Acquire, Relaxed).map_err(|_| Conflict)?;
            self.held.insert(cell, true);
        }
        self.undo.push((cell, slot.value.swap(value, Relaxed)));
        Ok(())
    }

    pub fn commit(mut self) -> Result<(), Conflict> {
        self.undo.clear();
        Ok(())
    }
}

impl Drop for Transaction<'_> {
    fn drop(&mut self) {
        for &(cell, old) in self.undo.iter() {
            self.stm.cells[cell].value.store(old, Relaxed);
        }
        for (&cell, &writing) in &self.held {
            self.stm.cells[cell].state.fetch_sub(if writing { WRITER } else { 1 }, Release);
        }
    }
}

pub struct ElidedLock {
    gate: Word,
    serial: Word,
}

impl ElidedLock {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        ElidedLock { gate: Word::new("gate", 0), serial: Word::new("serial", 0) }
    }

    pub fn run(&self, section: impl Fn()) {
        let attempt = || (self.serial.load() == 0).then(&section);
        if (0..3).any(|_| matches!(htm::transaction(attempt), Ok(Some(())))) {
            return;
        }
        while self.gate.swap(1) == 1 {}
        self.serial.store(1);
        section();
        self.serial.store(0);
        self.gate.store(0);
    }
}
