//! The total order of SeqCst operations, as far as a run has fixed it.
//!
//! An operation takes its place after all that were executed before it, but for a load by a
//! *loose* thread: one that has made a weaker store or a Relaxed load, or read a Relaxed store, since
//! its last barrier.
//! Such a load may go anywhere that closes no cycle.
//!
//! A set of operations is known by its [`Marks`], the newest stores that they have seen. A load
//! that reads an older store comes before all of those, so its predecessors must have no such mark.

use super::view::{Field, Marks};
use super::{Layout, Memory, SEQ_CST_VIEW, current};
use crate::program::op::{Action, Op};
use crate::program::primitive::{LocationId, Primitive};
use std::sync::atomic::Ordering::{AcqRel, Release, SeqCst};

/// Whether no later load goes ahead of `op`, however it turns out.
pub(super) fn is_barrier(op: &Op) -> bool {
    match &op.action {
        Action::Primitive(Primitive::Store(_, order) | Primitive::Fence(order)) => *order == SeqCst,
        // Neither x86 nor ARM lets a SeqCst load pass a releasing update.
        Action::Primitive(Primitive::Update(_, _, order)) => {
            matches!(order, Release | AcqRel | SeqCst)
        }
        Action::Primitive(Primitive::Read | Primitive::Write) => false,
        Action::Primitive(primitive) => !primitive.is_atomic_access(),
        Action::Device(call) => call.boundary.is_none(),
        Action::Join | Action::Settle | Action::Synchronize { .. } | Action::Exit => true,
        _ => false,
    }
}

impl Memory {
    /// Places what `thread` does next after all that has been executed.
    pub(super) fn anchor(&mut self, thread: usize) {
        self.loose.remove(thread);
        self.views[current(thread)].ordered = self.views[SEQ_CST_VIEW].ordered;
    }

    pub(super) fn loosen(&mut self, layout: &Layout, thread: usize) {
        if layout.seq_cst_loads {
            self.loose.insert(thread);
        }
    }

    /// Whether a SeqCst load of `location` by `thread` need not come last.
    pub(super) fn is_loose(&self, thread: usize, location: LocationId) -> bool {
        self.loose.contains(thread)
            || self.find(location).is_ok_and(|newest| self.stores[newest].is_lax)
    }

    /// Whether there is also enough on record to place such a load.
    pub(super) fn may_go_ahead(
        &self,
        layout: &Layout,
        thread: usize,
        location: LocationId,
    ) -> bool {
        layout.early_loads
            && self.is_loose(thread, location)
            && layout.field(location).is_some_and(Field::has_marks)
    }

    /// What must come before a SeqCst load by `thread` of the store at `index`.
    pub(super) fn predecessors(&self, thread: usize, index: usize) -> Marks {
        let store = &self.stores[index];
        self.views[current(thread)].ordered | store.before_reads | store.view.ordered
    }

    /// The SeqCst operations that come before whatever follows an access by `thread` in coherence.
    fn carried(&self, thread: usize, is_seq_cst: bool) -> Marks {
        let view = &self.views[current(thread)];
        if is_seq_cst { view.ordered } else { view.fenced }
    }

    /// Orders an access to the store of `age`, which `thread` has just read or made.
    pub(super) fn place(
        &mut self,
        field: Option<Field>,
        thread: usize,
        (newest, age): (usize, usize),
        is_seq_cst: bool,
        is_write: bool,
    ) {
        let earlier = self.carried(thread, is_seq_cst);
        if earlier == 0 {
            return;
        }
        self.stores[newest + age].readers |= earlier;
        let later = &mut self.stores[newest..newest + age + usize::from(is_write)];
        later.iter_mut().for_each(|store| store.before_reads |= earlier);
        let newer = field.map_or(0, |field| field.marks((1 << age) - 1));
        if newer != 0 {
            self.rewrite_marks(|marks| if marks & newer == 0 { marks } else { marks | earlier });
        }
    }

    pub(super) fn rewrite_marks(&mut self, change: impl Fn(Marks) -> Marks) {
        for store in &mut self.stores {
            (store.before_reads, store.readers) =
                (change(store.before_reads), change(store.readers));
        }
        for view in self.every_view() {
            (view.ordered, view.fenced) = (change(view.ordered), change(view.fenced));
        }
    }

    /// Hears that `thread` is about to perform `op`.
    pub fn performs(&mut self, thread: usize, op: &Op) {
        if is_barrier(op) {
            self.anchor(thread);
        }
    }

    /// Forgets the order, after which no load goes ahead.
    pub fn forget_order(&mut self) {
        self.loose = Default::default();
        self.stores.iter_mut().for_each(|store| store.is_lax = false);
        self.rewrite_marks(|_| 0);
    }

    /// Forgets the place of `thread` if its `next` operation replaces it, so that equal futures hash alike.
    pub fn forget_place(&mut self, layout: &Layout, thread: usize, next: &Op) {
        let is_tight_load = || {
            next.primitive() == Some(Primitive::Load(SeqCst))
                && !self.loose.contains(thread)
                && !layout.may_be_lax(next.location)
        };
        if is_barrier(next) || is_tight_load() {
            self.loose.remove(thread);
            self.views[current(thread)].ordered = 0;
        }
    }
}
