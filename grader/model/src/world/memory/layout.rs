//! Which locations need bits in a view, and where those bits are.

use super::view::{Field, Marks, VIEW_BITS, View};
use crate::program::primitive::{LocationId, NOWHERE};
use crate::program::scenario::Strength;
use crate::program::thread_set::{MAX_THREADS, ThreadSet};
use std::sync::atomic::Ordering;

/// How many stores before the newest a load may still read.
pub(crate) const HISTORY: usize = 3;
/// Atomics leave the rest of a view to plain data. Any further ones always read the newest store.
const BITS_FOR_ATOMICS: usize = 144;
/// Plain data gets no bits past this one, so that a large table leaves some for atomics.
const END_OF_PLAIN: usize = POOL.start - 16 * HISTORY;
/// The bits that all further plain data shares.
pub(super) const POOL: Field = Field { start: VIEW_BITS - 32, width: 32, first_mark: None };

#[derive(Clone, Copy, Default)]
struct Usage {
    field: Option<Field>,
    loaded: bool,
    weakly_loaded: bool,
    weakly_stored: bool,
    /// It has had a Relaxed store.
    is_lax: bool,
    storers: ThreadSet,
    /// It has had a store that is neither SeqCst nor an update.
    lands_freely: bool,
    guard: Guard,
}

/// The mutex or semaphore that is guessed to protect some plain data.
#[derive(Clone, Copy, Default, PartialEq)]
enum Guard {
    #[default]
    Unknown,
    Is(LocationId),
    None,
}

/// The assignment of view bits.
///
/// A search starts out `frugal`: it keeps no history for a location until it sees an access that
/// could read a stale value, no fence views until it sees a fence, and no order of SeqCst operations
/// until it sees a load that may go ahead. When it learns better the layout is `outdated`, and
/// the search starts again.
pub(crate) struct Layout {
    pub strength: Strength,
    pub fences: bool,
    pub seq_cst_loads: bool,
    pub early_loads: bool,
    pub outdated: bool,
    /// The bits that are about atomics rather than plain data.
    pub atomic_bits: View,
    /// The bits of the atomics at which nobody can tell a store that a SeqCst operation has seen past.
    pub seq_cst_bits: View,
    /// What each thread acquired last, in any run.
    acquired: [LocationId; MAX_THREADS],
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
            seq_cst_loads: !frugal && strength == Strength::Weak,
            early_loads: !frugal && strength == Strength::Weak,
            outdated: false,
            atomic_bits: View::default(),
            seq_cst_bits: View::default(),
            acquired: [NOWHERE; MAX_THREADS],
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

    pub fn saw_seq_cst_load(&mut self, is_early: bool) {
        let seen = (self.strength == Strength::Weak, self.early_loads || is_early);
        self.outdated |= seen != (self.seq_cst_loads, self.early_loads);
        (self.seq_cst_loads, self.early_loads) = seen;
    }

    pub fn saw_store_by(&mut self, location: LocationId, thread: usize, order: Ordering) {
        let (is_watched, usage) = (self.frugal && self.seq_cst_loads, self.usage_mut(location));
        usage.storers.insert(thread);
        usage.lands_freely |= order != Ordering::SeqCst;
        let is_news = order == Ordering::Relaxed && !std::mem::replace(&mut usage.is_lax, true);
        self.outdated |= is_news && is_watched;
    }

    /// Whether a SeqCst load of `location` might find a Relaxed store there.
    pub fn may_be_lax(&self, location: LocationId) -> bool {
        !self.frugal || self.usage.get(location as usize).is_some_and(|usage| usage.is_lax)
    }

    /// The marks for all that `view` has seen.
    pub fn marks(&self, view: View) -> Marks {
        let fields = self.usage.iter().filter_map(|usage| usage.field);
        fields.fold(0, |marks, field| marks | field.marks(view.get(field)))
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
            let has_marks = self.used_by_atomics + HISTORY <= Marks::BITS as usize;
            let first_mark = has_marks.then_some(self.used_by_atomics as u8);
            let field = Field { first_mark, ..self.allocate(location, HISTORY, POOL.start)? };
            self.usage_mut(location).field = Some(field);
            self.used_by_atomics += HISTORY;
            self.atomic_bits.set(field, u64::MAX);
            self.outdated |= self.frugal;
        }
        let field = self.field(location)?;
        if self.frugal {
            let is_seq_cst = !usage.weakly_loaded && !usage.lands_freely;
            self.outdated |= !is_seq_cst && self.seq_cst_bits.get(field) != 0;
            self.seq_cst_bits.set(field, if is_seq_cst { u64::MAX } else { 0 });
        }
        Some(field)
    }

    /// The bits of a plain location: one for its last write and one for each thread's last read.
    pub fn saw_plain(&mut self, location: LocationId) -> Option<Field> {
        self.field(location).or_else(|| self.allocate(location, 1 + self.threads, END_OF_PLAIN))
    }

    pub fn saw_acquire(&mut self, thread: usize, location: LocationId) {
        self.acquired[thread] = location;
    }

    /// Guesses that what `thread` acquired last protects the plain data that it is first to use.
    pub fn guess_guard(&mut self, thread: usize, location: LocationId) {
        let guard = Some(self.acquired[thread]).filter(|&guard| self.frugal && guard != NOWHERE);
        let usage = self.usage_mut(location);
        if usage.guard == Guard::Unknown {
            usage.guard = guard.map_or(Guard::None, Guard::Is);
        }
    }

    /// Takes that guess back, since it may be why an access seems to race.
    pub fn doubt_guard(&mut self, location: LocationId) {
        self.outdated |=
            std::mem::replace(&mut self.usage_mut(location).guard, Guard::None) != Guard::None;
    }

    /// The plain data that `guard` is guessed to protect.
    pub fn guarded_by(&self, guard: LocationId) -> impl Iterator<Item = (LocationId, Field)> {
        let guessed = if self.frugal { &self.usage[..] } else { &[] };
        let guarded = (0..).zip(guessed).filter(move |(_, usage)| usage.guard == Guard::Is(guard));
        guarded.filter_map(|(location, usage)| Some((location, usage.field?)))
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
        self.usage_mut(location).field = Some(Field { start, width, first_mark: None });
        self.field(location)
    }
}
