//! Statements of two threads that must come in a certain order.

use checks::contract::prelude::*;
use ex21_signaling as answer;

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    AfterS1,
    BeforeS2,
    AArrives,
    BArrives,
}

/// The one call of each of A and B, and who has made hers.
#[derive(Clone, Hash)]
pub struct Meeting([Call; 2], ThreadSet);

impl Terms for Meeting {
    type Call = Call;

    fn visit(&self, thread: usize, _: &mut Draw) -> Vec<Call> {
        vec![self.0[thread]]
    }

    fn start(&mut self, _: Call, at: &mut Moment<Call>) {
        self.1.insert(at.me());
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        let message = match call {
            _ if self.1.len() == 2 || call == Call::AfterS1 => return Ok(Value::Nothing),
            Call::AArrives => "A2 runs before B1",
            Call::BArrives => "B2 runs before A1",
            _ => "S2 runs before S1",
        };
        Err(Violation::new(Verdict::WrongResult, message)
            .explain(format!("{} has not come yet.", at.name(1 - at.me()))))
    }

    fn overdue(&self, _: Call, at: &Moment<Call>, may_finish: bool) -> Option<Violation> {
        (self.1.len() == 2 || (may_finish && at.judges(Overlap))).then(|| at.left_waiting())
    }

    fn name(&self, thread: usize) -> String {
        ["A", "B"][thread].to_owned()
    }
}

fn trial<S: Sync + 'static>(
    calls: [Call; 2],
    new: fn() -> S,
    parts: [fn(&S); 2],
) -> Trial<Meeting> {
    let terms = move |_: &mut Draw| Meeting(calls, ThreadSet::default());
    let trial = Trial::new(terms, move |_| new(), move |object, _, me| parts[me](object));
    trial.threads(2..=2).numbered().once().acting_on_return()
}

pub fn order() -> Trial<Meeting> {
    trial(
        [Call::AfterS1, Call::BeforeS2],
        answer::Order::new,
        [
            |o| {
                o.after_s1();
            },
            |o| {
                o.before_s2();
            },
        ],
    )
}

pub fn rendezvous() -> Trial<Meeting> {
    trial(
        [Call::AArrives, Call::BArrives],
        answer::Rendezvous::new,
        [
            |r| {
                r.a_arrives();
            },
            |r| {
                r.b_arrives();
            },
        ],
    )
}
