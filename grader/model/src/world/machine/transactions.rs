//! Best-effort hardware transactions on words, with conflicts detected as a cache would.

use crate::program::device::Device;
use crate::program::primitive::LocationId;
use crate::program::thread_set::ThreadSet;
use std::collections::{BTreeMap, BTreeSet};

/// Why a hardware transaction did not commit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Abort {
    /// It asked to be aborted.
    Explicit,
    /// Another thread wrote a word that it had used, or read one that it had written.
    Conflict,
    /// The hardware gave up, as it does on an interrupt or a full cache. It may do so every time.
    Other,
}

#[derive(Clone, Default, Hash)]
struct Footprint {
    reads: BTreeSet<LocationId>,
    writes: BTreeMap<LocationId, u64>,
}

/// The words that have been written, and the transactions that are open.
#[derive(Clone, Default, Hash)]
pub struct Transactions {
    memory: BTreeMap<LocationId, u64>,
    /// An error is an abort that the thread has yet to hear of.
    open: BTreeMap<usize, Result<Footprint, Abort>>,
    hopeless: ThreadSet,
}

impl Device for Transactions {}

impl Transactions {
    /// A machine on which no transaction of the `hopeless` threads ever commits.
    pub fn new(hopeless: ThreadSet) -> Self {
        Transactions { hopeless, ..Self::default() }
    }

    /// Sets whether every transaction of `thread` aborts from now on.
    pub fn set_hopeless(&mut self, thread: usize, is_hopeless: bool) {
        if is_hopeless { self.hopeless.insert(thread) } else { self.hopeless.remove(thread) }
    }

    /// Whether `thread` is in a transaction.
    pub fn is_open(&self, thread: usize) -> bool {
        self.open.contains_key(&thread)
    }

    /// Whether `thread` is in a transaction that has written to any word.
    pub fn has_written(&self, thread: usize) -> bool {
        matches!(self.open.get(&thread), Some(Ok(footprint)) if !footprint.writes.is_empty())
    }

    /// Opens a transaction. A hopeless one aborts here, which spares a search all that it would do.
    pub fn begin(&mut self, thread: usize) -> Result<(), Abort> {
        if self.hopeless.contains(thread) {
            return Err(Abort::Other);
        }
        self.open.insert(thread, Ok(Footprint::default()));
        Ok(())
    }

    /// Gives the value of `word`, which started as `initial`, and writes `new` if there is one.
    /// The later access wins a conflict. An error has closed the thread's transaction.
    pub fn access(
        &mut self,
        thread: usize,
        word: LocationId,
        initial: u64,
        new: Option<u64>,
    ) -> Result<u64, Abort> {
        let mut own = self.open.remove(&thread).transpose()?;
        for other in self.open.values_mut() {
            let conflicts = |used: &Footprint| {
                used.writes.contains_key(&word) || (new.is_some() && used.reads.contains(&word))
            };
            if other.as_ref().is_ok_and(conflicts) {
                *other = Err(Abort::Conflict);
            }
        }
        let buffered = own.as_ref().and_then(|own| own.writes.get(&word));
        let old = buffered.or(self.memory.get(&word)).copied().unwrap_or(initial);
        let writes = own.as_mut().map_or(&mut self.memory, |own| &mut own.writes);
        writes.extend(new.map(|new| (word, new)));
        if let Some(mut own) = own {
            own.reads.insert(word);
            self.open.insert(thread, Ok(own));
        }
        Ok(old)
    }

    /// Closes the thread's transaction, and publishes its writes unless it aborts.
    pub fn end(&mut self, thread: usize, abort: Option<Abort>) -> Result<(), Abort> {
        let footprint = self.open.remove(&thread).transpose()?.unwrap_or_default();
        match abort {
            Some(cause) => return Err(cause),
            None => self.memory.extend(footprint.writes),
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writes_stay_private_until_the_commit() {
        let mut machine = Transactions::default();
        assert_eq!(machine.begin(0), Ok(()));
        assert_eq!(machine.access(0, 1, 5, Some(6)), Ok(5));
        assert_eq!(machine.access(0, 1, 5, None), Ok(6));
        assert_eq!(machine.clone().access(1, 1, 5, None), Ok(5));
        assert_eq!(machine.end(0, None), Ok(()));
        assert_eq!(machine.access(1, 1, 5, None), Ok(6));
    }

    #[test]
    fn only_an_overlap_with_a_write_aborts() {
        for (first, word, second, result) in [
            (None, 1, None, Ok(())),
            (Some(1), 2, Some(1), Ok(())),
            (None, 1, Some(0), Err(Abort::Conflict)),
            (Some(1), 1, None, Err(Abort::Conflict)),
        ] {
            let mut machine = Transactions::default();
            assert_eq!(machine.begin(0), Ok(()));
            assert_eq!(machine.access(0, 1, 0, first), Ok(0));
            assert_eq!(machine.access(1, word, 0, second), Ok(0));
            assert_eq!(machine.end(0, None), result);
        }
    }
}
