//! One run of the real threads, a move at a time. Every verdict comes from such a run.

mod actors;
mod alone;
mod course;
mod judge;
mod manual;

pub(crate) use actors::Record;
pub(crate) use course::Stride;
pub(crate) use judge::{Ending, Finding};

use crate::program::op::Action;
use crate::program::primitive::Primitive;
use crate::program::scenario::{Listener, Program};
use crate::program::schedule::{ALONE, Move, PERSIST, REST, SPURIOUS, TIMEOUT, UNSETTLED};
use crate::program::thread_set::ThreadSet;
use crate::threads::automaton::Automaton;
use crate::threads::engine::Live;
use crate::world::{Fault, Halt, Setting, Status, Threads, World};
use actors::Actors;

/// Steps that other threads get to come to rest, before a schedule's settling thread is passed over.
const SETTLING_STEPS: usize = 200;
/// Steps that calls get to come to rest, before they are suspected of never doing so.
const RESTING_STEPS: usize = 1000;

/// A run in progress. See [`crate::Scenario::run`].
pub struct Run<'a> {
    pub(crate) setting: Setting<'a>,
    pub(crate) world: World,
    pub(crate) actors: Actors<'a>,
    /// The moves made so far.
    pub(crate) moves: Vec<Move>,
    /// The same moves with their places in the calls, if the scenario has a judge.
    pub(crate) strides: Vec<Stride>,
    pub(crate) fault: Option<Fault>,
    /// Whether to run a loop for as long as a verdict needs, rather than as experience suggests.
    pub(crate) thorough: bool,
    pub(crate) fingerprint: u64,
    /// The fingerprint at which the judge last looked at spinners.
    judged_at: Option<u64>,
    /// For a thread that has been seen to spin for ever: in what state of memory, and one lap.
    idle: Vec<Option<(u64, Vec<Record>)>>,
}

impl<'a> Run<'a> {
    pub(crate) fn new(
        program: &'a Program,
        live: &'a mut Live,
        automaton: Option<&'a Automaton>,
    ) -> Self {
        Self::of(program, Actors::new(live, program.threads(), automaton, None))
    }

    /// A run whose records hold all that a trace needs.
    pub(crate) fn narrated(
        program: &'a Program,
        live: &'a mut Live,
        listener: Option<&'a Listener>,
    ) -> Self {
        live.want_remarks();
        Self::of(program, Actors::new(live, program.threads(), None, listener))
    }

    fn of(program: &'a Program, actors: Actors<'a>) -> Self {
        let setting = Setting::new(program, false);
        let mut run = Run {
            world: World::new(&setting),
            setting,
            actors,
            moves: Vec::new(),
            strides: Vec::new(),
            judged_at: None,
            fault: None,
            thorough: false,
            fingerprint: 0,
            idle: vec![None; program.threads()],
        };
        let started = run.world.complete(&mut run.setting, &mut run.actors, run.world.everyone());
        run.note(started);
        run
    }

    fn note(&mut self, result: Result<(), Halt>) {
        if let Err(Halt::Fault(fault)) = result {
            self.fault = Some(fault);
        }
        self.fingerprint = self.world.fingerprint();
    }

    pub(crate) fn status(&self) -> Status {
        self.world.status(&self.actors)
    }

    fn situation(&self, thread: usize) -> (u64, u64) {
        (self.actors.pending(thread).key, self.fingerprint)
    }

    /// Whether `thread` is about to repeat an operation on unchanged memory.
    pub fn is_spinning(&self, thread: usize) -> bool {
        self.actors.pasts[thread].situations.contains(&self.situation(thread))
    }

    fn idle_lap(&self, thread: usize) -> Option<&[Record]> {
        let (fingerprint, lap) = self.idle[thread].as_ref()?;
        (*fingerprint == self.fingerprint).then_some(lap)
    }

    /// The runnable threads that are not known to spin for ever.
    pub(crate) fn lively(&self, status: Status) -> ThreadSet {
        status.runnable.filter(|thread| self.idle_lap(thread).is_none())
    }

    fn perform(&mut self, step: Move) {
        let situation = self.situation(step.thread());
        self.actors.pasts[step.thread()].situations.insert(situation);
        self.idle[step.thread()] = None;
        let result = self.world.take(&mut self.setting, &mut self.actors, step);
        self.note(result);
        // A spinner that polls under a mutex was idle only while nobody else wanted the mutex.
        let next = self.actors.pending(step.thread());
        if next.primitive() == Some(Primitive::Lock)
            && let Some(holder) = self.world.holder(next)
        {
            self.idle[holder] = None;
        }
    }

    /// Makes a move if its thread can move, in the ordinary way if its choice is not on offer.
    pub(crate) fn try_move(&mut self, step: Move) -> bool {
        let thread = step.thread();
        if self.fault.is_some() || !self.world.everyone().contains(thread) {
            return false;
        }
        if step.choice == REST {
            return self.rest();
        }
        let status = self.status();
        let op = self.actors.pending(thread);
        let choice = if matches!(op.action, Action::Settle) {
            if step.choice != UNSETTLED && !self.come_to_rest() {
                return false;
            }
            if step.choice == UNSETTLED { UNSETTLED } else { 0 }
        } else if matches!(step.choice, SPURIOUS | TIMEOUT)
            && status.light_sleepers.contains(thread)
        {
            let mut wakings = self.world.unfair_choices(&self.setting, thread, op);
            wakings.find(|&choice| choice == step.choice).unwrap_or(SPURIOUS)
        } else if !status.runnable.contains(thread) {
            return false;
        } else if matches!(step.choice, PERSIST | ALONE) {
            self.log(step, |run| run.run_alone(thread, step.choice == PERSIST));
            return true;
        } else {
            let is_offered = step.choice < self.world.fair_choices(&self.setting, op)
                || self
                    .world
                    .unfair_choices(&self.setting, thread, op)
                    .any(|choice| choice == step.choice);
            if is_offered { step.choice } else { 0 }
        };
        let step = Move::new(thread, choice);
        self.log(step, |run| run.perform(step));
        true
    }

    /// Lets the calls under way come to rest, and has the spinners judged. Gives whether they did.
    fn rest(&mut self) -> bool {
        for _ in 0..RESTING_STEPS {
            if let Some(step) = self.natural_move_among(self.status().busy()) {
                self.try_move(step);
                continue;
            }
            let spinners = self.status().busy();
            if self.fault.is_none() && !spinners.is_empty() {
                self.log(Move::new(0, REST), |run| {
                    let before = run.fingerprint;
                    let ruling = run.world.rest(spinners);
                    run.note(ruling.map_err(|violation| Halt::Fault(violation.into())));
                    // What the judge notes is nothing that a spinner could notice.
                    let idle = run.idle.iter_mut().flatten().filter(|(at, _)| *at == before);
                    idle.for_each(|(at, _)| *at = run.fingerprint);
                    run.judged_at = Some(run.fingerprint);
                });
            }
            return true;
        }
        false
    }

    fn come_to_rest(&mut self) -> bool {
        for _ in 0..SETTLING_STEPS {
            match self.natural_move().filter(|step| self.status().runnable.contains(step.thread()))
            {
                Some(step) => _ = self.try_move(step),
                None => return self.fault.is_none(),
            }
        }
        false
    }

    /// The next move of a fair scheduler that never preempts, if there is one to make.
    pub(crate) fn natural_move(&self) -> Option<Move> {
        if self.fault.is_some() {
            return None;
        }
        let status = self.status();
        let is_unjudged = self.setting.program.has_judge
            && !status.busy().is_empty()
            && self.judged_at != Some(self.fingerprint);
        (self.natural_move_among(status.busy()))
            .or(is_unjudged.then(|| Move::new(0, REST)))
            .or_else(|| (status.cued | status.settling).first().map(|thread| Move::new(thread, 0)))
    }

    fn natural_move_among(&self, threads: ThreadSet) -> Option<Move> {
        let lively =
            threads.filter(|thread| self.fault.is_none() && self.idle_lap(thread).is_none());
        let working = lively.filter(|thread| !self.is_spinning(thread));
        let last = self.moves.last().map_or(0, |step| step.thread());
        let next_of = |set: ThreadSet| set.iter().find(|&thread| thread > last).or(set.first());
        if working.contains(last) && self.actors.tries(last) < 3 {
            return Some(Move::new(last, 0));
        }
        (next_of(working).map(|thread| Move::new(thread, 0)))
            .or_else(|| next_of(lively).map(|thread| Move::new(thread, ALONE)))
    }
}
