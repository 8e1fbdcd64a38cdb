//! Which locations need bits in a view, and where those bits are.

use super::view::{Field, VIEW_BITS, View};
use crate::program::primitive::LocationId;
use crate::program::scenario::Strength;
use crate::program::thread_set::ThreadSet;

/// How many stores before the newest a load may still read.
pub(crate) const HISTORY: usize = 3;
/// Atomics leave the rest of a view to plain data. Any further ones always read the newest store.
const BITS_FOR_ATOMICS: usize = 144;
/// Plain data gets no bits past this one, so that a large table leaves some for atomics.
const END_OF_PLAIN: usize = POOL.start - 16 * HISTORY;
/// The bits that all further plain data shares.
pub(super) const POOL: Field = Field { start: VIEW_BITS - 32, width: 32 };

#[derive(Clone, Copy, Default)]
struct Usage {
    field: Option<Field>,
    loaded: bool,
    weakly_loaded: bool,
    weakly_stored: bool,
    storers: ThreadSet,
}

/// The assignment of view bits.
///
/// A search starts out `frugal`: it keeps no history for a location until it sees an access that
/// could read a stale value, no fence views until it sees a fence, and no floors until it sees a
/// SeqCst load straight after a weaker store. When it learns better the layout is `outdated`, and
/// the search starts again.
pub(crate) struct Layout {
    pub strength: Strength,
    pub fences: bool,
    pub early_loads: bool,
    pub outdated: bool,
    /// The bits that are about atomics rather than plain data.
    pub atomic_bits: View,
    frugal: bool,
    threads: usize,
    usage: Vec<Usage>,
    used_bits: usize,
    used_by_atomics: usize,
}

impl Layout {
    pub fn new(strength: Strength, threads: usize, frugal: bool) -> Self {
        Layout {
            strength,
            fences: !frugal,
            early_loads: !frugal && strength == Strength::Weak,
            outdated: false,
            atomic_bits: View::default(),
            frugal,
            threads,
            usage: Vec::new(),
            used_bits: 0,
            used_by_atomics: 0,
        }
    }

    pub fn field(&self, location: LocationId) -> Option<Field> {
        self.usage.get(location as usize)?.field
    }

    pub fn saw_fence(&mut self) {
        self.outdated |= !self.fences;
        self.fences = true;
    }

    pub fn saw_early_load(&mut self) {
        if self.strength == Strength::Weak && !self.early_loads {
            (self.early_loads, self.outdated) = (true, true);
        }
    }

    pub fn saw_store_by(&mut self, location: LocationId, thread: usize) {
        self.usage_mut(location).storers.insert(thread);
    }

    /// Notes an access to an atomic, and gives its bits if it keeps a history.
    pub fn saw_atomic(
        &mut self,
        location: LocationId,
        is_load: bool,
        is_weak: bool,
    ) -> Option<Field> {
        if self.strength != Strength::Weak {
            return None;
        }
        let usage = self.usage_mut(location);
        usage.loaded |= is_load;
        usage.weakly_loaded |= is_load && is_weak;
        usage.weakly_stored |= !is_load && is_weak;
        let usage = *usage;
        let may_be_stale = usage.weakly_loaded
            || (usage.weakly_stored && (usage.loaded || usage.storers.len() > 1));
        if usage.field.is_none()
            && (may_be_stale || !self.frugal)
            && self.used_by_atomics < BITS_FOR_ATOMICS
        {
            let field = self.allocate(location, HISTORY, POOL.start)?;
            self.used_by_atomics += HISTORY;
            self.atomic_bits.set(field, u64::MAX);
            self.outdated |= self.frugal;
        }
        self.field(location)
    }

    /// The bits of a plain location: one for its last write and one for each thread's last read.
    pub fn saw_plain(&mut self, location: LocationId) -> Option<Field> {
        self.field(location).or_else(|| self.allocate(location, 1 + self.threads, END_OF_PLAIN))
    }

    fn usage_mut(&mut self, location: LocationId) -> &mut Usage {
        let index = location as usize;
        if self.usage.len() <= index {
            self.usage.resize(index + 1, Usage::default());
        }
        &mut self.usage[index]
    }

    fn allocate(&mut self, location: LocationId, width: usize, end: usize) -> Option<Field> {
        let fits_word = self.used_bits % 64 + width <= 64;
        let start = if fits_word { self.used_bits } else { self.used_bits.next_multiple_of(64) };
        if start + width > end {
            return None;
        }
        self.used_bits = start + width;
        self.usage_mut(location).field = Some(Field { start, width });
        self.field(location)
    }
}
