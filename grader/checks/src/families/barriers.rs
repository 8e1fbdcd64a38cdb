//! The checks that every reusable barrier gets.

mod real;
mod rounds;

pub use rounds::Rounds;

use crate::contract::prelude::*;

/// How to build and use the barrier under test.
pub struct Barrier<B> {
    /// Builds it for so many threads.
    pub new: fn(usize) -> B,
    /// Returns when all have called it.
    pub wait: fn(&B),
}

impl<B: Sync + 'static> Barrier<B> {
    /// The barrier under the terms of [`Rounds`].
    pub fn trial(&self) -> Trial<Rounds> {
        let Barrier { new, wait } = *self;
        let build = move |rounds: &Rounds| new(rounds.calls.len());
        Trial::new(Rounds::draw, build, move |barrier, _, _| wait(barrier)).acting_on_return()
    }

    /// Everybody leaves once all have come.
    pub fn everybody_leaves(&self, cx: &mut Context) -> Outcome {
        self.trial().check(cx, &[Progress])?;
        let (terms, parts) = (Rounds::new(4, 1), vec![vec![rounds::Wait]; 4]);
        self.trial().exhaust(
            cx,
            Cast { name: "4 threads", terms, parts, rounds: Some(2) },
            &[Progress],
        )
    }

    /// Real workers go through many rounds. The model first looks for what they would show only by luck.
    pub fn on_hardware(&self, cx: &mut Context, on: On) -> Outcome {
        match on {
            On::Threads => self.trial().check_long_past(cx, &[Progress])?,
            On::Processes => self.trial().check_as_processes(cx, &[Progress])?,
        }
        real::run(cx, self, on)
    }
}
