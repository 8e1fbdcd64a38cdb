//! Tells of a run that is still under way.

use super::Narrator;
use crate::program::primitive::Primitive;
use crate::program::schedule::{Move, SPURIOUS, Schedule, TIMEOUT};
use crate::run::Run;
use crate::world::Threads;
use report::{Failure, Position, ThreadPosition, Trace, Turn};

const STEPS_TO_SHOW_STUCK: usize = 200;

impl Run<'_> {
    /// What `thread` does next, in the words of a trace, or why it does nothing.
    pub fn next_step(&self, thread: usize) -> String {
        Narrator::new(self.setting.program, &self.actors.records)
            .next_step(self.actors.pending(thread), self.world.is_asleep(thread))
    }

    /// The steps so far.
    pub fn trace(&self) -> Trace {
        Narrator::new(self.setting.program, &self.actors.records).trace(None)
    }

    /// The violation, race or panic that has ended the run, if one has.
    pub fn failure(&self) -> Option<Box<Failure>> {
        Some(super::failure(self.setting.program, &self.fault_finding()?, None))
    }

    /// The deadlock or lack of progress that the run is in already, if it is. This uses the run up.
    pub fn stuck(&mut self) -> Option<Box<Failure>> {
        let fingerprint = self.fingerprint;
        self.actors.progress = Default::default();
        for _ in 0..STEPS_TO_SHOW_STUCK {
            match self.natural_move() {
                Some(step) => _ = self.try_move(step),
                None if self.fault.is_some() => break,
                None => return Some(super::failure(self.setting.program, &self.conclude()?, None)),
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
            (Some(Primitive::Load(_) | Primitive::CompareExchange { .. }), _) => {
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
