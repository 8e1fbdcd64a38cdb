//! SeqCst loads that go ahead of their thread's weaker stores.
//!
//! A store that is not SeqCst has no place in the total order, so a SeqCst load after it may take
//! its place there as early as the thread's last other operation. It may then read whatever it
//! could have read at that time: the thread's *floor*, a copy of the SeqCst view.

use super::view::View;
use super::{Memory, SEQ_CST_VIEW};
use crate::program::op::{Action, Op};
use crate::program::primitive::{Primitive, Reply};
use std::sync::atomic::Ordering::{Relaxed, SeqCst};

impl Memory {
    /// The SeqCst view as far as it binds a SeqCst load by `thread`.
    pub(super) fn binding_load(&self, thread: usize) -> View {
        let floor = self.floors.get(thread).filter(|_| self.lingering.contains(thread));
        *floor.unwrap_or(&self.views[SEQ_CST_VIEW])
    }

    /// Whether a later SeqCst load may go ahead of `op`, if that is performed now and succeeds.
    fn may_linger(op: &Op) -> bool {
        match op.primitive() {
            Some(Primitive::Store(_, order)) => order != SeqCst,
            Some(
                Primitive::Update(_, _, order) | Primitive::CompareExchange { success: order, .. },
            ) => {
                // Real machines keep a releasing update ahead of a SeqCst load, and what an
                // acquiring one learns may hold SeqCst operations, which come first.
                order == Relaxed
            }
            _ => false,
        }
    }

    /// Hears that `thread` has performed `op`.
    pub fn performed(&mut self, thread: usize, op: &Op, reply: &Reply) {
        let has_failed =
            matches!(op.primitive(), Some(Primitive::CompareExchange { .. })) && !reply.ok;
        let is_mark = matches!(op.action, Action::Say(_) | Action::Milestone);
        if (Self::may_linger(op) && !has_failed) || (is_mark && self.lingering.contains(thread)) {
            return self.lingering.insert(thread);
        }
        self.lingering.remove(thread);
        if let Some(floor) = self.floors.get_mut(thread) {
            *floor = self.views[SEQ_CST_VIEW];
        }
    }

    /// Drops every floor, after which no load goes ahead.
    pub fn forget_floors(&mut self) {
        self.floors.clear();
    }

    /// Drops the floor of `thread` if its `next` operation replaces it, so that equal futures hash alike.
    pub fn forget_floor(&mut self, thread: usize, next: &Op) {
        if !self.floors.is_empty() && !self.lingering.contains(thread) && !Self::may_linger(next) {
            self.floors[thread] = View::default();
        }
    }
}
