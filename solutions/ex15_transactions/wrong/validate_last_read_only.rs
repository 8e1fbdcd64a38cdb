//! expect: wrong-result in no_torn_view
//! Only one earlier read is validated, which shows with three cells.

use std::collections::BTreeMap;
use workbook::htm::{self, Word};
#[derive(Debug, PartialEq)]
pub struct Conflict;
use workbook::sync::Mutex;
pub struct Stm {
    cells: Vec<Mutex<(u64, u64)>>,
}
impl Stm {
    pub fn new(cells: usize) -> Self {
        Stm { cells: (0..cells).map(|_| Mutex::new((0, 0))).collect() }
    }
    pub fn begin(&self) -> Transaction<'_> {
        Transaction { stm: self, reads: BTreeMap::new(), writes: BTreeMap::new() }
    }
}
pub struct Transaction<'a> {
    pub stm: &'a Stm,
    reads: BTreeMap<usize, (u64, u64)>,
    writes: BTreeMap<usize, u64>,
}
impl Transaction<'_> {
    pub fn read(&mut self, cell: usize) -> Result<u64, Conflict> {
        if let Some(&v) = self.writes.get(&cell) {
            return Ok(v);
        }
        if let Some(&(_, v)) = self.reads.get(&cell) {
            return Ok(v);
        }
        let seen = *self.stm.cells[cell].lock().unwrap();
        if let Some((&c, &was)) = self.reads.last_key_value()
            && self.stm.cells[c].lock().unwrap().0 != was.0
        {
            return Err(Conflict);
        }
        self.reads.insert(cell, seen);
        Ok(seen.1)
    }
    pub fn write(&mut self, cell: usize, value: u64) -> Result<(), Conflict> {
        self.writes.insert(cell, value);
        Ok(())
    }
    pub fn commit(self) -> Result<(), Conflict> {
        let all: std::collections::BTreeSet<usize> =
            self.reads.keys().chain(self.writes.keys()).copied().collect();
        let mut held: BTreeMap<_, _> =
            all.into_iter().map(|c| (c, self.stm.cells[c].lock().unwrap())).collect();
        if self.reads.iter().any(|(c, was)| held[c].0 != was.0) {
            return Err(Conflict);
        }
        for (c, &v) in &self.writes {
            let g = held.get_mut(c).unwrap();
            **g = (g.0 + 1, v);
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
        for _ in 0..1 {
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
