//! The checks that every lock-free counter gets.

use crate::contract::prelude::*;
use Call::{Get, Increment};

/// It leaves room for a long past, since nothing says what comes after the largest count.
const HIGHEST_START: u64 = u64::MAX - (1 << 20);

#[derive(Clone, Copy, Debug, Hash)]
enum Call {
    Increment,
    Get,
}

/// The terms of a counter whose increment returns the value before it.
#[derive(Clone, Hash)]
struct Count(u64);

impl Terms for Count {
    type Call = Call;

    fn visit(&self, _: usize, draw: &mut Draw) -> Vec<Call> {
        vec![draw.pick(&[Increment, Get])]
    }

    fn finish(&mut self, call: Call, _: &mut Moment<Call>) -> Ruling {
        let before = self.0;
        self.0 += u64::from(matches!(call, Increment));
        Ok(before.into())
    }

    fn audit(&self) -> Vec<Call> {
        vec![Get]
    }

    fn parameters(&self) -> String {
        format!("a count that starts at {}", self.0)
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
    fn trial(&self) -> Trial<Count> {
        let Counter { new, increment, get } = *self;
        let perform = move |counter: &C, call, _| match call {
            Increment => increment(counter),
            Get => get(counter),
        };
        Trial::new(|draw| Count(draw.value(0..=HIGHEST_START)), move |count| new(count.0), perform)
    }

    /// No update is lost, and each increment gives the value that it replaced.
    pub fn no_lost_update(&self, cx: &mut Context) -> Outcome {
        self.trial().check(cx, &[Progress])
    }

    /// Increments and reads finish while other threads are frozen in theirs.
    pub fn lock_free(&self, cx: &mut Context) -> Outcome {
        self.trial().stopping(Stop::Freeze, 2).with_fresh_reads().check(cx, &[Progress])
    }
}
