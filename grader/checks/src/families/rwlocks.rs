//! The checks that every readers-writer lock gets.

mod room;

pub use room::{Policy, Room};

use crate::contract::prelude::*;
use room::Call;

/// How to build and use the lock under test.
pub struct RwLock<L> {
    /// Builds it.
    pub new: fn() -> L,
    /// Waits until the caller may read.
    pub start_read: fn(&L),
    /// Ends that.
    pub end_read: fn(&L),
    /// Waits until the caller may write.
    pub start_write: fn(&L),
    /// Ends that.
    pub end_write: fn(&L),
}

impl<L: Sync + 'static> RwLock<L> {
    /// The lock under the terms of [`Room`], where each semaphore serves its waiters in order.
    pub fn trial(&self, policy: Policy) -> Trial<Room> {
        let RwLock { new, start_read, end_read, start_write, end_write } = *self;
        let perform = move |lock: &L, call, _| match call {
            Call::StartRead => start_read(lock),
            Call::EndRead => end_read(lock),
            Call::StartWrite => start_write(lock),
            Call::EndWrite => end_write(lock),
        };
        let trial =
            Trial::new(move |_| Room { policy, ..Room::default() }, move |_| new(), perform);
        trial.acting_on_return().setup(|scenario, _| scenario.fifo_semaphores())
    }

    /// A writer is alone, waiters sleep, and nobody waits for an empty room.
    pub fn safe_and_live(&self, cx: &mut Context) -> Outcome {
        self.trial(Policy::Any).check(cx, &[Progress, Sleep, Visibility])?;
        self.for_ever(cx, Policy::Any, &[Progress, Sleep])
    }

    fn for_ever(&self, cx: &mut Context, policy: Policy, properties: &[Property]) -> Outcome {
        let (read, write) =
            (vec![Call::StartRead, Call::EndRead], vec![Call::StartWrite, Call::EndWrite]);
        let (terms, parts) =
            (Room { policy, ..Room::default() }, vec![read.clone(), read, write.clone(), write]);
        let cast = Cast { name: "2 readers and 2 writers", terms, parts, rounds: None };
        self.trial(policy).exhaust(cx, cast, properties)
    }

    /// Any number of readers get in together.
    pub fn readers_overlap(&self, cx: &mut Context) -> Outcome {
        self.trial(Policy::Any).threads(1..=14).check(cx, &[Progress, Overlap, Visibility])
    }

    /// Threads get in as `policy` says, also after a long past.
    pub fn keeps(&self, cx: &mut Context, policy: Policy) -> Outcome {
        self.trial(policy).check(cx, &[Progress, Overlap, Order])?;
        self.trial(policy).check_long_past(cx, &[Progress, Overlap, Order])?;
        // Who goes first is settled in races on the way in, which short programs try most often.
        self.trial(policy).threads(3..=4).once().check(cx, &[Progress, Overlap, Order])?;
        let properties = [Progress, Overlap, Order, Fairness];
        self.for_ever(cx, policy, &properties[..if policy == Policy::Fair { 4 } else { 3 }])
    }
}
