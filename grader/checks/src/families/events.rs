//! Manual-reset and auto-reset events: whom each `set` releases.

use crate::contract::MOST_THREADS;
use crate::contract::prelude::*;
use Call::{Reset, Set, Wait};

/// The methods of an event.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    /// Sleeps until it is signalled.
    Wait,
    /// Signals it.
    Set,
    /// Makes it nonsignalled.
    Reset,
}

/// The terms of an event. A `set` is known by the data that was written before it.
#[derive(Clone, Default, Hash)]
pub struct Event {
    resets_itself: bool,
    signalled: Option<Data>,
    released: [Option<Data>; MOST_THREADS],
}

impl Terms for Event {
    type Call = Call;

    fn visit(&self, _: usize, draw: &mut Draw) -> Vec<Call> {
        draw.pick(&[&[Wait][..], &[Set], &[Set, Reset], &[Reset]]).to_vec()
    }

    fn start(&mut self, call: Call, at: &mut Moment<Call>) {
        if call == Set {
            at.writes(at.note());
        }
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        let callers =
            at.others(|other| other == Wait).filter(|caller| self.released[caller].is_none());
        let (waiters, set) = (callers & at.waiting(), Some(at.note()));
        match call {
            Reset => self.signalled = None,
            Set if self.resets_itself && !waiters.is_empty() => {
                self.released[Vec::from_iter(callers.iter())[at.choose(callers.len())]] = set;
            }
            Set => {
                self.signalled = set;
                waiters.iter().for_each(|waiter| self.released[waiter] = set);
            }
            Wait if self.released[at.me()].is_some() => {
                at.only_on_return()?;
                self.released[at.me()].take().into_iter().for_each(|data| at.reads(data));
            }
            Wait => {
                let unreleased = || {
                    at.violation(Verdict::WrongResult, "returns from `wait()`, though no `set` released it").explain(match self.resets_itself {
                    true => "A `set` is for one of the threads that wait at that moment. Only if there \
                             is none is it kept, and then for one `wait`, however many sets there were.",
                    false => "The event was nonsignalled when it arrived, and has not been set since.",
                })
                };
                let data = self.signalled.ok_or_else(unreleased)?;
                at.reads(data);
                self.signalled = self.signalled.filter(|_| !self.resets_itself);
            }
        }
        Ok(Value::Nothing)
    }

    fn overdue(&self, call: Call, at: &Moment<Call>, may_finish: bool) -> Option<Violation> {
        let why = "It found the event signalled, or a `set` released it. Neither a `reset` nor \
                   another `set` that comes before it runs may undo that.";
        may_finish.then(|| {
            at.left_waiting().explain(if call == Wait { why } else { "Only `wait` may sleep." })
        })
    }

    fn lap(&self) -> Vec<Call> {
        vec![Set, Wait, Reset]
    }
}

/// The event under its terms. `methods` are `wait`, `set` and `reset`.
pub fn trial<E: Sync + 'static>(
    resets_itself: bool,
    new: fn() -> E,
    methods: [fn(&E); 3],
) -> Trial<Event> {
    let event = move |_: &mut Draw| Event { resets_itself, ..Event::default() };
    Trial::new(event, move |_| new(), move |event, call, _| methods[call as usize](event))
}
