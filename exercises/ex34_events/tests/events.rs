//! The checks of the two kinds of event.

use crate::{BUDGET, SAMPLES, weak};
use Call::{Reset, Set, Wait};
use checks::contract::{self, Act, Contract};
use checks::model::{self, Scenario, ThreadSet, Verdict, Violation};
use checks::{Context, GuardedData, Outcome};
use ex34_events::{AutoResetEvent, ManualResetEvent};
use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Call {
    Set,
    Reset,
    Wait,
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Set => "set()",
            Reset => "reset()",
            Wait => "wait()",
        })
    }
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Promise {
    resets_itself: bool,
    is_signalled: bool,
    waiting: ThreadSet,
}

impl Contract for Promise {
    type Call = Call;

    fn begin(mut self, thread: usize, call: Call) -> Vec<Self> {
        match call {
            Set if self.resets_itself && !self.waiting.is_empty() => {
                let without =
                    |one| Promise { waiting: self.waiting - ThreadSet::only(one), ..self };
                return self.waiting.iter().map(without).collect();
            }
            Set => (self.is_signalled, self.waiting) = (true, ThreadSet::default()),
            Reset => self.is_signalled = false,
            Wait if self.is_signalled => self.is_signalled = !self.resets_itself,
            Wait => self.waiting.insert(thread),
        }
        vec![self]
    }

    fn finish(&mut self, thread: usize, _: Call) -> Option<u64> {
        (!self.waiting.contains(thread)).then_some(0)
    }

    fn objection(&self, thread: usize, _: Call, _: u64) -> Violation {
        let message = format!("P{thread} returns from `wait()`, though no `set` released it");
        Violation::new(Verdict::WrongResult, message).explain(if self.resets_itself {
            "A `set` is for one of the threads that wait at that moment. Only if there is none is \
             it kept, and then for one `wait`, however many sets there were."
        } else {
            "The event was nonsignalled when it arrived, and has not been set since."
        })
    }

    fn overdue(call: Call) -> (Verdict, &'static str) {
        let reason = match call {
            Wait => {
                "It found the event signalled, or a `set` released it. Neither a `reset` nor \
                 another `set` that comes before it runs may undo that."
            }
            Set | Reset => "Only `wait` may sleep.",
        };
        (Verdict::Deadlock, reason)
    }
}

trait Event: Sync + Sized + 'static {
    const RESETS_ITSELF: bool;
    fn build() -> Self;
    fn perform(&self, call: Call);
}

macro_rules! event {
    ($type:ty, $resets_itself:literal) => {
        impl Event for $type {
            const RESETS_ITSELF: bool = $resets_itself;

            fn build() -> Self {
                <$type>::new()
            }

            fn perform(&self, call: Call) {
                match call {
                    Set => self.set(),
                    Reset => self.reset(),
                    Wait => self.wait(),
                }
            }
        }
    };
}

event!(ManualResetEvent, false);
event!(AutoResetEvent, true);

const SET: Act<Call> = &[(0, Set)];
const TWO_WAIT: Act<Call> = &[(1, Wait), (2, Wait)];

/// Both kinds of event go through the same plays. The contract says how they differ.
const PLAYS: &[(&str, &[Act<Call>])] = &[
    ("a wait, then a set", &[&[(1, Wait)], SET, &[(1, Wait)]]),
    ("2 sets, then 2 waits", &[&[(0, Set), (0, Set)], TWO_WAIT, SET]),
    ("a set that is reset unused", &[&[(0, Set), (0, Reset)], &[(1, Wait)], SET]),
    ("a set and at once a reset", &[&[(1, Wait)], &[(0, Set), (0, Reset)], &[(1, Wait)]]),
    ("2 waiters, a set at a time", &[TWO_WAIT, SET, SET, &[(0, Wait)]]),
    ("2 waiters, 2 sets in a row", &[TWO_WAIT, &[(0, Set), (0, Set)], &[(0, Wait)]]),
    ("1 waiter, 2 sets in a row", &[&[(1, Wait)], &[(0, Set), (0, Set)], &[(0, Wait), (0, Wait)]]),
    ("a setter that then waits", &[&[(1, Wait)], &[(0, Set), (0, Wait)], &[(1, Set)]]),
    ("set, reset and wait", &[&[(1, Wait)], &[(0, Set), (0, Reset), (0, Wait)], &[(1, Set)]]),
    ("2 pulses in a row", &[TWO_WAIT, &[(0, Set), (0, Reset), (0, Set), (0, Reset)]]),
    ("a reset with a waiter", &[&[(1, Wait)], &[(0, Reset)], SET]),
    ("2 waits race with a set", &[&[(0, Set), (1, Wait), (2, Wait)], SET]),
    ("2 sets race", &[TWO_WAIT, &[(0, Set), (3, Set)], &[(0, Wait)]]),
    ("a set races with a reset", &[&[(1, Wait)], &[(0, Set), (2, Reset)], &[(1, Wait)], SET]),
    ("4 waiters", &[TWO_WAIT, &[(3, Wait)], &[(4, Wait)], SET, SET, SET, SET]),
    (
        "a slow waiter and 2 later ones",
        &[&[(1, Wait)], &[(0, Set), (0, Wait), (2, Wait), (3, Set)]],
    ),
];

fn check<E: Event>(cx: &mut Context) -> Outcome {
    for (name, acts) in PLAYS {
        let promise = Promise { resets_itself: E::RESETS_ITSELF, ..Promise::default() };
        let perform = |event: &E, call| contract::judged::<Promise>(call, || event.perform(call));
        let scenario = contract::play(name, promise, acts, E::build, perform);
        cx.explore(scenario.budget(BUDGET).samples(SAMPLES))?;
    }
    let build = || (E::build(), E::build(), GuardedData::default());
    let there_and_back = Scenario::new("data goes there and back, under weak memory", build)
        .thread("P0", |(there, back, data)| {
            model::say("writes the data");
            data.write();
            there.perform(Set);
            model::milestone();
            back.perform(Wait);
            model::say("reads the data");
            data.read();
        })
        .thread("P1", |(there, back, data)| {
            there.perform(Wait);
            model::say("writes the data");
            data.write();
            model::milestone();
            back.perform(Set);
        });
    weak(cx, there_and_back)
}

pub fn manual_reset(cx: &mut Context) -> Outcome {
    check::<ManualResetEvent>(cx)
}

pub fn auto_reset(cx: &mut Context) -> Outcome {
    check::<AutoResetEvent>(cx)
}
