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

    /// Real producers and consumers pass many items. The model first looks for what they would show only by luck.
    pub fn on_hardware(self, cx: &mut Context, on: On) -> Outcome {
        match on {
            On::Threads => self.trial().check_long_past(cx, &[Progress, Overlap])?,
            On::Processes => self.trial().check_as_processes(cx, &[Progress])?,
        }
        real::run(cx, self, on)
    }
}
