//! Plain data, whose accesses are checked against happens-before.

use super::view::Field;
use super::{Layout, Memory, current};
use crate::program::primitive::LocationId;

/// An access races with the last write, or with the last read by the given thread.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Race {
    pub reader: Option<usize>,
}

const LAST_WRITE: u64 = 1;

impl Memory {
    /// Reads plain data, or writes it and labels the contents `version`. Gives the version read.
    pub fn access_plain(
        &mut self,
        layout: &mut Layout,
        thread: usize,
        location: LocationId,
        version: Option<u64>,
    ) -> Result<u64, Race> {
        let index = self.touch(location);
        match layout.saw_plain(location) {
            Some(field) => {
                layout.guess_guard(thread, location);
                let access = self.access_field(field, thread, index, version.is_some());
                access.inspect_err(|_| layout.doubt_guard(location))?
            }
            None => self.access_overflow(thread, location, version.is_some())?,
        }
        let store = &mut self.stores[index];
        store.delta = version.unwrap_or(store.delta);
        Ok(if version.is_some() { 0 } else { store.delta })
    }

    /// Leaves the mutex or semaphore at `index` as the only one to know of the data that it guards.
    /// Otherwise states would differ in who has heard of what. Knowing less can only add races.
    pub(super) fn entrust(&mut self, layout: &Layout, index: usize) {
        for (location, field) in layout.guarded_by(self.stores[index].location) {
            let Ok(data) = self.find(location) else { continue };
            if u64::from(self.stores[data].accesses) & !self.stores[index].view.get(field) == 0 {
                self.rewrite_everywhere(field, |_| 0);
                self.stores[data].accesses = LAST_WRITE as u32;
                self.stores[index].view.add(field, LAST_WRITE);
            }
        }
    }

    /// Records an access to the plain data at `index`, whose bits are `field`, unless it races.
    fn access_field(
        &mut self,
        field: Field,
        thread: usize,
        index: usize,
        is_write: bool,
    ) -> Result<(), Race> {
        let accesses = u64::from(self.stores[index].accesses);
        let conflicts = if is_write { accesses } else { accesses & LAST_WRITE };
        let unordered = conflicts & !self.views[current(thread)].get(field);
        if unordered != 0 {
            return Err(Race { reader: (unordered.trailing_zeros() as usize).checked_sub(1) });
        }
        let own = if is_write { LAST_WRITE } else { 2 << thread };
        let replaced = if is_write { u64::MAX } else { own };
        self.rewrite_everywhere(field, |known| known & !replaced);
        self.views[current(thread)].add(field, own);
        self.stores[index].accesses = (accesses & !replaced | own) as u32;
        Ok(())
    }
}
