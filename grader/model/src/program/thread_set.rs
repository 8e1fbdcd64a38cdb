//! Sets of threads.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// The most threads that a scenario may have.
pub const MAX_THREADS: usize = 16;

/// A set of thread numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ThreadSet(pub(crate) u16);

impl ThreadSet {
    /// The set of one thread.
    pub fn only(thread: usize) -> Self {
        ThreadSet(1 << thread)
    }

    /// Whether `thread` is a member.
    pub fn contains(self, thread: usize) -> bool {
        self.0 >> thread & 1 == 1
    }

    /// Adds `thread`.
    pub fn insert(&mut self, thread: usize) {
        self.0 |= 1 << thread;
    }

    /// Takes `thread` out.
    pub fn remove(&mut self, thread: usize) {
        self.0 &= !(1 << thread);
    }

    /// Whether there are no members.
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The number of members.
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The lowest member.
    pub fn first(self) -> Option<usize> {
        (self.0 != 0).then(|| self.0.trailing_zeros() as usize)
    }

    /// The members, lowest first.
    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || self.first().inspect(|&thread| self.remove(thread)))
    }

    /// The members for which `keep` holds.
    pub fn filter(self, mut keep: impl FnMut(usize) -> bool) -> Self {
        self.iter().filter(|&thread| keep(thread)).collect()
    }
}

impl FromIterator<usize> for ThreadSet {
    fn from_iter<I: IntoIterator<Item = usize>>(threads: I) -> Self {
        ThreadSet(threads.into_iter().fold(0, |set, thread| set | 1 << thread))
    }
}

impl BitOr for ThreadSet {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        ThreadSet(self.0 | other.0)
    }
}

impl BitOrAssign for ThreadSet {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for ThreadSet {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        ThreadSet(self.0 & other.0)
    }
}

impl Sub for ThreadSet {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        ThreadSet(self.0 & !other.0)
    }
}
