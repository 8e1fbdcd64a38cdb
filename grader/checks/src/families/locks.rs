//! The checks that every lock gets.

pub mod cache;
mod exclusion;
mod pauses;
mod queue;
pub mod relay;
mod section;
mod sleeping;
mod traffic;
mod written;

pub use crate::contract::MOST_THREADS;
pub use exclusion::{Exclusion, LockCall};
pub use pauses::backs_off;
pub use queue::{Fairness, Queue};
pub use section::Section;
pub use traffic::spares_the_bus;
pub use written::{Protected, size_name};

use crate::contract::prelude::*;
use crate::real;
use model::OnStuck;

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

impl<L: Sync + 'static> Lock<L> {
    fn trial_of(
        self,
        terms: impl Fn(usize) -> Exclusion + 'static,
        around: fn(LockCall, usize, &dyn Fn()),
    ) -> Trial<Exclusion> {
        let perform = move |lock: &L, call, me| {
            let method = if call == LockCall::Unlock { self.unlock } else { self.lock };
            // A past is made outside the model, where nothing can be watched.
            if model::is_running() {
                around(call, me, &|| method(lock, me))
            } else {
                method(lock, me)
            }
        };
        let fewest = if self.threads == 2 { 2 } else { 1 };
        Trial::new(
            move |draw| terms(draw.threads()),
            move |terms| (self.new)(terms.threads),
            perform,
        )
        .threads(fewest..=self.threads)
        .numbered()
        .acting_on_return()
        .counting_retries()
        .with_remainder_sections()
    }

    /// The lock under the terms of [`Exclusion`].
    pub fn trial(self) -> Trial<Exclusion> {
        self.watched(|_, _, call| call())
    }

    /// Like [`Lock::trial`], with each call of each thread made by `around`.
    pub fn watched(self, around: fn(LockCall, usize, &dyn Fn())) -> Trial<Exclusion> {
        self.trial_of(Exclusion::new, around)
    }

    /// Like [`Lock::trial`], for [`Order`]. `promise` gives the fairness for a number of threads.
    pub fn fair(self, promise: fn(usize) -> Fairness) -> Trial<Exclusion> {
        let terms = move |threads| Exclusion::new(threads).promising(promise(threads));
        self.trial_of(terms, |_, _, call| call())
    }

    /// No two threads are inside together, and each sees what the one before it wrote.
    pub fn mutual_exclusion(self, cx: &mut Context) -> Outcome {
        // The textbook's own case, which is also the one to step through.
        cx.explore(self.guarding(&[1, 1]).on_stuck(OnStuck::FailIfAlways).unroll_loops())?;
        self.trial().check(cx, &[Visibility])
    }

    /// Whoever wants to enter does, whether the others want to as well or stay away.
    pub fn progress(self, cx: &mut Context) -> Outcome {
        self.trial().check(cx, &[Progress, Visibility])
    }

    /// Mutual exclusion and progress in one check, for an exercise with several locks.
    pub fn exclusion_and_progress(self, cx: &mut Context) -> Outcome {
        self.progress(cx)?;
        self.outlasts_a_long_past(cx)
    }

    /// It still works when a 16-bit count of its entries would wrap round.
    pub fn outlasts_a_long_past(self, cx: &mut Context) -> Outcome {
        self.trial().check_long_past(cx, &[Progress, Visibility])
    }

    /// The others cannot break `promise`, whichever thread they pick on.
    pub fn ambushes(self, cx: &mut Context, promise: fn(usize) -> Fairness) -> Outcome {
        self.fair(promise).check(cx, &[Order])
    }

    /// With n threads, a waiter is overtaken at most n − 1 times.
    pub fn bounded_waiting(self, cx: &mut Context) -> Outcome {
        self.ambushes(cx, |threads| Fairness::Overtakes(threads - 1))
    }

    /// A thread that arrives while another waits enters after it.
    pub fn first_come_first_served(self, cx: &mut Context) -> Outcome {
        self.ambushes(cx, |_| Fairness::FirstComeFirstServed)?;
        self.fair(|_| Fairness::FirstComeFirstServed).check_long_past(cx, &[Order, Progress])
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
        self.before_hardware(cx, on)?;
        let workers = self.threads.min(3);
        real::lock(cx, on, workers, || (self.new)(workers), self.lock, self.unlock)
    }

    /// Looks in the model for what the hardware would show only by luck.
    fn before_hardware(self, cx: &mut Context, on: On) -> Outcome {
        match on {
            On::Threads => self.outlasts_a_long_past(cx),
            On::Processes => self.trial().check_as_processes(cx, &[Progress]),
        }
    }
}
