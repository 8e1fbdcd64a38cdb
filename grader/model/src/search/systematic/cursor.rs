//! Threads that follow the automaton, with the real ones in tow when something is to be learnt.

use crate::program::device::Event;
use crate::program::op::{Action, Effect, Op};
use crate::program::schedule::{Move, PERSIST};
use crate::program::thread_set::ThreadSet;
use crate::threads::automaton::{Automaton, Doubt, EdgeId, Fold, Node, NodeId};
use crate::threads::engine::Live;
use crate::threads::patience::LAST_LOOK;
use crate::world::{Halt, Setting, Threads, World};
use smallvec::SmallVec;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

const NO_LOOP: NodeId = NodeId::MAX;
const WAITING: NodeId = NodeId::MAX - 1;
const LONGEST_COUNTED_LAP: usize = 64;

#[derive(Clone, Copy, Hash)]
struct Standing {
    node: NodeId,
    /// The loop that the thread last went round, kept only for devices that ask who waits.
    last_loop: NodeId,
}

/// Where every thread stands.
#[derive(Clone)]
pub(super) struct Standings(SmallVec<[Standing; 4]>);

impl Hash for Standings {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.iter().for_each(|standing| standing.hash(state));
    }
}

impl Standings {
    pub fn at_roots(automaton: &Automaton) -> Self {
        Standings(
            automaton.roots.iter().map(|&node| Standing { node, last_loop: NO_LOOP }).collect(),
        )
    }

    pub fn node(&self, thread: usize) -> NodeId {
        self.0[thread].node
    }
}

/// What happened during the latest move.
#[derive(Clone, Copy, Default)]
pub(super) struct Passage {
    pub looped: bool,
    pub changed: bool,
    /// The escape of the counted loop that it went round.
    pub counted: Option<u32>,
    pub progress: ThreadSet,
    /// Whether a device may have heard of it.
    pub is_noticed: bool,
}

impl Passage {
    pub fn then(self, next: Passage) -> Passage {
        Passage {
            progress: self.progress | next.progress,
            changed: self.changed || next.changed,
            ..next
        }
    }
}

pub(super) struct Cursor<'a> {
    automaton: &'a mut Automaton,
    live: Option<&'a mut Live>,
    pub standings: Standings,
    pub passage: Passage,
    /// The edges taken so far.
    pub edges: Vec<EdgeId>,
    /// The thread that did not do as was learnt, and the doubt that this raises if it was not merged.
    pub stray: Option<(usize, Doubt)>,
    tracks_waiting: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(
        automaton: &'a mut Automaton,
        live: Option<&'a mut Live>,
        standings: Standings,
        world: &World,
    ) -> Self {
        Cursor {
            automaton,
            live,
            standings,
            passage: Passage::default(),
            edges: Vec::new(),
            stray: None,
            tracks_waiting: world.is_observed(),
        }
    }

    pub fn node(&self, thread: usize) -> &Node {
        self.automaton.node(self.standings.node(thread))
    }

    /// Makes a move. Gives `false` if it is [`PERSIST`] and the thread would not stay in its loop.
    pub fn take(
        &mut self,
        world: &mut World,
        setting: &mut Setting,
        step: Move,
    ) -> Result<bool, Halt> {
        self.passage = Passage::default();
        if step.choice == PERSIST {
            return self.persist(world, setting, step.thread());
        }
        world.take(setting, self, step).map(|()| true)
    }

    /// One lap shows that nothing changes, so all the further ones can be skipped.
    fn persist(
        &mut self,
        world: &mut World,
        setting: &mut Setting,
        thread: usize,
    ) -> Result<bool, Halt> {
        let head = self.standings.node(thread);
        for _ in 0..LONGEST_COUNTED_LAP {
            if !world.status(self).runnable.contains(thread) {
                break;
            }
            world.take(setting, self, Move::new(thread, 0))?;
            if self.passage.looped || self.passage.changed || !self.passage.progress.is_empty() {
                break;
            }
        }
        let went_round = self.standings.node(thread) == head && !self.passage.changed;
        let Some(index) = self.passage.counted.take().filter(|_| went_round) else {
            return Ok(false);
        };
        let escape = &self.automaton.escapes[index as usize];
        if let Some(live) = &mut self.live {
            live.pump(thread, &escape.lap, 2 * LAST_LOOK);
        }
        self.arrive(thread, escape.to)?;
        world.announce(thread, &Event::Waits).map_err(Halt::Fault)?;
        world.complete(setting, self, ThreadSet::only(thread)).map(|()| true)
    }

    fn arrive(&mut self, thread: usize, node: NodeId) -> Result<(), Halt> {
        let op = &self.automaton.node(node).op;
        if let Some(real) = self.live.as_ref().map(|live| live.pending(thread)) {
            let doubt = match op.action {
                _ if real.key != op.key => Some(Doubt::Loops),
                _ if real.label == op.label => None,
                Action::Device(_) => self.automaton.merges().then_some(Doubt::AllMerges),
                _ => Some(Doubt::Labels),
            };
            if let Some(doubt) = doubt {
                self.stray = Some((thread, doubt));
                return Err(Halt::Mismatch);
            }
        }
        self.standings.0[thread].node = node;
        if op.is_progress() {
            self.passage.progress.insert(thread);
            self.standings.0[thread].last_loop = NO_LOOP;
        }
        Ok(())
    }
}

impl Threads for Cursor<'_> {
    fn pending(&self, thread: usize) -> &Rc<Op> {
        &self.node(thread).op
    }

    fn local_state(&self, thread: usize) -> u64 {
        self.standings.node(thread).into()
    }

    fn resume(&mut self, thread: usize, effect: &Effect) -> Result<bool, Halt> {
        let from = self.standings.node(thread);
        if let Some(live) = &mut self.live {
            live.resume(thread, effect.reply.clone());
        }
        let edge = match (self.automaton.edge(from, &effect.reply), &mut self.live) {
            (Some(edge), _) => edge,
            (None, None) => return Err(Halt::Unknown),
            (None, Some(live)) => match self.automaton.learn(thread, from, effect, live) {
                (edge, true) => edge,
                (_, false) => return Err(Halt::Unknown),
            },
        };
        self.passage.changed |= effect.changed;
        let mut waits = self.automaton.node(edge.to).waits;
        if edge.fold != Fold::No {
            let head = &self.automaton.node(edge.to).op;
            self.passage.looped = true;
            if let Fold::Counted(escape) = edge.fold {
                self.passage.counted = Some(escape);
            }
            let last_loop = &mut self.standings.0[thread].last_loop;
            if self.tracks_waiting && head.can_be_a_retry() && *last_loop != WAITING {
                waits |= *last_loop == edge.to;
                *last_loop = if waits { WAITING } else { edge.to };
            }
        }
        let is_device = matches!(self.automaton.node(from).op.action, Action::Device(_));
        self.passage.is_noticed |= is_device || (waits && self.tracks_waiting);
        self.arrive(thread, edge.to)?;
        self.edges.push(edge.id);
        Ok(waits)
    }
}
