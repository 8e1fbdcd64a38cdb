//! Makes one block of steps between which a switch could change nothing: Lipton's reduction.
//!
//! Taking a mutex can always be put off until the thread's next step, and giving it up can always
//! be brought forward. Plain data is free of races, or else a race is found, so its accesses go
//! either way. A block has those of the first kind, then one step that others can tell apart, and
//! then those of the second kind.

use super::cursor::{Cursor, Passage};
use super::graph::Block;
use super::{Search, State};
use crate::program::primitive::Primitive;
use crate::program::schedule::Move;
use crate::threads::automaton::{Automaton, Node};
use crate::world::Halt;

const LONGEST_BLOCK: u8 = 64;

/// Which way a step can be moved past the steps of other threads.
#[derive(Clone, Copy, PartialEq)]
enum Mover {
    Later,
    Earlier,
    Both,
    Neither,
}

/// What came of a block.
pub(super) struct Made {
    pub block: Block,
    pub passage: Passage,
    /// Whether all that it did was to start a call.
    pub only_starts_call: bool,
}

fn mover(automaton: &Automaton, node: &Node) -> Mover {
    let at = node.op.location;
    match node.op.primitive() {
        Some(Primitive::Read | Primitive::Write) => Mover::Both,
        Some(Primitive::Notify { .. }) if automaton.manners.is_guarded(at) => Mover::Both,
        Some(Primitive::Lock) if !automaton.manners.is_tried(at) => Mover::Later,
        Some(Primitive::Unlock { .. }) if !automaton.manners.is_tried(at) => Mover::Earlier,
        _ => Mover::Neither,
    }
}

impl Search<'_, '_> {
    /// Makes `step` on `state`, and the thread's further steps of the same block. `None` is as
    /// `false` from [`Cursor::take`]. The error has the moves up to the one that halted.
    pub(super) fn make_block(
        &mut self,
        state: &mut State,
        step: Move,
    ) -> Result<Option<Made>, (Halt, Block)> {
        let thread = step.thread();
        let node = self.automaton.node(state.standings.node(thread));
        let (starts_call, first) = (node.op.is_cue(), mover(self.automaton, node));
        let mut block = Block { step, more: 0 };
        let Some(mut passage) = self.take(state, step).map_err(|halt| (halt, block))? else {
            return Ok(None);
        };
        let is_silent = |mover, passage: &Passage| {
            !passage.is_noticed && matches!(mover, Mover::Later | Mover::Both)
        };
        // A call might as well start just before its first step.
        let mut is_open = starts_call || is_silent(first, &passage);
        while block.more < LONGEST_BLOCK && !passage.looped {
            let node = self.automaton.node(state.standings.node(thread));
            let (next, follows_start) =
                (mover(self.automaton, node), starts_call && block.more == 0);
            let fits = match next {
                _ if follows_start => true,
                _ if !self.setting.fuses => false,
                Mover::Both | Mover::Earlier => true,
                Mover::Later | Mover::Neither => is_open && !node.op.may_block(),
            };
            if !fits || !self.has_one_move(state, thread) {
                break;
            }
            let (before, edges) = ((!is_open).then(|| state.clone()), self.edges.len());
            let longer = Block { more: block.more + 1, ..block };
            let further = self.take(state, Move::new(thread, 0)).map_err(|halt| (halt, longer))?;
            let further = further.expect("an ordinary move is always made");
            if let Some(before) = before.filter(|_| further.is_noticed) {
                *state = before;
                self.edges.truncate(edges);
                break;
            }
            is_open &= is_silent(next, &further);
            (block, passage) = (longer, passage.then(further));
        }
        Ok(Some(Made { block, passage, only_starts_call: starts_call && block.more == 0 }))
    }

    fn take(&mut self, state: &mut State, step: Move) -> Result<Option<Passage>, Halt> {
        let State { world, standings, .. } = state;
        let mut cursor = Cursor::new(self.automaton, None, standings.clone(), world);
        cursor.edges = std::mem::take(&mut self.edges);
        let is_made = cursor.take(world, self.setting, step);
        (*standings, self.edges) = (cursor.standings, cursor.edges);
        Ok(is_made?.then_some(cursor.passage))
    }

    /// Whether `thread` can go on with its call, and in one way only.
    fn has_one_move(&mut self, State { world, standings, .. }: &State, thread: usize) -> bool {
        let cursor = Cursor::new(self.automaton, None, standings.clone(), world);
        let (status, node) = (world.status(&cursor), cursor.node(thread));
        let is_plain = status.busy().contains(thread)
            && status.settling.is_empty()
            && node.repeats < 2
            && world.fair_choices(self.setting, &node.op) == 1
            && world.unfair_choices(self.setting, thread, &node.op).next().is_none();
        self.heed(status);
        is_plain
    }
}
