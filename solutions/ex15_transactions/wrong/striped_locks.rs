//! expect: no-overlap in disjoint
//! Four locks serve all the cells, so cells 0 and 4 conflict.

use std::collections::BTreeMap;
use workbook::htm::{self, Word};
use workbook::sync::atomic::{AtomicU64, Ordering::*};
#[derive(Debug, PartialEq)]
pub struct Conflict;
pub struct Stm {
    clock: AtomicU64,
    meta: Vec<AtomicU64>,
    value: Vec<AtomicU64>,
}
impl Stm {
    pub fn new(cells: usize) -> Self {
        let zeros = || (0..cells).map(|_| AtomicU64::new(0)).collect();
        Stm {
            clock: AtomicU64::new(0),
            meta: (0..4).map(|_| AtomicU64::new(0)).collect(),
            value: zeros(),
        }
    }
    pub fn begin(&self) -> Transaction<'_> {
        Transaction {
            stm: self,
            start: self.clock.load(SeqCst),
            reads: vec![],
            writes: BTreeMap::new(),
        }
    }
}
pub struct Transaction<'a> {
    pub stm: &'a Stm,
    start: u64,
    reads: Vec<usize>,
    writes: BTreeMap<usize, u64>,
}
impl Transaction<'_> {
    pub fn read(&mut self, cell: usize) -> Result<u64, Conflict> {
        if let Some(&v) = self.writes.get(&cell) {
            return Ok(v);
        }
        let before = self.stm.meta[cell % 4].load(SeqCst);
        let v = self.stm.value[cell].load(SeqCst);
        let after = self.stm.meta[cell % 4].load(SeqCst);
        if before != after || before & 1 == 1 || before >> 1 > self.start {
            return Err(Conflict);
        }
        self.reads.push(cell);
        Ok(v)
    }
    pub fn write(&mut self, cell: usize, value: u64) -> Result<(), Conflict> {
        self.writes.insert(cell, value);
        Ok(())
    }
    fn give_up(&self, locked: &[usize]) -> Result<(), Conflict> {
        for &c in locked {
            self.stm.meta[c % 4].fetch_and(!1, SeqCst);
        }
        Err(Conflict)
    }
    pub fn commit(self) -> Result<(), Conflict> {
        if self.writes.is_empty() {
            return Ok(());
        }
        let mut locked = vec![];
        for &c in self.writes.keys() {
            if locked.contains(&(c % 4)) {
                continue;
            }
            if self.stm.meta[c % 4].fetch_or(1, SeqCst) & 1 == 1 {
                return self.give_up(&locked);
            }
            locked.push(c % 4);
        }
        let now = self.stm.clock.fetch_add(1, SeqCst) + 1;
        for &c in &self.reads {
            let m = self.stm.meta[c % 4].load(SeqCst);
            if (m & 1 == 1 && !locked.contains(&(c % 4))) || m >> 1 > self.start {
                return self.give_up(&locked);
            }
        }
        for (&c, &v) in &self.writes {
            self.stm.value[c].store(v, SeqCst);
        }
        for &s in &locked {
            self.stm.meta[s].store(now << 1, SeqCst);
        }
        Ok(())
    }
}
pub struct ElidedLock {
    locked: Word,
}
impl ElidedLock {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        ElidedLock { locked: Word::new("locked", 0) }
    }
    pub fn run(&self, section: impl Fn()) {
        for _ in 0..3 {
            if htm::transaction(|| {
                if self.locked.load() != 0 {
                    htm::abort()
                }
                section()
            })
            .is_ok()
            {
                return;
            }
        }
        while self.locked.swap(1) != 0 {}
        section();
        self.locked.store(0);
    }
}
