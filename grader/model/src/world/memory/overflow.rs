//! Plain data that has no bits of its own, because the answer has so many cells.
//!
//! What a thread does between two releases becomes known to others all at once. So those accesses
//! share one bit from a pool, and races are found just as exactly, only more slowly. When
//! a long run uses up the pool, its oldest accesses are forgotten: that can miss a race, never make one.

use super::layout::POOL;
use super::view::View;
use super::{Memory, Race, current};
use crate::program::primitive::LocationId;

/// A location's last write, or a thread's last read since then.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Access {
    location: LocationId,
    reader: Option<usize>,
    /// The bit of the pool that is set in the views that know of it.
    bit: u64,
}

impl Memory {
    /// Records an access to such a location, unless it races.
    pub(super) fn access_overflow(
        &mut self,
        thread: usize,
        location: LocationId,
        is_write: bool,
    ) -> Result<(), Race> {
        let known = self.views[current(thread)].get(POOL);
        let races = |earlier: &&Access| {
            earlier.location == location
                && (is_write || earlier.reader.is_none())
                && earlier.bit & known == 0
        };
        if let Some(&Access { reader, .. }) = self.overflow.iter().find(races) {
            return Err(Race { reader });
        }
        let reader = (!is_write).then_some(thread);
        self.overflow.retain(|earlier| {
            earlier.location != location || !is_write && earlier.reader != reader
        });
        self.free_unused_bits();
        let bit = self.private_bit(thread).unwrap_or_else(|| self.forget_oldest());
        self.views[current(thread)].add(POOL, bit);
        let access = Access { location, reader, bit };
        self.overflow.insert(self.overflow.partition_point(|other| *other < access), access);
        Ok(())
    }

    /// Drops the accesses that are in `known`.
    pub(super) fn forget_overflow(&mut self, known: View) {
        let settled = known.get(POOL);
        if settled != 0 {
            self.overflow.retain(|access| access.bit & settled == 0);
            self.free_unused_bits();
        }
    }

    /// Gives the bit of the location that was first met longest ago, which is then free.
    fn forget_oldest(&mut self) -> u64 {
        let bit = self.overflow[0].bit;
        self.overflow.retain(|access| access.bit != bit);
        self.free_unused_bits();
        bit
    }

    fn free_unused_bits(&mut self) {
        let used = self.overflow.iter().fold(0, |used, access| used | access.bit);
        self.rewrite_everywhere(POOL, |bits| bits & used);
    }

    /// A bit that is in no view but `thread`'s own: the one it has been using, or else a free one.
    fn private_bit(&self, thread: usize) -> Option<u64> {
        let others = self.views.iter().enumerate().filter(|&(index, _)| index != current(thread));
        let others =
            others.map(|(_, view)| view).chain(self.stores.iter().map(|store| &store.view));
        let public = others.fold(0, |public, view| public | view.get(POOL));
        let own = self.views[current(thread)].get(POOL) & !public;
        let index = if own == 0 { public.trailing_ones() } else { own.trailing_zeros() };
        ((index as usize) < POOL.width).then(|| 1 << index)
    }
}
