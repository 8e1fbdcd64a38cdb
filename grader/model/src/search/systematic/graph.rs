//! The states that a search has visited, and the loops that seem to be on their paths.

use crate::program::schedule::{Move, Schedule};
use crate::program::thread_set::ThreadSet;
use smallvec::SmallVec;
use std::cmp::Reverse;

pub(super) type StateId = u32;
pub(super) const START: StateId = 0;
/// Steps without progress after which a run may be in a loop.
const STALL: u16 = 16;

/// A move, and so many ordinary ones of the same thread that are fused to it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Block {
    pub step: Move,
    pub more: u8,
}

impl Block {
    pub fn thread(self) -> usize {
        self.step.thread()
    }

    pub fn moves(self) -> impl Iterator<Item = Move> {
        [self.step]
            .into_iter()
            .chain(std::iter::repeat_n(Move::new(self.thread(), 0), self.more.into()))
    }
}

pub(super) struct Visit {
    pub parent: StateId,
    pub block: Block,
    /// The moves on its path.
    pub depth: u16,
    /// The steps on its path since any thread made progress.
    pub stalled: u16,
    /// The threads that a fair scheduler may not pass over for ever, unless they are `away`.
    pub obliged: ThreadSet,
    pub away: ThreadSet,
    /// The threads whose never getting further would be a fault, if nobody did.
    pub unfinished: ThreadSet,
    /// Those for whom it would be starvation, if others did.
    pub calling: ThreadSet,
    /// The threads whose moves from here have been queued.
    pub offered: ThreadSet,
    /// The sleepers that may wake for no reason.
    pub light_sleepers: ThreadSet,
    /// Whether the moves that cost a preemption have been queued.
    pub is_preempted: bool,
    /// A digest of the lines that the threads stand at.
    pub control: u32,
}

/// A block that leads from one state to another.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub from: StateId,
    pub to: StateId,
    pub block: Block,
    pub progress: ThreadSet,
    /// Whether a fair run may take it again and again.
    pub is_fair: bool,
    /// The number of the list of the automaton's edges that it takes.
    pub edges: u32,
}

#[derive(Default)]
pub(super) struct Graph {
    pub visits: Vec<Visit>,
    pub links: Vec<Link>,
}

impl Graph {
    pub fn visit(&self, state: StateId) -> &Visit {
        &self.visits[state as usize]
    }

    fn lineage(&self, state: StateId) -> impl Iterator<Item = StateId> {
        std::iter::successors(Some(state), |&id| (id != START).then(|| self.visit(id).parent))
    }

    pub fn path(&self, state: StateId) -> Vec<Move> {
        let back = Vec::from_iter(self.lineage(state).filter(|&id| id != START));
        back.iter().rev().flat_map(|&id| self.visit(id).block.moves()).collect()
    }

    /// For each state, the indices of the links that leave it.
    pub fn links_by_state(&self) -> Vec<SmallVec<[u32; 6]>> {
        let mut leaving = vec![SmallVec::new(); self.visits.len()];
        (0..).zip(&self.links).for_each(|(index, link)| leaving[link.from as usize].push(index));
        leaving
    }

    /// The latest fair stretch of the path to `state` that starts and ends at the same lines.
    /// Its values differ from lap to lap, so only a real run can tell whether it goes on for ever.
    pub fn apparent_cycle(&self, state: StateId) -> Option<Schedule> {
        let end = self.visit(state);
        let mut movers = ThreadSet::default();
        let start = self.lineage(state).find(|&id| {
            let visit = self.visit(id);
            let closes = id != state
                && visit.control == end.control
                && (end.obliged - end.away - movers).is_empty();
            movers.insert(visit.block.thread());
            closes
        })?;
        let mut moves = self.path(state);
        let cycle = moves.split_off(self.visit(start).depth.into());
        Some(Schedule { moves, cycle })
    }

    /// The loops on the paths that have gone longest without progress, and end at different lines.
    /// Where states never recur, a search may use up its budget before it has cut any run.
    pub fn unfinished_loops(&self, limit: usize) -> Vec<Schedule> {
        let mut longest: Vec<StateId> = (0..self.visits.len() as StateId).collect();
        longest.retain(|&id| self.visit(id).stalled >= STALL);
        longest.sort_by_key(|&id| Reverse(self.visit(id).stalled));
        let mut lines = crate::program::hash::Set::default();
        longest.retain(|&id| lines.insert(self.visit(id).control));
        longest.into_iter().take(limit).filter_map(|id| self.repeated_stretch(id)).collect()
    }

    /// The moves that the path to `state` repeats for longest at the same lines, for two laps at
    /// least. A long path tends to end by leaving its loop, so they need not be its last.
    fn repeated_stretch(&self, state: StateId) -> Option<Schedule> {
        let stalled = self.lineage(state).take(self.visit(state).stalled.into());
        let back: Vec<&Visit> = stalled.map(|id| self.visit(id)).collect();
        let mut best = None;
        for period in 1..=back.len() / 2 {
            let mut matches = 0;
            for (index, (later, earlier)) in back.iter().zip(&back[period..]).enumerate() {
                let is_same = (later.block, later.control) == (earlier.block, earlier.control);
                matches = if is_same { matches + 1 } else { 0 };
                if matches >= period {
                    best = best.max(Some((matches, Reverse(period), Reverse(index))));
                }
            }
        }
        let (_, Reverse(period), Reverse(index)) = best?;
        let mut moves = self.path(state);
        moves.truncate(back[index + 1 - period].depth.into());
        let cycle = moves.split_off(back[index + 1].depth.into());
        Some(Schedule { moves, cycle })
    }
}
