//! A run whose scheduler is a check, or a person.

use super::Run;
use crate::program::device::Device;
use crate::program::hash::digest;
use crate::program::op::Op;
use crate::program::primitive::Primitive;
use crate::program::schedule::{Move, Schedule};
use crate::threads::{engine, locations};
use crate::world::Threads;
use std::any::Any;

impl Run<'_> {
    /// The threads' names.
    pub fn names(&self) -> &[String] {
        &self.setting.program.names
    }

    /// Whether `thread` can take a step now. None can once the run has failed.
    pub fn can_step(&self, thread: usize) -> bool {
        self.fault.is_none() && self.status().runnable.contains(thread)
    }

    /// Whether `thread` has nothing left to do.
    pub fn is_finished(&self, thread: usize) -> bool {
        !self.status().unfinished.contains(thread)
    }

    /// Makes `thread` take its next step, reading the newest values. Gives whether it could.
    pub fn step(&mut self, thread: usize) -> bool {
        self.try_move(Move::new(thread, 0))
    }

    /// Makes the moves of `schedule` and one lap of its cycle, passing over those that cannot be made.
    pub fn follow(&mut self, schedule: &Schedule) {
        schedule.moves.iter().chain(&schedule.cycle).for_each(|&step| _ = self.try_move(step));
    }

    /// Whether `thread` is asleep, and has not been woken.
    pub fn is_asleep(&self, thread: usize) -> bool {
        self.world.is_asleep(thread)
    }

    /// The newest value of an atomic, or the permits of a semaphore, once a thread has touched it.
    pub fn newest<T>(&self, object: &T) -> Option<u64> {
        Some(self.world.memory.value(self.operation_on(object)?, 0))
    }

    /// The thread that holds a mutex.
    pub fn holder<T>(&self, mutex: &T) -> Option<usize> {
        self.world.holder(self.operation_on(mutex)?)
    }

    fn operation_on<T>(&self, object: &T) -> Option<&Op> {
        let start = locations::place_of(std::ptr::from_ref(object).addr());
        let bytes = start.offset..start.offset + size_of::<T>();
        let known = engine::locations();
        self.actors.records.iter().map(|record| &*record.op).find(|op| {
            let place = (op.location as usize).checked_sub(1).map(|index| known[index].place);
            place.is_some_and(|place| place.block == start.block && bytes.contains(&place.offset))
        })
    }

    /// A digest of memory, with the stale values still to be had, and of sleepers and devices.
    /// The threads' own variables are left out, and so is how far a SeqCst load could go ahead of
    /// weaker stores. Under weak memory, runs have the same digest only if they first touched
    /// their atomics in the same order.
    pub fn shared_state(&self) -> u64 {
        let locations = 1..=engine::locations().len() as crate::program::primitive::LocationId;
        let fields: Vec<_> =
            locations.filter_map(|at| Some((at, self.setting.layout.field(at)?))).collect();
        let mut world = self.world.clone();
        world.memory.forget_order();
        digest((world, fields))
    }

    /// The primitive that `thread` performs next, if that is what comes next.
    pub fn next_primitive(&self, thread: usize) -> Option<Primitive> {
        self.actors.pending(thread).primitive()
    }

    /// Whether a violation, a race or a panic has ended the run.
    pub fn has_failed(&self) -> bool {
        self.fault.is_some()
    }

    /// The ticks that `thread` has idled since its last operation, by [`crate::delay`].
    pub fn delay(&self, thread: usize) -> u64 {
        self.actors.live.delay(thread)
    }

    /// The present state of the scenario's device of type `D`.
    pub fn device<D: Device>(&self) -> &D {
        let found =
            self.world.devices.iter().find_map(|slot| (&*slot.state as &dyn Any).downcast_ref());
        found.expect("the scenario has a device of this type")
    }

    /// What the threads have passed to [`crate::outcome`].
    pub fn outcomes(&self) -> Vec<String> {
        self.setting.outcomes.iter().map(ToString::to_string).collect()
    }

    /// The moves so far.
    pub fn schedule(&self) -> Schedule {
        Schedule::of(self.moves.clone())
    }
}
