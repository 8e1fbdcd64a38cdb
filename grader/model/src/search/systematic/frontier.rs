//! Files the states that the search comes to, and queues the moves from them.

use super::cursor::Cursor;
use super::graph::{Block, START, StateId, Visit};
use super::{Item, MOST_CYCLES, Search, State};
use crate::program::hash::digest;
use crate::program::op::site_key;
use crate::program::schedule::{Move, PERSIST};
use crate::program::thread_set::ThreadSet;
use crate::world::{Halt, Status, Threads};
use std::rc::Rc;

/// A loop that never repeats a state is followed for this many laps.
const MOST_REPEATS: usize = 16;
const BUDGET_AFTER_CUT: u64 = 40_000;
const DEEPEST: u16 = 400;
const LONGEST_QUIET_LAP: usize = 64;

/// What it costs to switch away from the thread that has just moved.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Turn {
    /// Nothing: it waits, or is between calls.
    Yields,
    /// A preemption.
    Continues,
    /// It has only just started a call. It might as well have started later, so no switch is tried.
    Insists,
}

impl Search<'_, '_> {
    /// Files `state` and queues its moves. The error is the further moves that must be learnt first.
    pub(super) fn arrive(
        &mut self,
        state: State,
        via: Option<(StateId, Block)>,
        turn: Turn,
    ) -> Result<StateId, Vec<Move>> {
        let key = digest((&state.world, &state.standings));
        let (parent, block) = via.unwrap_or((START, Block { step: Move::new(0, 0), more: 0 }));
        let known = self.ids.get(&key).copied();
        let id = known.unwrap_or(self.states() as StateId);
        if known.is_none() {
            let depth =
                via.map_or(0, |_| self.graph.visit(parent).depth + 1 + u16::from(block.more));
            self.file(&state, parent, block, depth)?;
            self.ids.insert(key, id);
        }
        let visit = &mut self.graph.visits[id as usize];
        let turn = if visit.obliged.contains(block.thread()) { turn } else { Turn::Yields };
        let last = ThreadSet::only(block.thread());
        let free = if turn == Turn::Yields { visit.obliged } else { last } - visit.offered;
        let preempts = turn != Turn::Insists && !std::mem::replace(&mut visit.is_preempted, true);
        if free.is_empty() && !preempts {
            return Ok(id);
        }
        let state = Rc::new(state);
        let item = |thread, choice| Item { from: id, state: Rc::clone(&state), thread, choice };
        if preempts {
            self.after_preemption.extend(
                (visit.obliged - free - visit.offered).iter().map(|thread| item(thread, None)),
            );
            for thread in visit.light_sleepers.iter() {
                let op = &self.automaton.node(state.standings.node(thread)).op;
                let wakings = state.world.unfair_choices(self.setting, thread, op);
                self.after_preemption.extend(wakings.map(|choice| item(thread, Some(choice))));
            }
        }
        let first = self.now.len();
        let in_order =
            if via.is_some() { [free - last, free & last] } else { [free, ThreadSet::default()] };
        self.now.extend(
            in_order.into_iter().flat_map(ThreadSet::iter).map(|thread| item(thread, None)),
        );
        let end = self.now.len();
        (0..(end - first) / 2).for_each(|index| self.now.swap(first + index, end - 1 - index));
        Ok(id)
    }

    /// Stops fusing steps if a device decides who runs, since it may hold a thread between any two.
    pub(super) fn heed(&mut self, status: Status) {
        if status.is_restricted && std::mem::take(&mut self.setting.fuses) {
            self.setting.layout.outdated = true;
        }
    }

    /// Adds a new state to the graph.
    fn file(
        &mut self,
        state: &State,
        parent: StateId,
        block: Block,
        depth: u16,
    ) -> Result<(), Vec<Move>> {
        let cursor = Cursor::new(self.automaton, None, state.standings.clone(), &state.world);
        let status = state.world.status(&cursor);
        let lines = |control, thread| {
            digest((control, site_key(cursor.pending(thread).site), state.world.is_asleep(thread)))
        };
        let control = state.world.everyone().iter().fold(0, lines) as u32;
        let is_cut = depth >= DEEPEST || cursor.node(block.thread()).repeats > MOST_REPEATS;
        self.heed(status);
        let mut obliged = status.runnable;
        if !status.settling.is_empty() && self.is_quiet(state, status)? {
            obliged |= status.settling;
        }
        let nobody = ThreadSet::default();
        let (offered, light_sleepers) =
            if is_cut { (obliged, nobody) } else { (nobody, status.light_sleepers) };
        let away = if self.setting.program.is_endless { status.away } else { nobody };
        let may_stay = self.setting.program.has_judge
            && (status.cued - away).is_empty()
            && state.world.objection_to_rest(status.busy()).is_none();
        self.graph.visits.push(Visit {
            parent,
            block,
            depth,
            stalled: 0,
            obliged,
            away,
            calling: status.unfinished - status.cued,
            unfinished: if may_stay { nobody } else { status.unfinished },
            light_sleepers,
            is_preempted: false,
            offered,
            control,
        });
        if !is_cut {
            return Ok(());
        }
        // It can no longer be exhaustive, so it is not worth its whole budget.
        if !std::mem::replace(&mut self.was_cut, true) {
            *self.budget = (*self.budget).min(BUDGET_AFTER_CUT);
        }
        if self.judges_liveness() && self.cycles.len() < MOST_CYCLES {
            self.cycles.extend(self.graph.apparent_cycle(self.states() as StateId - 1));
        }
        Ok(())
    }

    /// Whether each runnable thread, left to itself, comes back to this very situation.
    fn is_quiet(&mut self, state: &State, status: Status) -> Result<bool, Vec<Move>> {
        let fingerprint = state.world.fingerprint();
        'threads: for thread in status.runnable.iter() {
            let mut world = state.world.clone();
            let mut cursor = Cursor::new(self.automaton, None, state.standings.clone(), &world);
            let mut moves = Vec::new();
            while moves.len() < LONGEST_QUIET_LAP
                && world.status(&cursor).runnable == status.runnable
            {
                let is_counted = cursor.node(thread).heads_counted_loop;
                moves.push(Move::new(thread, if is_counted { PERSIST } else { 0 }));
                match cursor.take(&mut world, self.setting, moves[moves.len() - 1]) {
                    Ok(true)
                        if cursor.passage.counted.is_none()
                            && cursor.passage.progress.is_empty() => {}
                    Err(Halt::Unknown) => return Err(moves),
                    _ => break,
                }
                if cursor.standings.node(thread) == state.standings.node(thread)
                    && world.fingerprint() == fingerprint
                {
                    continue 'threads;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }
}
