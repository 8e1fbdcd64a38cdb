//! The checks that every bounded buffer gets.

mod queue;
mod real;

pub use queue::Queue;

use crate::contract::prelude::*;
use queue::Call;

/// How to build and use the buffer under test.
pub struct Buffer<B> {
    /// Builds it with this capacity.
    pub new: fn(usize) -> B,
    /// Adds an item, when there is room.
    pub put: fn(&B, u64),
    /// Takes the oldest item, when there is one.
    pub take: fn(&B) -> u64,
}

impl<B> Clone for Buffer<B> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<B> Copy for Buffer<B> {}

impl<B: Sync + 'static> Buffer<B> {
    /// The buffer under the terms of [`Queue`].
    pub fn trial(self) -> Trial<Queue> {
        let perform = move |buffer: &B, call, _| match call {
            Call::Put(item) => Value::after(|| (self.put)(buffer, item)),
            Call::Take => Value::Number((self.take)(buffer)),
        };
        Trial::new(Queue::draw, move |queue| (self.new)(queue.capacity), perform)
    }

    /// Nobody is left waiting who could go on, however long they all carry on.
    pub fn no_deadlock(self, cx: &mut Context) -> Outcome {
        self.trial().check(cx, &[Progress, Visibility])?;
        // The order of items has been judged, and different ones would multiply the states.
        let parts =
            [Call::Put(7), Call::Put(7), Call::Take, Call::Take].map(|call| vec![call]).into();
        let name = "2 producers and 2 consumers at capacity 2";
        let cast = Cast { name, terms: Queue::new(2), parts, rounds: None };
        self.trial().exhaust(cx, cast, &[Progress])
    }

    /// Real producers and consumers pass many items. The model first looks for what they would show only by luck.
    pub fn on_hardware(self, cx: &mut Context, on: On) -> Outcome {
        match on {
            On::Threads => self.trial().check_long_past(cx, &[Progress, Overlap])?,
            On::Processes => self.trial().check_as_processes(cx, &[Progress])?,
        }
        real::run(cx, self, on)
    }
}
