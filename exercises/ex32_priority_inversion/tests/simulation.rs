//! Tasks on the priority scheduler, which arrive at any moment with jobs of any shape.

use crate::referee::{MOST_USED, Protocol, Referee};
use Call::{Lock, Unlock, Work};
use checks::contract::prelude::*;
use checks::model::kernel::PriorityScheduler;
use checks::model::{self, Scenario};

/// A lock goes by its place in [`Tasks::locks`].
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    Work,
    Lock(usize),
    Unlock(usize),
}

/// Which tasks hold more than one lock at a time.
#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Nesting {
    OneLock,
    /// Only the least urgent, which never waits, so that there is no chain.
    Lowest,
    Any,
}

#[derive(Clone, Hash)]
pub struct Tasks {
    pub protocol: Protocol,
    pub nesting: Nesting,
    /// Names and base priorities.
    pub bases: Vec<(&'static str, u8)>,
    pub count: usize,
    /// The numbers and ceilings of those that are used, in the order in which they may nest.
    pub locks: Vec<(usize, u8)>,
}

impl Tasks {
    pub fn draw(draw: &mut Draw, protocol: Protocol, nesting: Nesting) -> Self {
        let (tasks, step) = (draw.threads(), [1, 1, 2, 36][draw.value(0..=3) as usize]);
        let mut ranks = draw.indices(tasks, tasks);
        // Two tasks may have the same priority, but not the lowest.
        ranks
            .iter_mut()
            .filter(|rank| **rank > 1)
            .for_each(|rank| *rank -= usize::from(draw.value(0..=9) == 9));
        let names = ["T0", "T1", "T2", "T3", "T4", "T5", "T6", "T7"].into_iter();
        let priority = |rank: usize| {
            if step > 2 { 255 - step * (7 - rank as u8) } else { 1 + step * rank as u8 }
        };
        let bases = Vec::from_iter(names.zip(ranks.into_iter().map(priority)));
        let used = if nesting == Nesting::OneLock { 1 } else { draw.size(2..=MOST_USED) };
        let count = used.max(draw.value(0..=70) as usize);
        let numbers = draw.indices(used, count);
        let locks = numbers.into_iter().map(|lock| match protocol {
            Protocol::Ceiling => (lock, draw.pick(&bases).1),
            _ => (lock, u8::MAX),
        });
        Tasks { protocol, nesting, locks: locks.collect(), bases, count }
    }

    pub fn equip<S: Sync + 'static>(&self, scenario: Scenario<S>) -> Scenario<S> {
        let referee = Referee::new(self.protocol, &self.bases, &self.locks);
        scenario.device(referee).device(PriorityScheduler::new(self.bases.clone()))
    }
}

impl Terms for Tasks {
    type Call = Call;

    fn visit(&self, task: usize, draw: &mut Draw) -> Vec<Call> {
        let base = self.bases[task].1;
        let nests = self.nesting == Nesting::Any || self.bases.iter().all(|other| other.1 >= base);
        let (mut job, mut held) = (Vec::new(), Vec::new());
        for _ in 0..draw.size(0..=6) + usize::from(nests && self.nesting != Nesting::OneLock) {
            // Under inheritance, locks taken in opposite orders would deadlock.
            let is_next = |lock: &usize| {
                held.iter()
                    .all(|held| held < lock || (held != lock && self.protocol == Protocol::Ceiling))
            };
            let free = Vec::from_iter(
                (0..self.locks.len()).filter(|&lock| self.locks[lock].1 >= base).filter(is_next),
            );
            if !free.is_empty() && (held.is_empty() || (nests && draw.value(0..=5) < 4)) {
                held.push(draw.pick(&free));
                job.extend([Lock(held[held.len() - 1]), Work]);
            } else if !held.is_empty() {
                job.extend([Unlock(held.remove(draw.below(held.len()))), Work]);
            }
        }
        while !held.is_empty() {
            job.extend([Unlock(held.remove(draw.below(held.len()))), Work]);
        }
        if job.is_empty() { vec![Work] } else { job }
    }

    /// The referee judges who holds what, along with who runs.
    fn finish(&mut self, _: Call, _: &mut Moment<Call>) -> Ruling {
        Ok(Value::Nothing)
    }

    fn name(&self, task: usize) -> String {
        self.bases[task].0.to_owned()
    }

    fn parameters(&self) -> String {
        let ceilings = format!(", (lock, ceiling) {:?}", self.locks);
        format!(
            "{} locks{}",
            self.count,
            if self.protocol == Protocol::Ceiling { &ceilings } else { "" }
        )
    }

    fn words(_: Call) -> [Option<&'static str>; 2] {
        [Some(""), Some("")]
    }
}

/// How to build and use the locks under test.
pub struct Locks<L> {
    pub protocol: Protocol,
    pub new: fn(&Tasks) -> L,
    pub lock: fn(&L, usize),
    pub unlock: fn(&L, usize),
}

pub fn judge(ruling: impl Fn(&mut Referee) -> Result<(), Violation> + 'static) {
    model::ghost(ruling).unwrap_or_else(|violation| model::fail(violation));
}

impl<L: Sync + 'static> Locks<L> {
    /// Works for a tick, or makes a system call, as a part of the thread's last step.
    pub fn perform(&self, locks: &L, tasks: &Tasks, call: Call) {
        let me = model::me();
        let priority = model::ghost(move |cpu: &mut PriorityScheduler| {
            cpu.dispatch(me);
            cpu.tasks[me].in_kernel = call != Work;
            cpu.tasks[me].priority
        });
        match call {
            Work => {
                model::say(format!("works at priority {priority}"));
                return model::ghost(move |referee: &mut Referee| {
                    referee.tick(Some((me, priority)))
                });
            }
            Lock(lock) => {
                model::say(format!("calls lock({})", tasks.locks[lock].0));
                judge(move |referee| referee.ask(me, lock));
                (self.lock)(locks, tasks.locks[lock].0);
                model::say("holds it");
                judge(move |referee| referee.take(me, lock));
            }
            Unlock(lock) => {
                model::say(format!("calls unlock({})", tasks.locks[lock].0));
                model::ghost(move |referee: &mut Referee| referee.release(lock));
                (self.unlock)(locks, tasks.locks[lock].0);
            }
        }
        model::ghost(move |cpu: &mut PriorityScheduler| cpu.tasks[me].in_kernel = false);
    }

    pub fn trial(&'static self, nesting: Nesting) -> Trial<Tasks> {
        let draw = move |draw: &mut Draw| Tasks::draw(draw, self.protocol, nesting);
        let trial = Trial::scripted(draw, self.new, |locks, tasks, job, caller| {
            let me = caller.me();
            model::say("arrives");
            model::ghost(move |referee: &mut Referee| referee.present.insert(me));
            for &call in job {
                caller.at_once().call(call, || self.perform(locks, tasks, call));
                judge(|referee| referee.report_flaw());
            }
            finish(me);
        });
        let trial = trial.threads(2..=8).numbered().acting_on_return().with_fresh_reads();
        trial.setup(|scenario, tasks| tasks.equip(scenario))
    }
}

pub fn finish(me: usize) {
    let priority = model::ghost(move |cpu: &mut PriorityScheduler| cpu.tasks[me].priority);
    judge(move |referee| referee.report_flaw().and_then(|()| referee.finish(me, priority)));
}
