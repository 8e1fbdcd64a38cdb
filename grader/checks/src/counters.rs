//! The checks that every lock-free counter gets.

use crate::linearizability::{History, Sequential};
use crate::locks::size_name;
use crate::{Context, MANY_MISBEHAVIOURS, Outcome};
use model::Scenario;
use std::fmt::Display;

/// Not 0, so that a count cannot be mistaken for a flag.
const START: u64 = 5;

/// The model of a counter whose increment returns the value before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Count(pub u64);

/// A call on a [`Count`].
#[derive(Clone, Copy, Hash)]
pub(crate) enum CountCall {
    /// Adds one.
    Increment,
    /// Reads it.
    Get,
}

impl Display for CountCall {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            CountCall::Increment => "increment()",
            CountCall::Get => "get()",
        })
    }
}

impl Sequential for Count {
    type Call = CountCall;
    type Reply = u64;

    fn apply(&mut self, call: CountCall) -> u64 {
        let before = self.0;
        self.0 += u64::from(matches!(call, CountCall::Increment));
        before
    }
}

/// How to build and use the counter under test.
pub struct Counter<C> {
    /// Builds it with this value.
    pub new: fn(u64) -> C,
    /// Adds one, and gives the value before.
    pub increment: fn(&C) -> u64,
    /// Gives the value.
    pub get: fn(&C) -> u64,
}

impl<C: Sync + 'static> Counter<C> {
    /// Threads that each increment for their number of `rounds`.
    fn scenario(&self, name: String, rounds: &[usize]) -> Scenario<C> {
        let (new, increment, counts) = (self.new, self.increment, rounds.to_vec());
        let body = move |counter: &C, me: usize| {
            for round in 0..counts[me] {
                model::checkpoint(round);
                History::<Count>::record(CountCall::Increment, || increment(counter));
            }
            model::checkpoint(counts[me]);
        };
        Scenario::new(name, move || new(START))
            .device(History::new(Count(START)))
            .threads("P", rounds.len(), body)
            .budget(60_000)
            .samples(30)
    }

    fn reader(&self) -> impl Fn(&C) + 'static {
        let get = self.get;
        move |counter| _ = History::<Count>::record(CountCall::Get, || get(counter))
    }

    /// No update is lost, and each increment gives the value that it replaced.
    pub fn no_lost_update(&self, cx: &mut Context) -> Outcome {
        for rounds in [&[1][..], &[1, 1], &[2, 2], &[1, 6], &[1, 1, 1]] {
            let scenario = self.scenario(size_name(rounds), rounds).finally(self.reader());
            cx.explore(scenario.misbehaviours(if rounds.len() == 1 {
                MANY_MISBEHAVIOURS
            } else {
                1
            }))?;
        }
        let watched = self.scenario("2 threads and a reader".to_owned(), &[1, 1]);
        cx.explore(watched.thread("reader", self.reader()).fresh_reads()).map(drop)
    }

    /// Increments and reads finish while another thread is frozen in an increment.
    pub fn lock_free(&self, cx: &mut Context) -> Outcome {
        for rounds in [&[1, 1][..], &[2, 2], &[1, 1, 1], &[1, 8]] {
            let name = format!("{}, P0 frozen anywhere", size_name(rounds));
            cx.explore_frozen(self.scenario(name, rounds).finally(self.reader()).fresh_reads())?;
        }
        Ok(())
    }
}
