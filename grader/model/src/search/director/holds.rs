//! Holds threads in the middle of their calls while the others go on.

use super::Director;
use super::episode::{Episode, pick};
use crate::program::op::site_key;
use crate::program::primitive::Author;
use crate::program::thread_set::{MAX_THREADS, ThreadSet};
use crate::world::Threads;

/// How far back in the run a trap's line is looked for.
const RECENT_RECORDS: usize = 120;

#[derive(Default)]
pub(super) struct Holds {
    pub held: ThreadSet,
    /// The calls that others may start before each is let go.
    calls: [u8; MAX_THREADS],
    /// The line at which every thread is held.
    trap: Option<u64>,
}

impl Holds {
    fn hold(&mut self, thread: usize, calls: u8) {
        self.held.insert(thread);
        self.calls[thread] = calls;
    }

    pub fn count_call(&mut self) {
        for thread in self.held.iter() {
            match self.calls[thread].checked_sub(1) {
                Some(left) => self.calls[thread] = left,
                None => self.held.remove(thread),
            }
        }
    }
}

impl Director<'_, '_> {
    pub(super) fn set_trap(&mut self, episode: Episode) {
        if episode.has_trap {
            let recent = self.run.actors.records.iter().rev().take(RECENT_RECORDS);
            let steps =
                recent.filter(|record| record.op.author != Author::Check && !record.op.fused);
            let mut lines = Vec::from_iter(steps.map(|record| site_key(record.op.site)));
            lines.sort_unstable();
            lines.dedup();
            self.holds.trap = (!lines.is_empty()).then(|| pick(&mut self.rng, &lines));
        }
    }

    /// May hold `thread`, which has just taken a step, and those that it has `woken`.
    pub(super) fn stall(&mut self, thread: usize, woken: ThreadSet, episode: Episode) {
        for other in (woken | ThreadSet::only(thread)).iter() {
            if self.run.is_between_calls(other) || self.run.is_asleep(other) {
                continue;
            }
            if self.holds.trap == Some(site_key(self.run.actors.pending(other).site)) {
                self.holds.hold(other, u8::MAX);
            } else if self.chance(if other == thread { episode.stalls } else { episode.drowsiness })
            {
                let calls = pick(&mut self.rng, &[1, 1, 2, 2, 3, 4, 6, 12]);
                self.holds.hold(other, calls);
            }
        }
    }

    /// Lets somebody go, since nobody else can move. Gives whether anybody was held.
    pub(super) fn release_some(&mut self) -> bool {
        let held = self.holds.held;
        let passing = held.filter(|thread| self.holds.calls[thread] < u8::MAX / 2);
        match self.any_of(if passing.is_empty() { held } else { passing }) {
            Some(thread) => self.holds.held.remove(thread),
            None => return false,
        }
        true
    }
}
