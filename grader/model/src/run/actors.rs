//! Real threads, with a record of all that they do.

use crate::program::hash::{Map, Set};
use crate::program::op::{Effect, Op, TRIES_BEFORE_WAITING};
use crate::program::primitive::{LocationId, Primitive};
use crate::program::scenario::Listener;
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
    /// What the answer printed round it, if anybody listened.
    pub printed: Option<Box<Printed>>,
}

#[derive(Clone)]
pub(crate) struct Printed {
    /// By the constructor, and by any thread before its first operation.
    pub before_the_run: String,
    /// By the thread, before its next operation.
    pub afterwards: String,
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
    /// What stands for each piece of written data in the automaton, for as long as that is known.
    contents: Map<LocationId, Option<u64>>,
    /// Whether a thread has done what the automaton did not predict.
    pub has_strayed: bool,
    listener: Option<&'a Listener>,
}

impl<'a> Actors<'a> {
    pub fn new(
        live: &'a mut Live,
        threads: usize,
        automaton: Option<&'a Automaton>,
        listener: Option<&'a Listener>,
    ) -> Self {
        let root = |thread| automaton.and_then(|automaton| automaton.roots.get(thread).copied());
        let pasts =
            (0..threads).map(|thread| Past { node: root(thread), ..Past::default() }).collect();
        Actors {
            live,
            records: Vec::new(),
            pasts,
            progress: ThreadSet::default(),
            automaton,
            contents: Map::default(),
            has_strayed: false,
            listener,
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

    /// Holds the automaton's prediction against what the thread really did after `op`.
    fn follow(&mut self, thread: usize, op: &Op, effect: &Effect) {
        let Some(automaton) = self.automaton else { return };
        let past = &mut self.pasts[thread];
        let (from, mut reply) = (past.node.take(), effect.reply.clone());
        let contents = self.contents.get(&op.location).copied().unwrap_or(Some(0));
        if op.writes_data() {
            let write = |(from, before)| automaton.node(from).op.contents(before, u64::from(from));
            self.contents.insert(op.location, from.zip(contents).map(write));
        } else if op.primitive() == Some(Primitive::Read)
            || (reply.ok && matches!(op.primitive(), Some(Primitive::Lock | Primitive::TryLock)))
        {
            let Some(contents) = contents else { return };
            reply.value = contents;
        }
        let Some(edge) = from.and_then(|from| automaton.edge(from, &reply)) else { return };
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
        self.pending(thread).key
    }

    fn record(&mut self, thread: usize, effect: &Effect) {
        let op = Rc::clone(self.pending(thread));
        if !op.fused {
            *self.pasts[thread].tries.entry(op.retry_key()).or_default() += 1;
        }
        let effect = effect.clone();
        self.records.push(Record { thread, op, effect, remark: None, repeated: 0, printed: None });
    }

    fn resume(&mut self, thread: usize, effect: &Effect) -> Result<bool, Halt> {
        let op = self.automaton.map(|_| Rc::clone(self.pending(thread)));
        // Later on, this is the output of laps that the record leaves out.
        let earlier = self.listener.map(|listen| listen()).filter(|_| self.records.len() == 1);
        self.live.resume(thread, effect.reply.clone());
        if let (Some(listen), Some(record)) = (self.listener, self.records.last_mut()) {
            let (before_the_run, afterwards) = (earlier.unwrap_or_default(), listen());
            record.printed = Some(Box::new(Printed { before_the_run, afterwards }));
        }
        if let Some(remark) = self.live.take_remark(thread)
            && let Some(shown) =
                self.records.iter_mut().rfind(|record| record.thread == thread && !record.op.hidden)
        {
            shown.remark = Some(remark);
        }
        op.inspect(|op| self.follow(thread, op, effect));
        Ok(self.arrive(thread))
    }
}
