//! Tells workers that are stuck from workers that a busy machine has not got round to.
//!
//! Time alone proves nothing. A run has stalled only when nobody has ticked although every
//! unfinished worker has had its chance: it ran for long, was given a core many times, or slept.

use super::board::{Board, Slot, State};
use super::{On, STATICS};
use crate::harness::context::Outcome;
use os::system::{self, Activity};
use report::{Failure, Verdict};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

const QUICK_POLL: Duration = Duration::from_millis(1);
const SLOW_POLL: Duration = Duration::from_millis(25);
/// The silence after which the workers are looked at.
const SUSPICIOUS: Duration = Duration::from_millis(100);
const SHORTEST_STALL: Duration = Duration::from_secs(2);
const ENOUGH_CPU: Duration = Duration::from_millis(250);
const ENOUGH_TURNS: u64 = 500;
const ENOUGH_SLEEP: Duration = Duration::from_secs(3);
const LONGEST_RUN: Duration = Duration::from_secs(120);

/// Its times add up the pauses between polls, so a suspended machine loses none.
#[derive(Default)]
pub struct Stall {
    progress: u64,
    total: Duration,
    silence: Duration,
    chances: Vec<Chance>,
}

impl Stall {
    /// Pauses until the next poll. Fails if the run has stalled.
    pub fn wait(&mut self, board: &Board) -> Outcome {
        let pause = if self.silence < SUSPICIOUS { QUICK_POLL } else { SLOW_POLL };
        std::thread::sleep(pause);
        self.total += pause;
        self.silence += pause;
        let is_working = |slot: &Slot| slot.state() == State::Working;
        let mut all_had_chance = self.silence >= SUSPICIOUS;
        if all_had_chance {
            self.chances.resize_with(board.slots.len(), Chance::default);
            for (slot, chance) in board.slots.iter().zip(&mut self.chances) {
                if is_working(slot) {
                    all_had_chance &=
                        chance.observe(system::activity(slot.thread_id.load(Relaxed)), pause);
                }
            }
        }
        let steps = |slot: &Slot| slot.ticks.load(Relaxed) + slot.state() as u64;
        let progress = board.slots.iter().map(steps).sum();
        if std::mem::replace(&mut self.progress, progress) != progress {
            self.silence = Duration::ZERO;
            self.chances.clear();
        }
        let has_stalled = all_had_chance
            && self.silence >= SHORTEST_STALL
            && board.slots[..board.workers()].iter().all(|slot| slot.state() != State::Unborn)
            && board.slots.iter().any(is_working);
        if has_stalled { Err(hang(board)) } else { Ok(()) }
    }

    /// Whether the run has neither ended nor stalled in all the time that it can be given.
    pub fn is_hopeless(&self) -> bool {
        self.total > LONGEST_RUN
    }
}

/// What one worker has been able to do during the silence.
#[derive(Default)]
struct Chance {
    first: Option<Activity>,
    slept: Duration,
}

impl Chance {
    /// Takes in a sample that stands for `pause`, and says whether the worker has had its chance.
    fn observe(&mut self, now: Option<Activity>, pause: Duration) -> bool {
        let Some(now) = now else { return false };
        let first = *self.first.get_or_insert(now);
        if now.is_asleep {
            self.slept += pause;
        }
        self.slept >= ENOUGH_SLEEP
            || now.cpu.saturating_sub(first.cpu) >= ENOUGH_CPU
            || now.turns.saturating_sub(first.turns) >= ENOUGH_TURNS
    }
}

fn hang(board: &Board) -> Box<Failure> {
    let message = format!("the answer hung on real {}", board.on.many());
    let failure = Failure::new(Verdict::Deadlock, message).explain(format!(
        "For seconds no {} got any further, although each had its share of the processor or was \
         asleep.",
        board.on.one()
    ));
    match board.on {
        On::Threads => failure,
        On::Processes => failure.explain(STATICS),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn has_had_chance(sample: impl Fn(u32) -> (bool, Duration, u64)) -> bool {
        let mut chance = Chance::default();
        (0..1000).map(sample).any(|(is_asleep, cpu, turns)| {
            chance.observe(Some(Activity { is_asleep, cpu, turns }), SLOW_POLL)
        })
    }

    #[test]
    fn a_worker_that_waits_for_a_core_has_had_no_chance() {
        assert!(!has_had_chance(|_| (false, Duration::from_secs(9), 9000)));
    }

    #[test]
    fn spinning_yielding_and_sleeping_are_chances() {
        assert!(has_had_chance(|poll| (false, QUICK_POLL * poll, 0)));
        assert!(has_had_chance(|poll| (false, Duration::ZERO, poll.into())));
        assert!(has_had_chance(|_| (true, Duration::ZERO, 0)));
    }
}
