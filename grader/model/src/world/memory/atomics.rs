//! Loads, stores, updates and fences, with their orderings.

use super::layout::HISTORY;
use super::view::Field;
use super::{Layout, Memory, SEQ_CST_VIEW, Store, current};
use crate::program::op::Op;
use crate::program::primitive::{LocationId, Primitive};
use crate::program::scenario::Strength;
use std::sync::atomic::Ordering::{self, AcqRel, Acquire, Relaxed, Release, SeqCst};

/// How a value comes to be written.
#[derive(Clone, Copy)]
pub(crate) enum Write {
    /// By a plain store, which leaves `age` stores newer than itself.
    Store { age: usize },
    /// By a read-modify-write, which continues the release sequence.
    Update,
}

fn acquires(order: Ordering) -> bool {
    matches!(order, Acquire | AcqRel | SeqCst)
}

fn releases(order: Ordering) -> bool {
    matches!(order, Release | AcqRel | SeqCst)
}

fn effective(layout: &Layout, order: Ordering) -> Ordering {
    if layout.strength == Strength::Sequential { SeqCst } else { order }
}

impl Memory {
    /// What `thread` will know after an acquire fence.
    fn acquirable(&self, thread: usize) -> usize {
        1 + self.threads + thread
    }

    /// What `thread` knew at its last release fence.
    fn released(&self, thread: usize) -> usize {
        1 + 2 * self.threads + thread
    }

    /// The ages of the stores that a load may choose from, as bits.
    pub fn readable(
        &self,
        layout: &Layout,
        thread: usize,
        location: LocationId,
        order: Ordering,
    ) -> u32 {
        let (Some(field), Ok(newest)) = (layout.field(location), self.find(location)) else {
            return 1;
        };
        let goes_ahead = order == SeqCst && self.may_go_ahead(layout, thread, location);
        let closes_no_cycle = |&age: &usize| {
            !goes_ahead
                || field.marks((1 << age) - 1) & self.predecessors(thread, newest + age) == 0
        };
        let unseen = self.unseen(layout, thread, location, order == SeqCst && !goes_ahead);
        (1..unseen).filter(closes_no_cycle).fold(1, |ages, age| ages | 1 << age)
    }

    /// How many stores there are from the newest back to the last one that `thread` has seen, or,
    /// if the access `comes_last` in the total order, that any SeqCst operation has.
    fn unseen(
        &self,
        layout: &Layout,
        thread: usize,
        location: LocationId,
        comes_last: bool,
    ) -> usize {
        let (Some(field), Ok(newest)) = (layout.field(location), self.find(location)) else {
            return 1;
        };
        let view = &self.views[current(thread)];
        let ordered = if comes_last { self.views[SEQ_CST_VIEW].get(field) } else { 0 };
        let seen = view.get(field) | field.among(view.fenced) | ordered;
        self.history_len(newest).min(seen.trailing_zeros() as usize + 1)
    }

    /// Has the layout keep what a load with this ordering could read. Gives the location's bits.
    pub fn expect_load(
        &self,
        layout: &mut Layout,
        thread: usize,
        op: &Op,
        order: Ordering,
    ) -> Option<Field> {
        let (is_seq_cst, is_loose) =
            (effective(layout, order) == SeqCst, self.is_loose(thread, op.location));
        if is_seq_cst {
            layout.saw_seq_cst_load(is_loose);
        }
        layout.saw_atomic(op.location, true, !is_seq_cst || is_loose)
    }

    pub fn load(
        &mut self,
        layout: &mut Layout,
        thread: usize,
        op: &Op,
        order: Ordering,
        age: usize,
    ) -> u64 {
        let field = self.expect_load(layout, thread, op, order);
        let order = effective(layout, order);
        if layout.early_loads {
            let index = self.touch(op.location) + age;
            if order == SeqCst && self.may_go_ahead(layout, thread, op.location) {
                self.views[current(thread)].ordered = self.predecessors(thread, index);
            } else if order == SeqCst {
                self.anchor(thread);
            }
        }
        let value = self.read(layout, thread, op, order, age);
        if let (true, Ok(newest)) = (layout.early_loads, self.find(op.location)) {
            self.place(field, thread, (newest, age), order == SeqCst, false);
        }
        // A spinner's failed compare-and-swap would loosen it on every lap, for what only ARM shows.
        let may_be_passed = op.primitive() == Some(Primitive::Load(Relaxed)) && order == Relaxed;
        if may_be_passed || self.is_loose(thread, op.location) {
            self.loosen(layout, thread);
        }
        value
    }

    /// Makes a read-modify-write, which always reads the newest store. Gives what it read.
    pub fn update(
        &mut self,
        layout: &mut Layout,
        thread: usize,
        op: &Op,
        order: Ordering,
        new: u64,
    ) -> u64 {
        let order = effective(layout, order);
        if releases(order) {
            self.anchor(thread);
        }
        let old = self.read(layout, thread, op, order, 0);
        self.store(layout, thread, op, new, order, Write::Update);
        old
    }

    fn read(
        &mut self,
        layout: &Layout,
        thread: usize,
        op: &Op,
        order: Ordering,
        age: usize,
    ) -> u64 {
        let Ok(newest) = self.find(op.location) else { return op.initial };
        self.mark_seen(layout, thread, order, newest, age);
        let store = self.stores[newest + age];
        let learner = if acquires(order) { current(thread) } else { self.acquirable(thread) };
        if let Some(view) = self.views.get_mut(learner) {
            view.join(store.view);
        }
        op.initial ^ store.delta
    }

    fn mark_seen(
        &mut self,
        layout: &Layout,
        thread: usize,
        order: Ordering,
        newest: usize,
        age: usize,
    ) {
        let Some(field) = layout.field(self.stores[newest].location) else { return };
        // Everybody has seen the oldest store, so it has no bit.
        let bits = (1 << (self.history_len(newest) - 1)) - (1 << age);
        self.views[current(thread)].add(field, bits);
        if order == SeqCst {
            let marks = if layout.early_loads { field.marks(bits) } else { 0 };
            self.views[SEQ_CST_VIEW].add(field, bits);
            self.views[SEQ_CST_VIEW].ordered |= marks;
            self.views[current(thread)].ordered |= marks;
        }
    }

    /// The ages that a store may take, as bits. It may land before any store that its thread has not
    /// seen, as if that one had lingered in a store buffer, but not between an update and its input.
    pub fn landings(
        &self,
        layout: &Layout,
        thread: usize,
        location: LocationId,
        order: Ordering,
    ) -> u32 {
        let follows_freely = |age: &usize| {
            self.find(location).is_ok_and(|newest| !self.stores[newest + age - 1].is_update)
        };
        (1..self.unseen(layout, thread, location, order == SeqCst))
            .filter(follows_freely)
            .fold(1, |ages, age| ages | 1 << age)
    }

    pub fn store(
        &mut self,
        layout: &mut Layout,
        thread: usize,
        op: &Op,
        value: u64,
        order: Ordering,
        write: Write,
    ) {
        let order = effective(layout, order);
        let (age, is_update) = match write {
            Write::Store { age } => (age, false),
            Write::Update => (0, true),
        };
        if !is_update {
            layout.saw_store_by(op.location, thread, order);
        }
        let field = layout.saw_atomic(op.location, false, order != SeqCst);
        let newest = self.touch(op.location);
        let (slot, delta) = (newest + age, value ^ op.initial);
        let source = if releases(order) { current(thread) } else { self.released(thread) };
        let shares_entry =
            is_update && self.stores[newest].delta == delta && self.is_echo(newest, source);
        if let Some(field) = field.filter(|_| !shares_entry) {
            self.stores.insert(slot, Store { is_update, ..self.stores[slot] });
            if self.history_len(newest) > HISTORY + 1 {
                self.stores.remove(newest + HISTORY + 1);
                self.stores[newest + HISTORY].is_update = false;
            }
            let newer = (1 << age) - 1;
            self.rewrite_everywhere(field, |seen| seen & newer | seen << 1 & !newer);
        }
        self.mark_seen(layout, thread, order, newest, age);
        let mut view = self.views.get(source).copied().unwrap_or_default();
        let store = &mut self.stores[slot];
        if is_update {
            view.join(store.view);
        }
        if !shares_entry {
            store.before_reads |= std::mem::take(&mut store.readers);
        }
        (store.delta, store.view) = (delta, view);
        store.is_lax = order == Relaxed && !is_update && layout.seq_cst_loads;
        self.place(field, thread, (newest, age), order == SeqCst, true);
        if order != SeqCst && !(is_update && releases(order)) {
            self.loosen(layout, thread);
        }
    }

    /// Whether an update that changes nothing, and releases the view `source`, needs no entry.
    ///
    /// It needs none if a reader would learn nothing from it. Nor do several in a row get one each,
    /// or spinners would crowd out the older values. Their readers then learn more than they must.
    fn is_echo(&self, newest: usize, source: usize) -> bool {
        let store = &self.stores[newest];
        let mut view = store.view;
        view.join(self.views.get(source).copied().unwrap_or_default());
        view == store.view || (store.is_update && self.stores[newest + 1].delta == store.delta)
    }

    pub fn fence(&mut self, layout: &mut Layout, thread: usize, order: Ordering) {
        layout.saw_fence();
        let (acquirable, released) = (self.acquirable(thread), self.released(thread));
        if self.views.len() <= released || order == Relaxed {
            return;
        }
        let mut view = self.views[current(thread)];
        if acquires(order) {
            view.join(std::mem::take(&mut self.views[acquirable]));
        }
        if order == SeqCst {
            // Only knowledge of atomics passes through: the total order is no happens-before edge.
            view.join(self.views[SEQ_CST_VIEW]);
            let marks = if layout.early_loads { layout.marks(view) } else { 0 };
            (view.ordered, view.fenced) = (marks, marks);
            self.views[SEQ_CST_VIEW] = view.common(layout.atomic_bits);
            self.views[SEQ_CST_VIEW].ordered = marks;
        }
        if releases(order) {
            self.views[released] = view;
        }
        self.views[current(thread)] = view;
    }
}
