//! The checks that every lock-free stack gets.

mod nodes;

pub use nodes::Nodes;

use crate::contract::prelude::*;
use nodes::Call;

/// Enough for a version of 8 bits to come round, and too few for one of 9.
const LONGEST_STALL: usize = 480;

/// How to build and use the stack under test.
pub struct Stack<S> {
    /// Builds it empty, for so many nodes.
    pub new: fn(usize) -> S,
    /// Pushes a node that the caller owns.
    pub push: fn(&S, usize),
    /// Takes the top node.
    pub pop: fn(&S) -> Option<usize>,
}

impl<S: Sync + 'static> Stack<S> {
    /// The stack under the terms of [`Nodes`].
    pub fn trial(&self) -> Trial<Nodes> {
        let Stack { new, push, pop } = *self;
        let build = move |nodes: &Nodes| {
            let stack = new(nodes.count);
            nodes.stacked.iter().for_each(|&node| push(&stack, node));
            stack
        };
        Trial::new(Nodes::draw, build, move |stack, call, _| match call {
            Call::Push(node) => Value::after(|| push(stack, node)),
            _ => Value::from(pop(stack)),
        })
        .stalling_at_most(LONGEST_STALL)
    }
}
