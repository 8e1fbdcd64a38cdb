//! Real threads, with a record of all that they do.

use crate::program::hash::{Map, Set, digest};
use crate::program::op::{Effect, Op, TRIES_BEFORE_WAITING};
use crate::program::thread_set::ThreadSet;
use crate::threads::automaton::{Automaton, Fold, NodeId};
use crate::threads::engine::Live;
use crate::world::{Halt, Threads};
use std::rc::Rc;

/// An operation that has happened.
#[derive(Clone)]
pub(crate) struct Record {
    pub thread: usize,
    pub op: Rc<Op>,
    pub effect: Effect,
    pub remark: Option<String>,
    /// Further operations, all repeats, that the thread made after it.
    pub repeated: usize,
}

/// A thread's past since it last made progress.
#[derive(Default)]
pub(crate) struct Past {
    /// The operations it has made, each with the state of memory that it met.
    pub situations: Set<(u64, u64)>,
    tries: Map<u64, usize>,
    /// Its node in the automaton, for as long as that knows the way.
    pub node: Option<NodeId>,
    /// It has gone round a counted loop, whose end the automaton does not foresee.
    is_counting: bool,
}

pub(crate) struct Actors<'a> {
    pub live: &'a mut Live,
    pub records: Vec<Record>,
    pub pasts: Vec<Past>,
    pub progress: ThreadSet,
    automaton: Option<&'a Automaton>,
    /// Whether a thread has done what the automaton did not predict.
    pub has_strayed: bool,
}

impl<'a> Actors<'a> {
    pub fn new(live: &'a mut Live, threads: usize, automaton: Option<&'a Automaton>) -> Self {
        let root = |thread| automaton.and_then(|automaton| automaton.roots.get(thread).copied());
        let pasts =
            (0..threads).map(|thread| Past { node: root(thread), ..Past::default() }).collect();
        Actors {
            live,
            records: Vec::new(),
            pasts,
            progress: ThreadSet::default(),
            automaton,
            has_strayed: false,
        }
    }

    /// How often the thread has tried its next operation already.
    pub fn tries(&self, thread: usize) -> usize {
        self.pasts[thread].tries.get(&self.pending(thread).retry_key()).copied().unwrap_or(0)
    }

    /// Takes note of the operation that the thread has come to. Gives whether it has to wait.
    pub fn arrive(&mut self, thread: usize) -> bool {
        let op = self.live.pending(thread);
        if op.is_progress() {
            let past = &mut self.pasts[thread];
            past.situations.clear();
            past.tries.clear();
            past.is_counting = false;
            past.node =
                self.automaton.and_then(|automaton| automaton.checkpoint(thread, op)).or(past.node);
            self.progress.insert(thread);
        }
        op.shows_waiting() && self.tries(thread) >= TRIES_BEFORE_WAITING
    }

    /// Holds the automaton's prediction against what the thread really did.
    fn follow(&mut self, thread: usize, effect: &Effect) {
        let past = &mut self.pasts[thread];
        let (Some(automaton), Some(from)) = (self.automaton, past.node.take()) else { return };
        let Some(edge) = automaton.edge(from, &effect.reply) else { return };
        past.is_counting |= matches!(edge.fold, Fold::Counted(_));
        if automaton.node(edge.to).op.key == self.live.pending(thread).key {
            past.node = Some(edge.to);
        } else {
            self.has_strayed |= !past.is_counting;
        }
    }
}

impl Threads for Actors<'_> {
    fn pending(&self, thread: usize) -> &Rc<Op> {
        self.live.pending(thread)
    }

    fn local_state(&self, thread: usize) -> u64 {
        self.pasts[thread].node.map_or_else(|| digest(self.pending(thread).key), u64::from)
    }

    fn record(&mut self, thread: usize, effect: &Effect) {
        let op = Rc::clone(self.pending(thread));
        if !op.fused {
            *self.pasts[thread].tries.entry(op.retry_key()).or_default() += 1;
        }
        self.records.push(Record { thread, op, effect: effect.clone(), remark: None, repeated: 0 });
    }

    fn resume(&mut self, thread: usize, effect: &Effect) -> Result<bool, Halt> {
        self.live.resume(thread, effect.reply.clone());
        if let Some(remark) = self.live.take_remark(thread)
            && let Some(shown) =
                self.records.iter_mut().rfind(|record| record.thread == thread && !record.op.hidden)
        {
            shown.remark = Some(remark);
        }
        self.follow(thread, effect);
        Ok(self.arrive(thread))
    }
}
