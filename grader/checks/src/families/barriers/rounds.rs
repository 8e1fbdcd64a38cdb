//! Nobody leaves a round before all have come to it.

use crate::contract::MOST_THREADS;
use crate::contract::prelude::*;

#[derive(Clone, Copy, Debug, Hash)]
pub struct Wait;

/// The terms of a reusable barrier for all the threads of a program.
#[derive(Clone, Hash)]
pub struct Rounds {
    /// How many calls each thread has made.
    pub(super) calls: Vec<usize>,
    per_visit: usize,
}

impl Rounds {
    pub(super) fn draw(draw: &mut Draw) -> Self {
        Rounds::new(draw.threads(), draw.pick(&[1, 2, 3]))
    }

    pub(super) fn new(threads: usize, per_visit: usize) -> Self {
        Rounds { calls: vec![0; threads], per_visit }
    }
}

/// What `thread` works out before its call in `round`. All read it after theirs.
fn result(thread: usize, round: usize) -> Data {
    Data::shared(round % 2 * MOST_THREADS + thread)
}

impl Terms for Rounds {
    type Call = Wait;

    fn visit(&self, _: usize, _: &mut Draw) -> Vec<Wait> {
        vec![Wait; self.per_visit]
    }

    fn start(&mut self, _: Wait, at: &mut Moment<Wait>) {
        self.calls[at.me()] += 1;
        at.writes(result(at.me(), self.calls[at.me()]));
    }

    fn finish(&mut self, _: Wait, at: &mut Moment<Wait>) -> Ruling {
        let round = self.calls[at.me()];
        let Some(late) = self.calls.iter().position(|&calls| calls < round) else {
            (0..self.calls.len()).for_each(|thread| at.reads(result(thread, round)));
            return Ok(Value::Nothing);
        };
        let early = at.violation(
            Verdict::WrongResult,
            format!("leaves round {round} before P{late} has come to it"),
        );
        Err(if round == 1 {
            early
        } else {
            early.explain(
                "It is a lap ahead. Has it taken a signal that was meant for an earlier round?",
            )
        })
    }

    fn lap(&self) -> Vec<Wait> {
        vec![Wait; usize::from(self.calls.len() == 1)]
    }
}
