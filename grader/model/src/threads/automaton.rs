//! What each thread does after each reply, learnt from real runs.
//!
//! A thread is a function of its replies, so the search can follow these edges on plain data
//! and run the thread itself only to learn a new one. A thread that comes back to an operation
//! is fed the same replies again: if it keeps going round, the edge is folded into a loop.

use crate::program::hash::Map;
use crate::program::op::{Action, Effect, Op, TRIES_BEFORE_WAITING};
use crate::program::primitive::Reply;
use crate::threads::engine::Live;
use crate::threads::patience::Shape;
use crate::threads::runtime::Lap;
use std::rc::Rc;

pub(crate) type NodeId = u32;

/// A counted loop with fewer laps left than this is not worth folding.
const FEWEST_FOLDED_LAPS: usize = 4;
const MOST_UNROLLED_LAPS: usize = 8;
const LONGEST_LAP: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fold {
    No,
    /// The thread went round for as long as it was watched.
    Endless,
    /// It left after some laps, by the escape with this index.
    Counted(u32),
}

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub to: NodeId,
    pub fold: Fold,
}

/// Where a counted loop leads when its count runs out.
pub(crate) struct Escape {
    pub lap: Lap,
    pub to: NodeId,
}

enum Lead {
    Reply { reply: Reply, changed: bool },
    Escape { lap: Lap, steps: usize },
}

/// A thread's local state.
pub(crate) struct Node {
    pub op: Rc<Op>,
    /// How often this line and location came up before, since the thread last made progress.
    pub repeats: usize,
    pub waits: bool,
    pub heads_counted_loop: bool,
    parent: Option<(NodeId, Lead)>,
}

#[derive(Default)]
pub(crate) struct Automaton {
    pub roots: Vec<NodeId>,
    pub escapes: Vec<Escape>,
    nodes: Vec<Node>,
    edges: Map<(NodeId, (u64, bool)), Edge>,
    checkpoints: Map<(usize, u64), NodeId>,
    unroll: usize,
}

impl Automaton {
    pub fn new(unroll: usize) -> Self {
        Automaton { unroll, ..Automaton::default() }
    }

    /// Forgets all that was learnt.
    pub fn clear(&mut self) {
        *self = Automaton::new(self.unroll);
    }

    /// Starts again with more laps of each loop kept apart. Gives whether that is worth trying.
    pub fn refine(&mut self) -> bool {
        *self = Automaton::new((2 * self.unroll).max(1));
        self.unroll <= MOST_UNROLLED_LAPS
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }

    pub fn edge(&self, from: NodeId, reply: &Reply) -> Option<Edge> {
        self.edges.get(&(from, reply.key())).copied()
    }

    pub fn checkpoint(&self, thread: usize, op: &Op) -> Option<NodeId> {
        self.checkpoints.get(&(thread, op.key)).copied()
    }

    pub fn learn_roots(&mut self, live: &Live, threads: usize) {
        if self.roots.is_empty() {
            self.roots =
                (0..threads).map(|thread| self.add(thread, live.pending(thread), None)).collect();
        }
    }

    fn ancestors(&self, from: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(from), |&id| Some(self.node(id).parent.as_ref()?.0))
    }

    fn add(&mut self, thread: usize, op: &Rc<Op>, parent: Option<(NodeId, Lead)>) -> NodeId {
        let id = self.nodes.len() as NodeId;
        if matches!(op.action, Action::Checkpoint(_)) {
            let known = *self.checkpoints.entry((thread, op.key)).or_insert(id);
            if known != id {
                return known;
            }
        }
        let parent = parent.filter(|_| !op.is_progress());
        let count = |key: fn(&Op) -> u64| {
            let earlier = parent.iter().flat_map(|(from, _)| self.ancestors(*from));
            earlier
                .filter(|&id| {
                    self.node(id).op.location == op.location && key(&self.node(id).op) == key(op)
                })
                .count()
        };
        let waits = op.shows_waiting() && count(Op::retry_key) >= TRIES_BEFORE_WAITING;
        let repeats = count(Op::place_key);
        self.nodes.push(Node {
            op: Rc::clone(op),
            repeats,
            waits,
            heads_counted_loop: false,
            parent,
        });
        id
    }

    /// Learns where `from` led the live thread. Also gives whether the run is still a true one.
    pub fn learn(
        &mut self,
        thread: usize,
        from: NodeId,
        effect: &Effect,
        live: &mut Live,
    ) -> (Edge, bool) {
        let op = Rc::clone(live.pending(thread));
        let lead = Lead::Reply { reply: effect.reply.clone(), changed: effect.changed };
        let mut is_intact = true;
        let mut fold = None;
        if let Some(head) = self.loop_head(from, &op)
            && let Some((lap, writes)) = self.lap(head, from, &lead)
        {
            fold = self.probe(thread, head, from, &lap, writes, live);
            // Fed replies leave the thread where it was only if it went round and left no mark.
            is_intact = !writes && fold.is_some_and(|edge| edge.fold == Fold::Endless);
        }
        let edge = fold.unwrap_or_else(|| Edge {
            to: self.add(thread, &op, Some((from, lead))),
            fold: Fold::No,
        });
        self.edges.insert((from, effect.reply.key()), edge);
        (edge, is_intact)
    }

    fn loop_head(&self, from: NodeId, op: &Op) -> Option<NodeId> {
        if op.is_progress() || op.fused {
            return None;
        }

        let same = || self.ancestors(from).filter(|&id| self.node(id).op.key == op.key);
        same().nth(self.unroll).and_then(|_| same().next())
    }

    /// The operations and replies from `head` round to `last` and its `lead`, and whether any writes.
    fn lap(&self, head: NodeId, last: NodeId, lead: &Lead) -> Option<(Lap, bool)> {
        let (mut backwards, mut writes) = (Vec::new(), false);
        let (mut id, mut lead) = (last, lead);
        loop {
            match lead {
                Lead::Reply { reply, changed } => {
                    writes |= changed;
                    backwards.push((self.node(id).op.key, reply.clone()));
                }
                Lead::Escape { steps, .. } if backwards.len() + steps > LONGEST_LAP => return None,
                Lead::Escape { lap, steps } => {
                    backwards.extend((0..*steps).rev().map(|i| lap[i % lap.len()].clone()))
                }
            }
            if id == head {
                return Some((backwards.into_iter().rev().collect(), writes));
            }
            let (parent, parent_lead) = self.node(id).parent.as_ref()?;
            (id, lead) = (*parent, parent_lead);
        }
    }

    fn probe(
        &mut self,
        thread: usize,
        head: NodeId,
        last: NodeId,
        lap: &Lap,
        writes: bool,
        live: &mut Live,
    ) -> Option<Edge> {
        let members = self.ancestors(last).take_while(|&id| id != head).chain([head]);
        let shape = Shape::of(members.map(|id| &*self.node(id).op));
        let work = live.work;
        let count = live.pump(thread, lap, shape.patience());
        // The few long looks at a new loop would use up the budget of a check's smallest scenario.
        if count.is_none() && shape.is_new() {
            live.work = work;
        }
        shape.record(count);
        let Some(count) = count else { return Some(Edge { to: head, fold: Fold::Endless }) };
        // Each lap of a loop that writes matters, so its count must be kept.
        if writes || count < FEWEST_FOLDED_LAPS * lap.len() {
            return None;
        }
        let lead = Lead::Escape { lap: Rc::clone(lap), steps: lap.len() + count };
        let to = self.add(thread, &Rc::clone(live.pending(thread)), Some((head, lead)));
        self.nodes[head as usize].heads_counted_loop = true;
        self.escapes.push(Escape { lap: Rc::clone(lap), to });
        Some(Edge { to: head, fold: Fold::Counted(self.escapes.len() as u32 - 1) })
    }
}
