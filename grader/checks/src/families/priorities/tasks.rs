//! Tasks on the priority scheduler, which arrive at any moment with jobs of any shape.

use super::referee::{MOST_USED, Protocol, Referee};
use crate::contract::prelude::*;
use Call::{Lock, Unlock, Work};
use model::Scenario;
use model::kernel::PriorityScheduler;

/// An answer may keep a set of locks in the bits of a `u32`.
const MOST_LOCKS: u64 = 32;

/// A part of a job. A lock goes by its place in [`Tasks::locks`].
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    /// Uses the CPU for a tick.
    Work,
    /// Takes a lock.
    Lock(usize),
    /// Releases it.
    Unlock(usize),
}

/// Which tasks hold more than one lock at a time.
#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Nesting {
    /// None, and all use the same.
    OneLock,
    /// Only the least urgent, which never waits, so that there is no chain.
    Lowest,
    /// Any of them.
    Any,
}

/// The terms of a set of tasks and their locks.
#[derive(Clone, Hash)]
pub struct Tasks {
    pub(super) protocol: Protocol,
    pub(super) nesting: Nesting,
    /// Names and base priorities.
    pub(super) bases: Vec<(&'static str, u8)>,
    /// How many locks there are.
    pub count: usize,
    /// The numbers and ceilings of those that are used, in the order in which they may nest.
    pub locks: Vec<(usize, u8)>,
}

impl Tasks {
    pub(super) fn draw(draw: &mut Draw, protocol: Protocol, nesting: Nesting) -> Self {
        let (tasks, step) = (draw.threads(), [1, 1, 2, 36][draw.value(0..=3) as usize]);
        // Tasks tend to arrive in the order of their numbers, and only a rising priority piles them up.
        let mut ranks = if draw.value(0..=3) < 3 {
            Vec::from_iter(0..tasks)
        } else {
            draw.indices(tasks, tasks)
        };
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
        let used = if nesting == Nesting::OneLock {
            1
        } else {
            2 + draw.value(0..=MOST_USED as u64 - 2) as usize
        };
        let count = used.max(draw.value(0..=MOST_LOCKS) as usize);
        let numbers = draw.indices(used, count);
        let locks = numbers.into_iter().map(|lock| match protocol {
            Protocol::Ceiling => (lock, draw.pick(&bases).1),
            _ => (lock, u8::MAX),
        });
        Tasks { protocol, nesting, locks: locks.collect(), bases, count }
    }

    pub(super) fn equip<S: Sync + 'static>(&self, scenario: Scenario<S>) -> Scenario<S> {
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
                // The likeliest is a lock of its own and then its predecessor's, which makes a chain.
                let own = (self.locks.len() - 1).saturating_sub(task);
                let first = free.iter().position(|&lock| lock >= own).unwrap_or(0);
                let further = if draw.pick(&[true, false]) { 0 } else { draw.below(free.len()) };
                held.push(free[(first + further) % free.len()]);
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
        let locks = format!("{} lock{}", self.count, if self.count == 1 { "" } else { "s" });
        let ceilings = self.locks.iter().filter(|_| self.protocol == Protocol::Ceiling);
        ceilings.fold(locks, |text, (lock, top)| format!("{text}, lock {lock} with ceiling {top}"))
    }

    fn words(_: Call) -> [Option<&'static str>; 2] {
        [Some(""), Some("")]
    }
}
