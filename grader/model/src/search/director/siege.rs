//! Picks on one thread: the others time their calls to keep it from returning.

use super::episode::{Episode, Pace, Siege};
use super::{Director, SIEGE_CALLS};
use crate::program::primitive::Primitive;
use crate::program::thread_set::ThreadSet;
use crate::world::{Status, Threads};

/// The calls that the others get to change the word that a victim is about to compare.
const PATIENCE: usize = 12;

#[derive(Clone, Copy)]
pub(super) struct Victim {
    siege: Siege,
    thread: Option<usize>,
    /// The number of the move with which it last returned before it was chosen.
    returned: usize,
    /// It is kept from running until so many calls have started.
    until: usize,
    /// Whether the word that it is about to compare has held another value meanwhile.
    has_missed_a_change: bool,
}

/// Whether `siege` is after a bound on waiting, and ends early against an answer that keeps one.
pub(super) fn may_starve(siege: Siege) -> bool {
    siege == Siege::Slowest
}

/// The value that `primitive` compares its word with.
fn expectation(primitive: Primitive) -> Option<u64> {
    match primitive {
        Primitive::CompareExchange { expected, .. } => Some(expected),
        Primitive::FutexWait(expected) => Some(expected.into()),
        _ => None,
    }
}

impl Director<'_, '_> {
    pub(super) fn first_victim(&self, siege: Siege, thread: Option<usize>) -> Victim {
        let returned = thread.map_or(0, |thread| self.returned[thread]);
        Victim { siege, thread, returned, until: 0, has_missed_a_change: false }
    }

    /// Holds one thread for up to so many `calls`, and goes on until any harm must have shown.
    pub(super) fn lay_ambush(&mut self, calls: usize) {
        let (everyone, prelude) = (self.run.world.everyone(), self.below(6));
        // A compare-and-swap that fails for no reason would spoil it.
        self.unruliness = (0, 0);
        // A thread that is to be struck must first lose often enough to come to its rare lines.
        let siege = if self.casting.striker.is_some() { Siege::Thwarted } else { Siege::Ambushed };
        self.strikes.1 = None;
        self.play(Episode::calm(prelude, everyone), true);
        self.play(Episode { siege: Some(siege), ..Episode::calm(calls, everyone) }, true);
        self.play(Episode::calm(2 * PATIENCE, everyone), true);
        self.calls = self.calls.max(calls);
    }

    /// Has each few neighbours try to keep each other thread waiting, with nobody else there.
    pub(super) fn hold_duels(&mut self) {
        let everyone = self.run.world.everyone();
        for first in everyone.iter() {
            let rivals: ThreadSet =
                (first..first + self.casting.rivals).map(|rival| rival % everyone.len()).collect();
            for victim in (everyone - rivals).iter() {
                for thread in rivals.iter().chain([victim]) {
                    self.play(Episode::calm(1, ThreadSet::only(thread)), true);
                }
                if !self.run.is_between_calls(victim) {
                    let crowding = if rivals.len() > 1 { 100 } else { 0 };
                    let alone = Episode { crowding, ..Episode::calm(SIEGE_CALLS, rivals) };
                    let (siege, victim) = (Some(Siege::Slowest), Some(victim));
                    self.play(
                        Episode { siege, victim, greed: 100, pace: Pace::Random(0), ..alone },
                        true,
                    );
                }
                self.play(Episode::calm(SIEGE_CALLS, everyone), false);
            }
        }
    }

    pub(super) fn is_victim(&self, thread: usize) -> bool {
        self.victim.is_some_and(|victim| victim.thread == Some(thread))
    }

    pub(super) fn has_stopped_victim(&self) -> bool {
        self.victim.is_some_and(|victim| victim.until > self.calls)
    }

    pub(super) fn has_victim_escaped(&self) -> bool {
        self.victim.is_some_and(|victim| {
            victim.thread.is_some_and(|thread| self.returned[thread] != victim.returned)
        })
    }

    /// Gives the threads that may take a step, of those that are `awake`.
    pub(super) fn besiege(
        &mut self,
        status: Status,
        awake: ThreadSet,
        cued: ThreadSet,
    ) -> ThreadSet {
        let Some(mut victim) = self.victim else { return awake };
        let Some(thread) = victim.thread.or_else(|| self.choose(victim.siege, status, awake))
        else {
            return awake;
        };
        if victim.thread.replace(thread).is_none() {
            victim.returned = self.returned[thread];
            if matches!(victim.siege, Siege::Stopped | Siege::Ambushed) {
                victim.until =
                    self.casting.longest_stall.map_or(usize::MAX, |most| self.calls + most);
            }
        }
        match victim.siege {
            Siege::Thwarted if self.last == thread && self.is_about_to_update(thread) => {
                victim.until =
                    self.calls + if self.compares(thread) { PATIENCE } else { 1 + self.below(3) };
            }
            Siege::Thwarted if self.compares(thread) && !self.finds_what_it_expects(thread) => {
                victim.until = 0
            }
            Siege::Ambushed if victim.until > self.calls => {
                let is_back = self.finds_what_it_expects(thread);
                if is_back
                    && std::mem::take(&mut victim.has_missed_a_change)
                    && (self.casting.is_ambush || self.chance(70))
                {
                    victim.until = 0;
                }
                victim.has_missed_a_change |= !is_back;
            }
            _ => {}
        }
        let others = awake - ThreadSet::only(thread);
        if others.is_empty() && cued.is_empty() {
            victim.until = 0;
        }
        self.victim = Some(victim);
        match victim.siege {
            _ if victim.until > self.calls => others,
            Siege::Ambushed if awake.contains(thread) => ThreadSet::only(thread),
            _ if others.is_empty() => awake,
            _ => others,
        }
    }

    fn choose(&mut self, siege: Siege, status: Status, awake: ThreadSet) -> Option<usize> {
        let calling = status.unfinished.filter(|thread| !self.run.is_between_calls(thread));
        let candidates = match siege {
            Siege::Slowest | Siege::Stopped if awake.is_empty() => calling,
            Siege::Slowest | Siege::Stopped => return None,
            Siege::Thwarted => awake.filter(|thread| self.is_about_to_update(thread)),
            Siege::Ambushed => awake.filter(|thread| self.finds_what_it_expects(thread)),
        };
        self.any_of(candidates).filter(|_| self.chance(60))
    }

    fn is_about_to_update(&self, thread: usize) -> bool {
        matches!(
            self.run.next_primitive(thread),
            Some(Primitive::CompareExchange { .. } | Primitive::Update(..) | Primitive::TryLock)
        )
    }

    fn compares(&self, thread: usize) -> bool {
        self.run.next_primitive(thread).and_then(expectation).is_some()
    }

    fn finds_what_it_expects(&self, thread: usize) -> bool {
        let op = self.run.actors.pending(thread);
        op.primitive().and_then(expectation) == Some(self.run.world.memory.value(op, 0))
    }
}
