//! The state that threads share, who can move in it, and what a move does.

mod apply;
pub mod kernel;
pub mod machine;
pub(crate) mod memory;
mod sleep;

use crate::program::device::{Boundary, Event, Slot};
use crate::program::hash::digest;
use crate::program::op::{Action, Effect, Op};
use crate::program::primitive::{LocationId, NOWHERE, Primitive};
use crate::program::scenario::Program;
use crate::program::schedule::{Choices, Move, SPURIOUS, TIMEOUT};
use crate::program::thread_set::{MAX_THREADS, ThreadSet};
use crate::program::violation::Violation;
use crate::world::memory::{Layout, Memory};
use report::Verdict;
use smallvec::SmallVec;

use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// More fused operations in a row than any real step has.
const LONGEST_STEP: usize = 10_000;

/// A broken safety property.
#[derive(Clone, Debug)]
pub(crate) enum Fault {
    Violation(Rc<Violation>),
    /// The last access races with the location's last write, or with `reader`'s last read.
    Race {
        reader: Option<usize>,
    },
}

impl From<Violation> for Fault {
    fn from(violation: Violation) -> Self {
        Fault::Violation(Rc::new(violation))
    }
}

/// Why a move was not completed.
#[derive(Debug)]
pub(crate) enum Halt {
    Fault(Fault),
    /// What the thread does next has not been learnt yet.
    Unknown,
    /// The thread did not do what was learnt. Most likely a loop was misjudged.
    Mismatch,
}

/// The threads, as a world sees them: running for real, or as remembered from earlier runs.
pub(crate) trait Threads {
    fn pending(&self, thread: usize) -> &Rc<Op>;
    /// Names the thread's local state, and so the contents of any plain data it has just written.
    fn local_state(&self, thread: usize) -> u64;
    /// Hears of an operation before the thread goes on, or the run ends at it.
    fn record(&mut self, _thread: usize, _effect: &Effect) {}
    /// Runs the thread up to its next operation. Gives whether it now has to wait.
    fn resume(&mut self, thread: usize, effect: &Effect) -> Result<bool, Halt>;
}

/// What all the states of one search or run have in common.
pub(crate) struct Setting<'a> {
    pub program: &'a Program,
    pub layout: Layout,
    /// Whether a search may fuse the steps that no other thread can tell apart.
    pub fuses: bool,
    /// Each once, in sorted order.
    pub outcomes: Vec<Rc<str>>,
}

impl<'a> Setting<'a> {
    pub fn new(program: &'a Program, frugal: bool) -> Self {
        let layout = Layout::new(program.strength, program.threads(), frugal);
        let fuses =
            program.devices.iter().all(|slot| !slot.state.observes() || slot.state.judges_rest());
        Setting { program, layout, fuses, outcomes: Vec::new() }
    }

    fn add_outcome(&mut self, text: &Rc<str>) {
        if let Err(index) = self.outcomes.binary_search(text) {
            self.outcomes.insert(index, Rc::clone(text));
        }
    }
}

#[derive(Clone, Copy, Default, Hash)]
struct Sleep {
    on: LocationId,
    /// Its place in the queue, where that matters.
    rank: u32,
}

/// Who can do what in a state.
#[derive(Clone, Copy, Default)]
pub(crate) struct Status {
    /// Threads that a fair scheduler must run sooner or later.
    pub runnable: ThreadSet,
    /// The runnable threads that stand before a call, which they may put off.
    pub cued: ThreadSet,
    /// Threads that run once the runnable ones have come to rest.
    pub settling: ThreadSet,
    /// Sleepers that may wake for no reason.
    pub light_sleepers: ThreadSet,
    /// Threads that have yet to finish.
    pub unfinished: ThreadSet,
    /// The cued threads that stand before a visit.
    pub away: ThreadSet,
    /// Whether a device keeps some threads from running, and not others.
    pub is_restricted: bool,
}

impl Status {
    /// The runnable threads that have to go on.
    pub fn busy(self) -> ThreadSet {
        self.runnable - self.cued
    }
}

#[derive(Clone)]
pub(crate) struct World {
    pub memory: Memory,
    sleeps: SmallVec<[Sleep; 4]>,
    pub devices: SmallVec<[Slot; 1]>,
    misbehaviours: u8,
    /// A timed wait is a sleep, and runs out only as a misbehaviour.
    sleeps_when_timed: bool,
    /// Resting threads have been asked to go on.
    pub revived: bool,
}

impl World {
    pub fn new(setting: &Setting) -> Self {
        let program = setting.program;
        World {
            memory: Memory::new(program.threads(), &setting.layout),
            sleeps: SmallVec::from_elem(Sleep::default(), program.threads()),
            devices: program.devices.iter().cloned().collect(),
            misbehaviours: program.misbehaviours,
            sleeps_when_timed: program.has_judge,
            revived: false,
        }
    }

    pub fn everyone(&self) -> ThreadSet {
        ThreadSet(u16::MAX >> (MAX_THREADS - self.sleeps.len()))
    }

    pub fn is_asleep(&self, thread: usize) -> bool {
        self.sleeps[thread].on != NOWHERE
    }

    fn allowed(&self, ready: ThreadSet) -> ThreadSet {
        self.devices.iter().fold(ready, |ready, device| device.state.allowed(ready))
    }

    pub fn status(&self, threads: &impl Threads) -> Status {
        let mut status = Status::default();
        let (mut ready, mut joining) = (ThreadSet::default(), ThreadSet::default());
        for thread in self.everyone().iter() {
            let op = threads.pending(thread);
            match &op.action {
                Action::Exit => continue,
                Action::Rest if !self.revived => continue,
                Action::Join => joining.insert(thread),
                Action::Settle => status.settling.insert(thread),
                _ if op.is_cue() => status.cued.insert(thread),
                _ if self.is_ready(thread, op) => ready.insert(thread),
                Action::Primitive(Primitive::Awake { spurious: true, .. })
                    if self.misbehaviours > 0 =>
                {
                    status.light_sleepers.insert(thread);
                }
                _ => {}
            }
            status.unfinished.insert(thread);
        }
        for device in &self.devices {
            status.unfinished = status.unfinished - device.state.excused(status.unfinished);
        }
        if (status.unfinished - joining).is_empty() {
            ready |= joining;
        }
        let wanted = ready | status.cued;
        status.cued =
            status.cued.filter(|thread| !self.allowed(ThreadSet::only(thread)).is_empty());
        status.runnable = self.allowed(ready) | status.cued;
        status.is_restricted = status.runnable != wanted && !status.runnable.is_empty();
        status.away = status
            .cued
            .filter(|thread| threads.pending(thread).boundary() == Some(Boundary::Visit));
        let may_run = |thread| self.allowed(ready | ThreadSet::only(thread)).contains(thread);
        status.light_sleepers = status.light_sleepers.filter(may_run);
        status
    }

    fn is_ready(&self, thread: usize, op: &Op) -> bool {
        match &op.action {
            Action::Primitive(Primitive::Lock) => self.holder(op).is_none(),
            Action::Primitive(Primitive::Awake { timed, .. }) => {
                (*timed && !self.sleeps_when_timed) || !self.is_asleep(thread)
            }
            Action::Device(call) => {
                match (&call.ready, self.devices.iter().find(|slot| slot.kind == call.kind)) {
                    (Some(ready), Some(slot)) => ready(&*slot.state),
                    _ => true,
                }
            }
            _ => true,
        }
    }

    /// How many ways there are to perform `op` that a fair run may take for ever.
    pub fn fair_choices(&self, setting: &Setting, op: &Op) -> u8 {
        match op.action {
            Action::Choose(count) => count,
            Action::Primitive(Primitive::SemaphoreSignal) if setting.program.fifo_semaphores => 1,
            Action::Primitive(
                Primitive::SemaphoreSignal
                | Primitive::FutexWake { all: false }
                | Primitive::Notify { all: false },
            ) => self.sleepers(op.location).len().max(1) as u8,
            _ => 1,
        }
    }

    /// The further ways to perform `op`: stale reads, early stores, and spurious events.
    pub fn unfair_choices(&self, setting: &Setting, thread: usize, op: &Op) -> Choices {
        let (memory, layout) = (&self.memory, &setting.layout);
        let may_misbehave = match op.action {
            _ if op.is_statistic => false,
            Action::Primitive(Primitive::Load(order)) => {
                return Choices(memory.readable(layout, thread, op.location, order) - 1);
            }
            Action::Primitive(Primitive::Store(_, order)) if setting.program.reorders_stores => {
                return Choices(memory.landings(layout, thread, op.location, order) - 1);
            }
            Action::Primitive(Primitive::CompareExchange { weak, expected, failure, .. }) => {
                let stale = Choices(memory.readable(layout, thread, op.location, failure) - 1);
                let fails = stale.filter(|&age| memory.value(op, age.into()) != expected);
                let may_slip = weak && self.misbehaviours > 0 && memory.value(op, 0) == expected;
                return Choices(
                    fails.fold(u32::from(may_slip) << SPURIOUS, |all, age| all | 1 << age),
                );
            }
            Action::Primitive(Primitive::Awake { timed: true, .. }) if self.sleeps_when_timed => {
                let may_wake = self.is_asleep(thread) && self.misbehaviours > 0;
                return Choices(u32::from(may_wake) * (1 << SPURIOUS | 1 << TIMEOUT));
            }
            Action::Primitive(Primitive::Awake { spurious, timed }) => {
                spurious && !timed && self.is_asleep(thread)
            }
            Action::Misbehave => true,
            _ => false,
        };
        Choices(u32::from(may_misbehave && self.misbehaviours > 0) << SPURIOUS)
    }

    /// Makes a move that [`World::status`] and the choices allow.
    pub fn take(
        &mut self,
        setting: &mut Setting,
        threads: &mut impl Threads,
        step: Move,
    ) -> Result<(), Halt> {
        self.perform(setting, threads, step.thread(), step.choice)?;
        self.complete(setting, threads, ThreadSet::only(step.thread()))
    }

    /// Performs what is fused to the last step of each of `moved`, and ends the sleep of the woken.
    pub fn complete(
        &mut self,
        setting: &mut Setting,
        threads: &mut impl Threads,
        mut moved: ThreadSet,
    ) -> Result<(), Halt> {
        for _ in 0..LONGEST_STEP {
            let next = moved
                .iter()
                .find(|&thread| threads.pending(thread).fused)
                .or_else(|| self.woken(threads));
            let Some(thread) = next else {
                let active = self.everyone().filter(|thread| !threads.pending(thread).is_done());
                self.memory.forget_settled(&setting.layout, active);
                for thread in moved.iter() {
                    self.memory.forget_place(&setting.layout, thread, threads.pending(thread));
                }
                if setting.program.has_judge && self.status(threads).busy().is_empty() {
                    self.rest(ThreadSet::default()).map_err(|fault| Halt::Fault(fault.into()))?;
                }
                return Ok(());
            };
            moved.insert(thread);
            self.perform(setting, threads, thread, 0)?;
        }
        let violation =
            Violation::new(Verdict::Timeout, "a thread loops for ever within one indivisible step");
        Err(Halt::Fault(violation.into()))
    }

    fn woken(&self, threads: &impl Threads) -> Option<usize> {
        let is_waking =
            |thread| matches!(threads.pending(thread).primitive(), Some(Primitive::Awake { .. }));
        let woken = self.everyone().filter(|thread| is_waking(thread) && !self.is_asleep(thread));
        if woken.is_empty() { None } else { (woken & self.status(threads).runnable).first() }
    }

    fn perform(
        &mut self,
        setting: &mut Setting,
        threads: &mut impl Threads,
        thread: usize,
        choice: u8,
    ) -> Result<(), Halt> {
        let mut effect = Effect { choice, ..Effect::default() };
        let op = Rc::clone(threads.pending(thread));

        let outcome = self.apply(setting, threads, thread, &op, &mut effect);
        threads.record(thread, &effect);
        outcome.map_err(Halt::Fault)?;
        if threads.resume(thread, &effect)? {
            self.announce(thread, &Event::Waits).map_err(Halt::Fault)?;
        }
        Ok(())
    }

    pub fn is_observed(&self) -> bool {
        self.devices.iter().any(|slot| slot.state.observes())
    }

    pub fn announce(&mut self, thread: usize, event: &Event) -> Result<(), Fault> {
        for slot in self.devices.iter_mut().filter(|slot| slot.state.observes()) {
            slot.change(|device| device.observe(thread, event))?;
        }
        Ok(())
    }

    /// Tells the judge that all are at rest, with `spinners` awake.
    pub fn rest(&mut self, spinners: ThreadSet) -> Result<(), Violation> {
        let mut judges = self.devices.iter_mut().filter(|slot| slot.state.judges_rest());
        judges.try_for_each(|slot| slot.change(|judge| judge.at_rest(spinners)))
    }

    /// What the judge would say if nobody got any further, with `spinners` awake.
    pub fn objection_to_rest(&self, spinners: ThreadSet) -> Option<Violation> {
        let mut judges = self.devices.iter().filter(|slot| slot.state.judges_rest());
        judges.find_map(|slot| slot.clone().change(|judge| judge.at_rest(spinners)).err())
    }

    fn hash_apart_from_memory(&self, state: &mut impl Hasher) {
        self.sleeps.iter().for_each(|sleep| sleep.hash(state));
        self.devices.iter().for_each(|slot| slot.digest.hash(state));
    }

    /// A digest of all that a thread with fresh reads could notice.
    pub fn fingerprint(&self) -> u64 {
        struct Noticeable<'a>(&'a World);
        impl Hash for Noticeable<'_> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.0.memory.hash_values(state);
                self.0.hash_apart_from_memory(state);
            }
        }
        digest(Noticeable(self))
    }
}

impl Hash for World {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.memory.hash(state);
        self.hash_apart_from_memory(state);
        self.misbehaviours.hash(state);
    }
}
