//! The memory layer: which stores a load may read, and what happens before what.
//!
//! A location is a list of stores, newest first. In a view, bit `a` of an atomic's field means
//! "has seen the store of age `a`, or a newer one", and so may not read an older one. A plain
//! location's bits mean "its last write, or this thread's last read, happens before here".

mod atomics;
mod layout;
mod order;
mod overflow;
mod plain;
mod view;

pub(crate) use atomics::Write;
pub(crate) use layout::Layout;
pub(crate) use plain::Race;

use crate::program::op::Op;
use crate::program::primitive::LocationId;
use crate::program::thread_set::ThreadSet;

use std::hash::{Hash, Hasher};
use view::{Field, Marks, View};

#[derive(Clone, Copy, Default, PartialEq)]
struct Store {
    location: LocationId,
    /// For plain data, the accesses that some thread does not know of yet.
    accesses: u32,
    /// It was made by a read-modify-write, so no store can come between it and the one before.
    is_update: bool,
    /// It is a Relaxed store, and may have passed the SeqCst operations before it.
    is_lax: bool,
    /// The value xor the initial one, so that an untouched location needs no entry.
    delta: u64,
    /// What an acquiring reader learns.
    view: View,
    /// The SeqCst operations that come before any SeqCst load of it.
    before_reads: Marks,
    /// Those that its accesses put before any later store.
    readers: Marks,
}

impl Hash for Store {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Store { location, accesses, is_update, is_lax, delta, view, before_reads, readers } =
            *self;
        (location, accesses, is_update, is_lax, delta, view).hash(state);
        if before_reads | readers != 0 {
            (before_reads, readers).hash(state);
        }
    }
}

const SEQ_CST_VIEW: usize = 0;

#[derive(Clone)]
pub(crate) struct Memory {
    /// Sorted by location, newest first.
    stores: Vec<Store>,
    /// The SeqCst view and each thread's view. With fences, two more for each thread.
    views: Vec<View>,
    /// Sorted, so that equal states hash alike.
    overflow: Vec<overflow::Access>,
    /// The threads whose next SeqCst load may go ahead. See [`order`].
    loose: ThreadSet,
    /// What the calls that have returned knew of atomics, where calls are in real-time order.
    returned: View,
    threads: usize,
}

fn current(thread: usize) -> usize {
    1 + thread
}

impl Memory {
    pub fn new(threads: usize, layout: &Layout) -> Self {
        let per_thread = if layout.fences { 3 } else { 1 };
        Memory {
            stores: Vec::new(),
            views: vec![View::default(); 1 + per_thread * threads],
            overflow: Vec::new(),
            loose: ThreadSet::default(),
            returned: View::default(),
            threads,
        }
    }

    fn find(&self, location: LocationId) -> Result<usize, usize> {
        let index = self.stores.partition_point(|store| store.location < location);
        match self.stores.get(index) {
            Some(store) if store.location == location => Ok(index),
            _ => Err(index),
        }
    }

    /// The index of the location's newest store.
    fn touch(&mut self, location: LocationId) -> usize {
        self.find(location).unwrap_or_else(|index| {
            self.stores.insert(index, Store { location, ..Store::default() });
            index
        })
    }

    fn history_len(&self, newest: usize) -> usize {
        let location = self.stores[newest].location;
        self.stores[newest..].iter().take_while(|store| store.location == location).count()
    }

    fn every_view(&mut self) -> impl Iterator<Item = &mut View> {
        let carried = self.stores.iter_mut().map(|store| &mut store.view);
        self.views.iter_mut().chain(carried).chain([&mut self.returned])
    }

    fn rewrite_everywhere(&mut self, field: Field, change: impl Fn(u64) -> u64) {
        self.every_view().for_each(|view| view.set(field, change(view.get(field))));
        // The SeqCst view has every mark that there is.
        if field.among(self.views[SEQ_CST_VIEW].ordered) != 0 {
            let others = !field.marks(u64::MAX);
            self.rewrite_marks(|marks| marks & others | field.marks(change(field.among(marks))));
        }
    }

    /// The value of the store of the given age at `op`'s location.
    pub fn value(&self, op: &Op, age: usize) -> u64 {
        op.initial ^ self.find(op.location).map_or(0, |newest| self.stores[newest + age].delta)
    }

    /// Sets the value of a mutex or semaphore, which keeps no history.
    pub fn set_state(&mut self, op: &Op, value: u64) {
        let index = self.touch(op.location);
        self.stores[index].delta = value ^ op.initial;
    }

    pub fn release_into(&mut self, layout: &Layout, thread: usize, location: LocationId) {
        let index = self.touch(location);
        self.stores[index].view.join(self.views[current(thread)]);
        self.entrust(layout, index);
    }

    pub fn acquire_from(&mut self, layout: &mut Layout, thread: usize, location: LocationId) {
        let index = self.touch(location);
        self.views[current(thread)].join(self.stores[index].view);
        layout.saw_acquire(thread, location);
    }

    /// Makes all that `from` did so far happen before all that `to` does next.
    pub fn synchronize(&mut self, from: usize, to: usize) {
        let view = self.views[current(from)];
        self.views[current(to)].join(view);
    }

    /// Lets each call that starts from now on know the stores to atomics that `thread` knows.
    pub fn end_call(&mut self, layout: &Layout, thread: usize) {
        self.returned.join(self.views[current(thread)].common(layout.atomic_bits));
    }

    pub fn start_call(&mut self, thread: usize) {
        self.views[current(thread)].join(self.returned);
        self.anchor(thread);
    }

    /// Drops the stores and accesses that all of `active` know of, so that equal futures hash alike.
    pub fn forget_settled(&mut self, layout: &Layout, active: ThreadSet) {
        let mut known = active
            .iter()
            .fold(View::EVERYTHING, |all, thread| all.common(self.views[current(thread)]));
        known.join(self.views[SEQ_CST_VIEW].common(layout.seq_cst_bits));
        if known == View::default() || active.is_empty() {
            return;
        }
        self.forget_overflow(known);
        let mut newest = 0;
        while newest < self.stores.len() {
            let field = layout.field(self.stores[newest].location);
            if let Some(field) = field.filter(|&field| known.get(field) != 0) {
                let settled = known.get(field);
                if self.stores[newest].accesses != 0 {
                    self.stores[newest].accesses &= !(settled as u32);
                } else {
                    let oldest_kept = newest + settled.trailing_zeros() as usize;
                    self.stores.drain(oldest_kept + 1..newest + self.history_len(newest));
                    self.stores[oldest_kept].is_update = false;
                }
                self.rewrite_everywhere(field, |bits| bits & !settled);
            }
            newest += self.history_len(newest);
        }
    }

    /// Hashes the newest values alone.
    pub fn hash_values(&self, state: &mut impl Hasher) {
        for history in self.stores.chunk_by(|a, b| a.location == b.location) {
            if history[0].delta != 0 {
                (history[0].location, history[0].delta).hash(state);
            }
        }
    }
}

impl Hash for Memory {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for history in self.stores.chunk_by(|a, b| a.location == b.location) {
            if history != [Store { location: history[0].location, ..Store::default() }] {
                history.iter().for_each(|store| store.hash(state));
            }
        }
        (&self.views, self.returned, self.loose).hash(state);
        self.overflow.iter().for_each(|access| access.hash(state));
    }
}
