//! The checks that every lock gets.

mod ambush;
mod queue;
pub mod relay;
mod section;
mod sleeping;

pub use queue::{Fairness, Queue};
pub use section::Section;

use crate::hardware::{self, On};
use crate::{Context, GuardedData, MANY_MISBEHAVIOURS, Outcome};
use ambush::{Ambush, Rivals};
use model::{OnStuck, Scenario};

/// The most threads that an answer is built for.
pub const MOST_THREADS: usize = 8;

/// How to build and use the lock under test.
pub struct Lock<L> {
    /// The most threads that it serves: 2, or [`MOST_THREADS`].
    pub threads: usize,
    /// Builds it for a number of threads.
    pub new: fn(usize) -> L,
    /// Locks it for the thread with this number.
    pub lock: fn(&L, usize),
    /// Unlocks it for the thread with this number.
    pub unlock: fn(&L, usize),
}

impl<L> Clone for Lock<L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L> Copy for Lock<L> {}

/// A lock and the data that it protects.
pub struct Protected<L> {
    /// The lock.
    pub lock: L,
    /// The data.
    pub data: GuardedData,
}

/// How many rounds each thread runs, and the steps that a search of that may take.
type Size<'a> = (&'a [usize], u64);

/// One thread with a long past or many wins in a row, and two threads with the highest numbers.
const LOPSIDED: &[Size] = &[
    (&[6, 1], PART),
    (&[1, 6], PART),
    (&[1, 0, 0, 0, 0, 0, 0, 1], PART / 4),
    (&[0, 0, 0, 0, 0, 0, 1, 1], PART / 4),
];

/// Enough for every right answer of ordinary length to be searched to the end.
const WHOLE: u64 = 400_000;
const PART: u64 = 40_000;
const SAMPLED: u64 = 0;
/// Runs sampled of a size that is there to be searched.
const FEW_SAMPLES: usize = 6;

/// Such as `2 threads × 2 rounds` or `3 threads, 2+1+0 rounds`.
pub fn size_name(rounds: &[usize]) -> String {
    let plural =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let threads = plural(rounds.len(), "thread");
    if rounds.iter().all(|&count| count == rounds[0]) {
        return format!("{threads} × {}", plural(rounds[0], "round"));
    }
    format!(
        "{threads}, {} rounds",
        rounds.iter().map(usize::to_string).collect::<Vec<_>>().join("+")
    )
}

impl<L: Sync + 'static> Lock<L> {
    fn empty_scenario(self, name: String, threads: usize) -> Scenario<Protected<L>> {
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

    fn each_size(
        self,
        cx: &mut Context,
        sizes: &[Size],
        scenario: impl Fn(&[usize]) -> Scenario<Protected<L>>,
    ) -> Outcome {
        for &(rounds, budget) in sizes.iter().filter(|(rounds, _)| rounds.len() <= self.threads) {
            let scenario =
                scenario(rounds).budget(budget).samples(600 / rounds.iter().sum::<usize>().max(4));
            let is_smallest = rounds.len() <= 2 && rounds.iter().sum::<usize>() <= 3;
            cx.explore(if is_smallest { scenario.unroll_loops() } else { scenario })?;
        }
        Ok(())
    }

    /// Explores the sizes that a fault needs if it turns on a thread's past or on its number.
    pub fn lopsided(
        self,
        cx: &mut Context,
        scenario: impl Fn(&[usize]) -> Scenario<Protected<L>>,
    ) -> Outcome {
        for &(rounds, budget) in LOPSIDED.iter().filter(|size| size.0.len() <= self.threads) {
            cx.explore(scenario(rounds).budget(budget).samples(FEW_SAMPLES))?;
        }
        let scenario = scenario(&[1, 1]).named("2 threads, many spurious events");
        cx.explore(scenario.misbehaviours(MANY_MISBEHAVIOURS).budget(PART / 4).samples(0)).map(drop)
    }

    /// No two threads are inside together, and each sees what the one before it wrote.
    pub fn mutual_exclusion(self, cx: &mut Context) -> Outcome {
        let sizes: &[Size] = &[
            (&[1, 1], WHOLE),
            (&[2, 1], WHOLE),
            (&[2, 2], WHOLE),
            (&[1, 1, 1], WHOLE / 4),
            (&[2, 2, 2], PART),
            (&[1, 1, 1, 1], PART / 2),
            (&[8, 8], SAMPLED),
            (&[2; 5], SAMPLED),
            (&[2; MOST_THREADS], SAMPLED),
        ];
        let scenario = |rounds: &[usize]| {
            // A lock that lets nobody in must not earn these points. Other waits are for `progress`.
            let on_stuck = if rounds == [1, 1] { OnStuck::FailIfAlways } else { OnStuck::Ignore };
            self.guarding(rounds).on_stuck(on_stuck)
        };
        self.each_size(cx, sizes, scenario)?;
        self.lopsided(cx, scenario)?;
        self.relays(cx, OnStuck::Ignore, None)
    }

    /// Whoever wants to enter does, whether the others want to as well or stay away.
    pub fn progress(self, cx: &mut Context) -> Outcome {
        let sizes: &[Size] = &[
            (&[2, 0], WHOLE),
            (&[0, 2], WHOLE),
            (&[1, 2], WHOLE),
            (&[2, 2], WHOLE),
            (&[2, 0, 1], PART),
            (&[0, 1, 2], PART),
            (&[1, 1, 1], WHOLE / 4),
            (&[2, 2, 2], PART),
            (&[1, 1, 1, 1], PART / 2),
            (&[9, 5], SAMPLED),
            (&[1, 3, 0, 2, 1], SAMPLED),
            (&[2, 0, 0, 1, 0, 0, 0, 3], SAMPLED),
            (&[2; MOST_THREADS], SAMPLED),
        ];
        let scenario = |rounds: &[usize]| {
            self.scenario(rounds, move |shared, me| self.visit(shared, me, || {}))
        };
        self.each_size(cx, sizes, scenario)?;
        // A lock for any number of threads may be built for one.
        if self.threads > 2 {
            self.each_size(cx, &[(&[2], WHOLE)], scenario)?;
        }
        self.lopsided(cx, scenario)?;
        self.relays(cx, OnStuck::Fail, None)
    }

    /// Mutual exclusion and progress in one lighter check, for an exercise with several locks.
    pub fn exclusion_and_progress(self, cx: &mut Context) -> Outcome {
        let sizes: &[Size] = &[
            (&[1, 1], WHOLE),
            (&[0, 2], WHOLE),
            (&[2, 2], WHOLE / 8),
            (&[1, 1, 1], PART),
            (&[1, 3, 0, 2, 1], SAMPLED),
            (&[2; MOST_THREADS], SAMPLED),
            (&[2], WHOLE),
        ];
        self.each_size(cx, sizes, |rounds| self.guarding(rounds))?;
        self.lopsided(cx, |rounds| self.guarding(rounds))?;
        self.relays(cx, OnStuck::Fail, None)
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

    /// Tries every thread as the waiter behind every other, against that one, against two, and against all.
    pub fn ambushes(self, cx: &mut Context, promise: fn(usize) -> Fairness) -> Outcome {
        let alone = (3..=self.threads).map(|threads| (threads, Rivals::One));
        let crowded = (4..=self.threads.min(6)).map(|threads| (threads, Rivals::All));
        let paired = (self.threads > 3).then_some((self.threads, Rivals::Two));
        for (threads, rivals) in alone.chain(crowded).chain(paired) {
            let name = format!("{threads} threads, any one held up against {}", rivals.name());
            let round = move |shared: &Protected<L>, me| {
                Queue::ask();
                self.visit(shared, me, || {
                    Queue::enter();
                    Ambush::enter(rivals);
                });
            };
            let scenario = self
                .empty_scenario(name, threads)
                .threads("P", threads, move |shared, me| model::forever(|| round(shared, me)))
                .device(Queue::new(promise(threads)))
                .device(Ambush::default());
            cx.explore(scenario.fresh_reads().on_stuck(OnStuck::Ignore).budget(PART).samples(1))?;
        }
        Ok(())
    }

    /// With n threads, a waiter is overtaken at most n − 1 times.
    pub fn bounded_waiting(self, cx: &mut Context) -> Outcome {
        let sizes: &[Size] = &[
            (&[1, 5], WHOLE),
            (&[5, 1], WHOLE),
            (&[3, 3], WHOLE),
            (&[1, 3, 3], PART),
            (&[3, 1, 3], PART),
            (&[3, 3, 1], PART),
            (&[3; 4], SAMPLED),
            (&[4; 5], SAMPLED),
            (&[3; MOST_THREADS], SAMPLED),
        ];
        self.each_size(cx, sizes, |rounds| {
            self.queue_scenario(rounds, Fairness::Overtakes(rounds.len() - 1))
        })?;
        self.ambushes(cx, |threads| Fairness::Overtakes(threads - 1))?;
        self.relays(cx, OnStuck::Ignore, Some(|threads| Fairness::Overtakes(threads - 1)))
    }

    /// A thread that arrives while another waits enters after it.
    pub fn first_come_first_served(self, cx: &mut Context) -> Outcome {
        let sizes: &[Size] = &[
            (&[1, 4], WHOLE),
            (&[4, 1], WHOLE),
            (&[1, 1, 1], WHOLE / 4),
            (&[2, 2, 2], PART),
            (&[1, 1, 1, 1], PART),
            (&[3; 5], SAMPLED),
            (&[2; MOST_THREADS], SAMPLED),
        ];
        self.each_size(cx, sizes, |rounds| {
            self.queue_scenario(rounds, Fairness::FirstComeFirstServed)
        })?;
        self.ambushes(cx, |_| Fairness::FirstComeFirstServed)?;
        self.relays(cx, OnStuck::Ignore, Some(|_| Fairness::FirstComeFirstServed))
    }

    /// No fair schedule keeps one of two threads out for ever.
    pub fn no_starvation(self, cx: &mut Context) -> Outcome {
        let scenario = self.empty_scenario("2 threads, for ever".to_owned(), 2);
        let scenario = scenario
            .threads("P", 2, move |shared, me| model::forever(|| self.visit(shared, me, || {})));
        cx.explore(scenario.judge_starvation().fresh_reads()).map(drop)
    }

    /// It works on real threads or processes.
    pub fn on_hardware(self, cx: &mut Context, on: On) -> Outcome {
        self.without_shared_statics(cx, on)?;
        let workers = self.threads.min(3);
        hardware::lock(cx, on, workers, || (self.new)(workers), self.lock, self.unlock)
    }

    fn without_shared_statics(self, cx: &mut Context, on: On) -> Outcome {
        if on == On::Threads {
            return Ok(());
        }
        let sizes = [&[2, 2][..], &[1, 1, 1]].into_iter().filter(|size| size.len() <= self.threads);
        sizes
            .map(|rounds| self.guarding(rounds).budget(PART).samples(FEW_SAMPLES))
            .try_for_each(|scenario| cx.explore_as_processes(scenario))
    }
}
