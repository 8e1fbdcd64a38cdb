//! The checks that every counting semaphore gets.

mod permits;
mod real;

pub use permits::{Discipline, Permits};

use crate::contract::prelude::*;
use permits::Call;

/// The most permits that a semaphore is asked to hold: the least `SEM_VALUE_MAX` that POSIX allows.
pub const MOST_PERMITS: u32 = 32_767;

/// How to build and use the semaphore under test.
pub struct Semaphore<S> {
    /// Builds it with a number of permits.
    pub new: fn(u32) -> S,
    /// Takes a permit.
    pub wait: fn(&S),
    /// Adds a permit.
    pub signal: fn(&S),
}

impl<S> Clone for Semaphore<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Semaphore<S> {}

impl<S: Sync + 'static> Semaphore<S> {
    /// The semaphore under the terms of [`Permits`].
    pub fn trial(self, discipline: Discipline) -> Trial<Permits> {
        let perform = move |semaphore: &S, call, _| match call {
            Call::Wait => (self.wait)(semaphore),
            Call::Signal => (self.signal)(semaphore),
        };
        let draw = move |draw: &mut Draw| Permits::draw(draw, discipline);
        let trial = Trial::new(draw, move |terms| (self.new)(terms.free), perform);
        // A waiter that has been given its permit may return after one that came later.
        if discipline.is_about_order() { trial } else { trial.acting_on_return() }
    }

    /// No more waits return than there have been permits.
    pub fn permits_conserved(self, cx: &mut Context) -> Outcome {
        self.trial(Discipline::Any).check(cx, &[])
    }

    /// Every permit can be taken, and `signal` returns though nobody waits.
    pub fn permits_usable(self, cx: &mut Context) -> Outcome {
        self.trial(Discipline::NobodyWaits).check(cx, &[Progress])
    }

    /// Nobody is left waiting while there is a permit.
    pub fn no_lost_wakeup(self, cx: &mut Context) -> Outcome {
        self.trial(Discipline::Any).check(cx, &[Progress])?;
        let (terms, parts) =
            (Permits::new(1, Discipline::Any), vec![vec![Call::Wait, Call::Signal]; 4]);
        let cast = Cast { name: "4 threads and 1 permit", terms, parts, rounds: None };
        self.trial(Discipline::Any).exhaust(cx, cast, &[Progress])
    }

    /// A thread that finds no permit goes to sleep, also after a wake-up that brought it none.
    pub fn sleeps(self, cx: &mut Context) -> Outcome {
        self.trial(Discipline::Any).check(cx, &[Sleep])
    }

    /// What a thread wrote before `signal` is seen by the thread that takes the permit.
    pub fn publishes(self, cx: &mut Context) -> Outcome {
        self.trial(Discipline::Any).check(cx, &[Visibility])
    }

    /// Permits go to the waiters as `discipline` says.
    pub fn keeps(self, cx: &mut Context, discipline: Discipline) -> Outcome {
        self.trial(discipline).check(cx, &[Order, Progress])
    }
}
