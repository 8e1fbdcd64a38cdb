//! Parts for a check that writes its own scenarios of a lock.

use super::{Fairness, Lock, Queue, Section};
use crate::harness::context::{Context, Outcome};
use crate::harness::explore::MANY_MISBEHAVIOURS;
use crate::written::guarded::GuardedData;
use model::{OnStuck, Scenario};

/// The steps for a search that is not meant to reach every state.
const PART: u64 = 40_000;
const FEW_SAMPLES: usize = 6;

/// One thread with a long past or many wins in a row, and two threads with the highest numbers.
const LOPSIDED: [&[usize]; 4] =
    [&[6, 1], &[1, 6], &[1, 0, 0, 0, 0, 0, 0, 1], &[0, 0, 0, 0, 0, 0, 1, 1]];

/// A lock and the data that it protects.
pub struct Protected<L> {
    /// The lock.
    pub lock: L,
    /// The data.
    pub data: GuardedData,
}

/// Such as `2 threads × 2 rounds` or `3 threads with 2, 1 and 0 rounds`.
pub fn size_name(rounds: &[usize]) -> String {
    let plural =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let threads = plural(rounds.len(), "thread");
    if rounds.iter().all(|&count| count == rounds[0]) {
        return format!("{threads} × {}", plural(rounds[0], "round"));
    }
    let counts = Vec::from_iter(rounds.iter().map(usize::to_string));
    let (others, last) = counts.split_at(counts.len() - 1);
    format!("{threads} with {} and {} rounds", others.join(", "), last[0])
}

impl<L: Sync + 'static> Lock<L> {
    pub(super) fn empty_scenario(self, name: String, threads: usize) -> Scenario<Protected<L>> {
        Scenario::new(name, move || Protected {
            lock: (self.new)(threads),
            data: GuardedData::default(),
        })
        .device(Section::default())
    }

    /// Threads `P0`, `P1`, ... that each run `round` for their number of `rounds`, with a [`Section`].
    pub fn scenario(
        self,
        rounds: &[usize],
        round: impl Fn(&Protected<L>, usize) + 'static,
    ) -> Scenario<Protected<L>> {
        let counts = rounds.to_vec();
        let scenario = self.empty_scenario(size_name(rounds), rounds.len());
        scenario.threads("P", rounds.len(), move |shared, me| {
            model::rounds(counts[me]).for_each(|_| round(shared, me))
        })
    }

    /// One round: lock, enter the [`Section`], do what is to be done `inside`, leave and unlock.
    pub fn visit(self, shared: &Protected<L>, me: usize, inside: impl FnOnce()) {
        (self.lock)(&shared.lock, me);
        Section::enter();
        inside();
        Section::leave();
        (self.unlock)(&shared.lock, me);
    }

    /// Threads that each write the guarded data for their number of `rounds`.
    pub fn guarding(self, rounds: &[usize]) -> Scenario<Protected<L>> {
        self.scenario(rounds, move |shared, me| self.visit(shared, me, || shared.data.write()))
    }

    /// Explores the sizes that a fault needs if it turns on a thread's past or on its number.
    pub fn lopsided(
        self,
        cx: &mut Context,
        scenario: impl Fn(&[usize]) -> Scenario<Protected<L>>,
    ) -> Outcome {
        for rounds in LOPSIDED.into_iter().filter(|rounds| rounds.len() <= self.threads) {
            cx.explore(scenario(rounds).budget(PART).samples(FEW_SAMPLES))?;
        }
        let scenario = scenario(&[1, 1]).named("2 threads, many spurious events");
        cx.explore(scenario.misbehaviours(MANY_MISBEHAVIOURS).budget(PART / 4).samples(0)).map(drop)
    }

    /// Threads that run for `rounds`, watched by a [`Queue`].
    pub fn queue_scenario(self, rounds: &[usize], promise: Fairness) -> Scenario<Protected<L>> {
        let round = move |shared: &Protected<L>, me| {
            Queue::ask();
            self.visit(shared, me, Queue::enter);
        };
        self.scenario(rounds, round)
            .device(Queue::new(promise))
            .fresh_reads()
            .on_stuck(OnStuck::Ignore)
    }

    /// Threads that each run their `rounds`, and then lock once more. Whoever gets in that time
    /// does `stay` and never leaves, so the others must end up asleep.
    pub fn held_scenario(
        self,
        rounds: &[usize],
        stay: impl Fn(usize) + 'static,
    ) -> Scenario<Protected<L>> {
        let with_last: Vec<usize> = rounds.iter().map(|count| count + 1).collect();
        let name = format!("{}, the holder paused", size_name(&with_last));
        let scenario = self.empty_scenario(name, rounds.len()).on_stuck(OnStuck::MustSleep);
        scenario.threads("P", rounds.len(), move |shared, me| {
            for round in 1..with_last[me] {
                self.visit(shared, me, || {});
                model::checkpoint(round);
            }
            (self.lock)(&shared.lock, me);
            Section::enter();
            stay(me);
        })
    }
}
