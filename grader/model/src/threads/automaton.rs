//! What each thread does after each reply, learnt from real runs.
//!
//! A thread is a function of its replies, so the search can follow these edges on plain data
//! and run the thread itself only to learn a new one. A thread that comes back to an operation
//! is fed the same replies again: if it keeps going round, the edge is folded into a loop.
//! Threads that sleep or stand at the same place may share a node, which is a guess for the search to test.

use crate::program::hash::{Map, digest};
use crate::program::op::{Action, Effect, Op, TRIES_BEFORE_WAITING, site_key};
use crate::program::primitive::{LocationId, Primitive, Reply};
use crate::program::scenario::{Merging, Program};
use crate::threads::engine::Live;
use crate::threads::manners::Manners;
use crate::threads::patience::Shape;
use crate::threads::runtime::Lap;
use smallvec::SmallVec;
use std::collections::BTreeSet;
use std::rc::Rc;

pub(crate) type NodeId = u32;
pub(crate) type EdgeId = u32;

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
    pub id: EdgeId,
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
    pub thread: usize,
    pub op: Rc<Op>,
    /// How often this line and location came up before, since the thread last made progress.
    pub repeats: usize,
    pub waits: bool,
    pub heads_counted_loop: bool,
    pub is_merged: bool,
    /// The mutexes that it holds, each with what it found there.
    held: Held,
    /// A small set that stands for its changes to atomics since it last made progress. They tell
    /// two calls of one helper apart.
    deeds: u64,
    /// The node at which it last made progress before this one, or else its first.
    origin: NodeId,
    parent: Option<(NodeId, Lead)>,
}

type Held = SmallVec<[(LocationId, u64); 1]>;

impl Node {
    pub fn is_checkpoint(&self) -> bool {
        matches!(self.op.action, Action::Checkpoint(_))
    }
}

/// Why a thread did not do as was learnt.
pub(crate) enum Doubt {
    /// It had been merged with others at these nodes.
    Merges(Vec<NodeId>),
    /// It had been merged somewhere, or what a closure holds differs from run to run.
    AllMerges,
    /// It wrote data whose label differs from run to run.
    Labels,
    Loops,
}

/// What is taken for granted in learning. Each [`Doubt`] takes some of it back.
#[derive(Clone, Default)]
pub(crate) struct Assumptions {
    pub labels_data: bool,
    pub merging: Merging,
    /// How often a merge at each site has been wrong. After once, threads that have read different
    /// data are kept apart there, and after twice, all.
    refuted: Map<u64, u8>,
    unroll: usize,
}

#[derive(Default)]
pub(crate) struct Automaton {
    pub assumptions: Assumptions,
    pub roots: Vec<NodeId>,
    pub escapes: Vec<Escape>,
    pub manners: Manners,
    /// Whether some thread comes back to a checkpoint that it has passed.
    pub recurs: bool,
    /// Whether there is more than one way to some merged node.
    pub has_guessed: bool,
    nodes: Vec<Node>,
    edges: Map<(NodeId, (u64, bool)), Edge>,
    targets: Vec<NodeId>,
    checkpoints: Map<(usize, u64), NodeId>,
    merged: Map<u64, NodeId>,
}

impl Automaton {
    pub fn new(program: &Program) -> Self {
        let Program { unroll, merging, .. } = *program;
        let assumptions =
            Assumptions { labels_data: true, merging, unroll, refuted: Map::default() };
        Automaton { assumptions, ..Automaton::default() }
    }

    pub fn merges(&self) -> bool {
        self.assumptions.merging != Merging::Nowhere
    }

    /// Forgets all that was learnt.
    pub fn clear(&mut self) {
        *self = Automaton { assumptions: self.assumptions.clone(), ..Automaton::default() };
    }

    /// Starts again without what is in `doubt`. Gives whether that is worth trying.
    pub fn refine(&mut self, doubt: Doubt) -> bool {
        let Assumptions { labels_data, merging, refuted, unroll } = &mut self.assumptions;
        match doubt {
            Doubt::Merges(nodes) => {
                let sites = BTreeSet::from_iter(
                    nodes.iter().map(|&id| site_key(self.nodes[id as usize].op.site)),
                );
                sites.into_iter().for_each(|site| *refuted.entry(site).or_default() += 1);
            }
            Doubt::AllMerges => *merging = Merging::Nowhere,
            Doubt::Labels => (*labels_data, *merging) = (false, Merging::Nowhere),
            Doubt::Loops => *unroll = (2 * *unroll).max(1),
        }
        self.clear();
        self.assumptions.unroll <= MOST_UNROLLED_LAPS
    }

    /// The node that `edge` leads to.
    pub fn target(&self, edge: EdgeId) -> NodeId {
        self.targets[edge as usize]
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
        let held =
            parent.as_ref().map(|(from, lead)| self.held_after(*from, lead)).unwrap_or_default();
        let origin = parent.as_ref().map_or(id, |&(from, _)| match self.node(from) {
            node if node.op.is_progress() => from,
            node => node.origin,
        });
        if matches!(op.action, Action::Checkpoint(_)) {
            let known = *self.checkpoints.entry((thread, op.key)).or_insert(id);
            if known != id {
                let earlier =
                    |&id: &NodeId| Some(self.node(id).origin).filter(|&origin| origin != id);
                self.recurs = self.recurs
                    || std::iter::successors(Some(origin), earlier).any(|id| id == known);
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
        // One that comes back here without its loop being folded is known to differ.
        let is_merged = match self.assumptions.merging {
            Merging::Nowhere => false,
            Merging::Sleepers => matches!(op.primitive(), Some(Primitive::Awake { .. })),
            Merging::Everywhere => op.primitive().is_some() && !op.fused && held.is_empty(),
        };
        let deeds = parent.as_ref().map_or(0, |(from, lead)| self.deeds_after(*from, lead));
        let refuted = self.assumptions.refuted.get(&site_key(op.site)).copied().unwrap_or(0);
        let is_again = |id| (self.node(id).op.key, self.node(id).deeds) == (op.key, deeds);
        let is_merged = is_merged
            && refuted < 2
            && !parent.iter().any(|(from, _)| self.ancestors(*from).any(is_again));
        if is_merged {
            let read = parent
                .as_ref()
                .filter(|_| refuted > 0)
                .map(|(from, lead)| self.data_read(*from, lead));
            let known = *self
                .merged
                .entry(digest((origin, op.key, op.label, deeds, read, &held)))
                .or_insert(id);
            if known != id {
                self.has_guessed = true;
                return known;
            }
        }
        self.manners.note(op, held.iter().map(|&(mutex, _)| mutex));
        self.nodes.push(Node {
            thread,
            op: Rc::clone(op),
            repeats,
            waits,
            heads_counted_loop: false,
            is_merged,
            held,
            deeds,
            origin,
            parent,
        });
        id
    }

    /// A digest of the plain data that the thread has read since it last made progress.
    fn data_read(&self, from: NodeId, lead: &Lead) -> u64 {
        let earlier = self.ancestors(from).filter_map(|id| self.node(id).parent.as_ref());
        let leads = [(from, lead)].into_iter().chain(earlier.map(|(from, lead)| (*from, lead)));
        leads.fold(0, |all, (from, lead)| match (self.node(from).op.primitive(), lead) {
            (Some(Primitive::Read | Primitive::Lock), Lead::Reply { reply, .. }) => {
                digest((all, reply.value))
            }
            _ => all,
        })
    }

    fn deeds_after(&self, from: NodeId, lead: &Lead) -> u64 {
        let Node { op, deeds, .. } = self.node(from);
        let is_deed = matches!(lead, Lead::Reply { changed: true, .. })
            && op.primitive().is_some_and(Primitive::is_atomic_access);
        deeds | u64::from(is_deed) << (op.place_key() % 64)
    }

    fn held_after(&self, from: NodeId, lead: &Lead) -> Held {
        let Node { op, held, .. } = self.node(from);
        let mut held = held.clone();
        match (op.primitive(), lead) {
            (Some(Primitive::Lock | Primitive::TryLock), Lead::Reply { reply, .. }) if reply.ok => {
                held.push((op.location, if self.assumptions.labels_data { reply.value } else { 0 }))
            }
            (Some(Primitive::Unlock { .. }), Lead::Reply { .. }) => {
                held.retain(|(mutex, _)| *mutex != op.location)
            }
            _ => {}
        }
        held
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
        if let Some(head) = self.loop_head(from, &op, &self.held_after(from, &lead))
            && let Some((lap, writes)) = self.lap(head, from, &lead)
        {
            fold = self.probe(thread, head, from, &lap, writes, live).map(|fold| (head, fold));
            // Fed replies leave the thread where it was only if it went round and left no mark.
            is_intact = !writes && fold == Some((head, Fold::Endless));
        }
        self.has_guessed |=
            fold.is_some() && self.ancestors(from).any(|id| self.node(id).is_merged);
        let (to, fold) =
            fold.unwrap_or_else(|| (self.add(thread, &op, Some((from, lead))), Fold::No));
        let edge = Edge { id: self.targets.len() as EdgeId, to, fold };
        self.targets.push(to);
        self.edges.insert((from, effect.reply.key()), edge);
        (edge, is_intact)
    }

    fn loop_head(&self, from: NodeId, op: &Op, held: &Held) -> Option<NodeId> {
        if op.is_progress() || op.fused {
            return None;
        }

        let is_same =
            |node: &Node| (node.op.key, node.op.label, &node.held) == (op.key, op.label, held);
        let same = || self.ancestors(from).filter(|&id| is_same(self.node(id)));
        same().nth(self.assumptions.unroll).and_then(|_| same().next())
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
    ) -> Option<Fold> {
        let members = self.ancestors(last).take_while(|&id| id != head).chain([head]);
        let shape = Shape::of(members.map(|id| &*self.node(id).op));
        let work = live.work;
        let count = live.pump(thread, lap, shape.patience());
        // The few long looks at a new loop would use up the budget of a check's smallest scenario.
        if count.is_none() && shape.is_new() {
            live.work = work;
        }
        shape.record(count);
        let Some(count) = count else { return Some(Fold::Endless) };
        // Each lap of a loop that writes matters, so its count must be kept.
        if writes || count < FEWEST_FOLDED_LAPS * lap.len() {
            return None;
        }
        let lead = Lead::Escape { lap: Rc::clone(lap), steps: lap.len() + count };
        let to = self.add(thread, &Rc::clone(live.pending(thread)), Some((head, lead)));
        self.nodes[head as usize].heads_counted_loop = true;
        self.escapes.push(Escape { lap: Rc::clone(lap), to });
        Some(Fold::Counted(self.escapes.len() as u32 - 1))
    }
}
