//! Loads, stores, updates and fences, with their orderings.

use super::layout::HISTORY;
use super::view::{Field, View};
use super::{Layout, Memory, SEQ_CST_VIEW, Store, current};
use crate::program::op::Op;
use crate::program::primitive::LocationId;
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

    /// How many stores, from the newest back, a load may choose from.
    pub fn readable(
        &self,
        layout: &Layout,
        thread: usize,
        location: LocationId,
        order: Ordering,
    ) -> usize {
        self.unseen(layout, thread, location, (order == SeqCst).then(|| self.binding_load(thread)))
    }

    /// How many stores there are from the newest back to the last one that `thread` or `also` has seen.
    fn unseen(
        &self,
        layout: &Layout,
        thread: usize,
        location: LocationId,
        also: Option<View>,
    ) -> usize {
        let (Some(field), Ok(newest)) = (layout.field(location), self.find(location)) else {
            return 1;
        };
        let seen = self.views[current(thread)].get(field) | also.map_or(0, |view| view.get(field));
        self.history_len(newest).min(seen.trailing_zeros() as usize + 1)
    }

    pub fn load(
        &mut self,
        layout: &mut Layout,
        thread: usize,
        op: &Op,
        order: Ordering,
        age: usize,
    ) -> u64 {
        let order = effective(layout, order);
        let is_early = order == SeqCst && self.lingering.contains(thread);
        if is_early {
            layout.saw_early_load();
        }
        let field = layout.saw_atomic(op.location, true, order != SeqCst || is_early);
        self.read(field, thread, op, order, age)
    }

    /// The reading half of a read-modify-write, which always gets the newest store.
    pub fn read_newest(&mut self, layout: &Layout, thread: usize, op: &Op, order: Ordering) -> u64 {
        self.read(layout.field(op.location), thread, op, effective(layout, order), 0)
    }

    fn read(
        &mut self,
        field: Option<Field>,
        thread: usize,
        op: &Op,
        order: Ordering,
        age: usize,
    ) -> u64 {
        let Ok(newest) = self.find(op.location) else { return op.initial };
        self.mark_seen(field, thread, order, newest, age);
        let store = self.stores[newest + age];
        let learner = if acquires(order) { current(thread) } else { self.acquirable(thread) };
        if let Some(view) = self.views.get_mut(learner) {
            view.join(store.view);
        }
        op.initial ^ store.delta
    }

    fn mark_seen(
        &mut self,
        field: Option<Field>,
        thread: usize,
        order: Ordering,
        newest: usize,
        age: usize,
    ) {
        let Some(field) = field else { return };
        // Everybody has seen the oldest store, so it has no bit.
        let bits = (1 << (self.history_len(newest) - 1)) - (1 << age);
        self.views[current(thread)].add(field, bits);
        if order == SeqCst {
            self.views[SEQ_CST_VIEW].add(field, bits);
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
        (1..self.unseen(
            layout,
            thread,
            location,
            (order == SeqCst).then_some(self.views[SEQ_CST_VIEW]),
        ))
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
            layout.saw_store_by(op.location, thread);
        }
        let field = layout.saw_atomic(op.location, false, order != SeqCst);
        let newest = self.touch(op.location);
        let (slot, delta) = (newest + age, value ^ op.initial);
        // An update that changes nothing adds no value for a load to read, so it shares the entry.
        // Readers of that entry then learn more than they must, which only strengthens the model.
        let shares_entry = is_update && self.stores[newest].delta == delta;
        if let Some(field) = field.filter(|_| !shares_entry) {
            self.stores.insert(slot, Store { is_update, ..self.stores[slot] });
            if self.history_len(newest) > HISTORY + 1 {
                self.stores.remove(newest + HISTORY + 1);
                self.stores[newest + HISTORY].is_update = false;
            }
            let newer = (1 << age) - 1;
            self.rewrite_everywhere(field, |seen| seen & newer | seen << 1 & !newer);
        }
        self.mark_seen(field, thread, order, newest, age);
        let source = if releases(order) { current(thread) } else { self.released(thread) };
        let mut view = self.views.get(source).copied().unwrap_or_default();
        if is_update {
            view.join(self.stores[slot].view);
        }
        self.stores[slot] = Store { delta, view, ..self.stores[slot] };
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
            self.views[SEQ_CST_VIEW] = view.common(layout.atomic_bits);
        }
        if releases(order) {
            self.views[released] = view;
        }
        self.views[current(thread)] = view;
    }
}
