//! A run whose scheduler is a check, or a person.

use super::Run;
use crate::explain::{self, Narrator};
use crate::hash::digest;
use crate::op::Op;
use crate::schedule::{Move, SPURIOUS, Schedule, TIMEOUT};
use crate::world::Threads;
use crate::{Device, Primitive, engine, locations};
use report::{Failure, Position, ThreadPosition, Trace, Turn};
use std::any::Any;

const STEPS_TO_SHOW_STUCK: usize = 200;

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
        let locations = 1..=engine::locations().len() as crate::LocationId;
        let fields: Vec<_> =
            locations.filter_map(|at| Some((at, self.setting.layout.field(at)?))).collect();
        let mut world = self.world.clone();
        world.memory.forget_floors();
        digest((world, fields))
    }

    /// The primitive that `thread` performs next, if that is what comes next.
    pub fn next_primitive(&self, thread: usize) -> Option<Primitive> {
        self.actors.pending(thread).primitive()
    }

    /// What `thread` does next, in the words of a trace, or why it does nothing.
    pub fn next_step(&self, thread: usize) -> String {
        Narrator::new(self.setting.program, &self.actors.records)
            .next_step(self.actors.pending(thread), self.world.is_asleep(thread))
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

    /// The steps so far.
    pub fn trace(&self) -> Trace {
        Narrator::new(self.setting.program, &self.actors.records).trace(None)
    }

    /// The violation, race or panic that has ended the run, if one has.
    pub fn failure(&self) -> Option<Box<Failure>> {
        Some(explain::failure(self.setting.program, &self.fault_finding()?))
    }

    /// The deadlock or lack of progress that the run is in already, if it is. This uses the run up.
    pub fn stuck(&mut self) -> Option<Box<Failure>> {
        let fingerprint = self.fingerprint;
        self.actors.progress = Default::default();
        for _ in 0..STEPS_TO_SHOW_STUCK {
            match self.natural_move() {
                Some(step) => _ = self.try_move(step),
                None if self.fault.is_some() => break,
                None => return Some(explain::failure(self.setting.program, &self.conclude()?)),
            }
            if self.fingerprint != fingerprint || !self.actors.progress.is_empty() {
                break;
            }
        }
        None
    }

    /// Describes the run for a person who is to pick the next move. This uses the run up.
    pub fn position(&mut self) -> Position {
        let narrator = Narrator::new(self.setting.program, &self.actors.records);
        let threads = self.world.everyone().iter().map(|thread| {
            let op = self.actors.pending(thread);
            ThreadPosition {
                line: op.line(),
                next: narrator.next_step(op, self.world.is_asleep(thread)),
                turns: self.turns(thread),
            }
        });
        let mut position = Position {
            scenario: self.setting.program.name.clone(),
            token: self.schedule().to_string(),
            previous: self
                .moves
                .split_last()
                .map(|(_, earlier)| Schedule::of(earlier.to_vec()).to_string()),
            trace: narrator.trace(None),
            threads: threads.collect(),
            memory: narrator.memory(&self.world, self.names()),
            failure: None,
        };
        position.failure = self.failure().or_else(|| self.stuck()).map(|failure| *failure);
        position
    }

    fn turns(&self, thread: usize) -> Vec<Turn> {
        let status = self.status();
        let op = self.actors.pending(thread);
        let at_rest = status.runnable.iter().all(|other| self.is_spinning(other));
        let is_runnable =
            status.runnable.contains(thread) || (status.settling.contains(thread) && at_rest);
        if self.fault.is_some() || !(is_runnable || status.light_sleepers.contains(thread)) {
            return Vec::new();
        }
        let fair = if is_runnable { self.world.fair_choices(&self.setting, op) } else { 0 };
        let label = |choice: u8| match (
            op.primitive(),
            self.world.sleepers(op.location).iter().nth(choice.into()),
        ) {
            _ if choice == 0 => String::new(),
            _ if choice == TIMEOUT => "times out".to_owned(),
            (Some(Primitive::Awake { .. }), _) => "wakes for no reason".to_owned(),
            _ if choice == SPURIOUS => "fails for no reason".to_owned(),
            (Some(Primitive::Load(_)), _) => {
                format!(
                    "reads the stale value {}",
                    op.format.show(self.world.memory.value(op, choice.into()))
                )
            }
            (Some(Primitive::Store(..)), _) => {
                format!(
                    "lands before the store of {}",
                    op.format.show(self.world.memory.value(op, usize::from(choice) - 1))
                )
            }
            (Some(_), Some(sleeper)) => format!("wakes {}", self.names()[sleeper]),
            _ => format!("takes option {choice}"),
        };
        let turn = |choice| Turn {
            label: label(choice),
            token: Schedule::of([&self.moves[..], &[Move::new(thread, choice)]].concat())
                .to_string(),
        };
        (0..fair).chain(self.world.unfair_choices(&self.setting, thread, op)).map(turn).collect()
    }
}
