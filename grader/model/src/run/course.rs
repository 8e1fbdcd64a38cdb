//! Moves that know their place in the calls, so that a run can be followed with some calls left out.

use super::{Finding, Run};
use crate::program::device::Boundary;
use crate::program::schedule::{Move, REST, Schedule};
use crate::world::Threads;

/// More steps than a call takes that need not wait.
const STEPS_TO_RETURN: usize = 100;

#[derive(Clone, Copy)]
pub(crate) struct Stride {
    pub step: Move,
    /// The boundary that it crosses first, if the thread could have paused there.
    pub cue: Option<Boundary>,
    /// Whether it brings its thread to the next pause, or to its end.
    pub returns: bool,
}

impl Run<'_> {
    /// Records `step`, which `make` makes.
    pub(super) fn log(&mut self, step: Move, make: impl FnOnce(&mut Self)) {
        self.moves.push(step);
        let is_own = step.choice != REST;
        let op = self.actors.pending(step.thread());
        let cue = op.boundary().filter(|_| is_own && op.is_cue());
        make(self);
        if self.setting.program.has_judge {
            let returns = is_own && self.is_between_calls(step.thread());
            self.strides.push(Stride { step, cue, returns });
        }
    }

    pub(crate) fn is_between_calls(&self, thread: usize) -> bool {
        let next = self.actors.pending(thread);
        next.is_cue() || next.is_done()
    }

    /// Like [`Run::play`], but a call that now takes more steps or fewer keeps its place.
    pub(crate) fn retrace(&mut self, strides: &[Stride], cycle: &[Move]) -> Option<Finding> {
        for &Stride { step, cue, returns } in strides {
            let thread = step.thread();
            if !self.world.everyone().contains(thread) {
                continue;
            }
            if cue.is_some() {
                self.finish_call(thread);
            }
            if step.choice == REST || self.is_between_calls(thread) == cue.is_some() {
                self.try_move(step);
            }
            if returns {
                self.finish_call(thread);
            }
        }
        self.play(&Schedule { moves: Vec::new(), cycle: cycle.to_vec() })
    }

    fn finish_call(&mut self, thread: usize) {
        let _ = (0..STEPS_TO_RETURN).all(|_| {
            !self.is_between_calls(thread) && !self.is_spinning(thread) && self.step(thread)
        });
    }
}
