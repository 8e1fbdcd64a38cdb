//! The terms and checks that exercises of one kind share.

pub mod barriers;
pub mod buffers;
pub mod condvars;
pub mod counters;
pub mod events;
pub mod interrupts;
pub mod locks;
pub mod misuse;
pub mod monitors;
pub mod mutants;
pub mod philosophers;
pub mod priorities;
pub mod rwlocks;
pub mod semaphores;
pub mod stacks;
pub mod transactions;
