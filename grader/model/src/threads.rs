//! The real threads: how they are run, what they say to the model, and what is learnt of them.

pub(crate) mod alone;
pub(crate) mod automaton;
pub(crate) mod baton;
pub mod calls;
pub mod contents;
pub(crate) mod engine;
pub mod heap;
pub mod heartbeat;
pub(crate) mod locations;
pub(crate) mod manners;
pub(crate) mod panics;
pub(crate) mod patience;
pub(crate) mod runtime;
pub(crate) mod script;
