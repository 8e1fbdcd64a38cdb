//! Whom each signal of the conditional wait releases.

use crate::numbers;
use Call::{Lock, Signal, Unlock, Wait};
use checks::contract::prelude::*;
use ex31_resource_allocator::PriorityCondvar;
use workbook::sync::Mutex;

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    Lock,
    Unlock,
    Wait(u32),
    Signal,
}

#[derive(Clone, Hash)]
pub struct Condition {
    priorities: Vec<u32>,
    /// Numbers and the threads that gave them, the best first.
    waiting: Vec<(u32, usize)>,
    released: Vec<(u32, usize)>,
}

impl Terms for Condition {
    type Call = Call;

    fn visit(&self, _: usize, draw: &mut Draw) -> Vec<Call> {
        let waits = draw.pick(&[true, false]);
        let signals = vec![Signal; usize::from(!waits) + draw.value(0..=5) as usize / 3];
        [
            vec![Lock],
            signals,
            Vec::from_iter(waits.then(|| Wait(draw.pick(&self.priorities)))),
            vec![Unlock],
        ]
        .concat()
    }

    fn start(&mut self, call: Call, at: &mut Moment<Call>) {
        if let Wait(priority) = call {
            let place = self.waiting.partition_point(|waiter| waiter.0 <= priority);
            self.waiting.insert(place, (priority, at.me()));
        } else if call == Signal && !self.waiting.is_empty() {
            self.released.push(self.waiting.remove(0));
        }
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        let Wait(priority) = call else { return Ok(Value::Nothing) };
        if self.released.extract_if(.., |waiter| waiter.1 == at.me()).count() > 0 {
            return Ok(Value::Nothing);
        }
        Err(match self.released.first().filter(|best| best.0 <= priority) {
            Some(&best) => crate::out_of_order(at, "priority", priority, best),
            None => at
                .violation(Verdict::WrongResult, "returns from `wait` with no signal of its own")
                .explain(
                    "Each signal releases one thread: the best of those that wait when it is sent.",
                ),
        })
    }

    fn words(call: Call) -> [Option<&'static str>; 2] {
        [matches!(call, Lock | Unlock).then_some(""), (!matches!(call, Wait(_))).then_some("")]
    }
}

pub fn trial() -> Trial<Condition> {
    let draw = |draw: &mut Draw| Condition {
        priorities: numbers(draw),
        waiting: vec![],
        released: vec![],
    };
    let build = |_: &Condition| (Mutex::new(()), PriorityCondvar::new());
    let trial = Trial::scripted(draw, build, |(mutex, condvar), _, visit, caller| {
        let mut guard = None;
        for &call in visit {
            caller.at_once().call(call, || match call {
                Lock => guard = mutex.lock().ok(),
                Unlock => guard = None,
                Wait(priority) => {
                    guard = guard.take().map(|guard| condvar.wait(mutex, guard, priority))
                }
                Signal => condvar.signal(),
            });
        }
    });
    trial.acting_on_return()
}
