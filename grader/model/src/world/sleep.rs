//! The futex, mutexes, condition variables and semaphores.

use super::{Setting, Sleep, World};
use crate::program::op::{Effect, HOLDER, Op};
use crate::program::primitive::{LocationId, Primitive, Reply};
use crate::program::schedule::SPURIOUS;
use crate::program::thread_set::ThreadSet;

impl World {
    pub fn holder(&self, mutex: &Op) -> Option<usize> {
        ((self.memory.value(mutex, 0) & HOLDER) as usize).checked_sub(1)
    }

    pub fn sleepers(&self, location: LocationId) -> ThreadSet {
        self.everyone().filter(|thread| self.sleeps[thread].on == location)
    }

    pub(super) fn apply_blocking(
        &mut self,
        setting: &mut Setting,
        thread: usize,
        local_state: u64,
        op: &Op,
        primitive: Primitive,
        effect: &mut Effect,
    ) {
        let state = self.memory.value(op, 0);
        match primitive {
            Primitive::FutexWait(expected) if state != u64::from(expected) => {}
            Primitive::FutexWait(_) | Primitive::CondvarWait => {
                self.fall_asleep(thread, op, 0, effect)
            }
            Primitive::FutexWake { all } | Primitive::Notify { all } => {
                let sleepers = self.sleepers(op.location);
                let woken = if all {
                    sleepers
                } else {
                    sleepers.iter().skip(effect.choice.into()).take(1).collect()
                };
                self.wake(woken, effect);
            }
            Primitive::TryLock if state & HOLDER != 0 => {}
            Primitive::Lock | Primitive::TryLock => {
                self.memory.set_state(op, state | (thread as u64 + 1));
                self.memory.acquire_from(&mut setting.layout, thread, op.location);
                (effect.reply, effect.changed) = (Reply::new(state, true), true);
            }
            Primitive::Unlock { wrote } => {
                let contents =
                    if wrote { op.contents(state & !HOLDER, local_state) } else { state };
                self.memory.set_state(op, contents & !HOLDER);
                self.memory.release_into(&setting.layout, thread, op.location);
                effect.changed = true;
            }
            Primitive::SemaphoreWait if state == 0 => {
                let rank = if setting.program.fifo_semaphores {
                    self.sleepers(op.location).len()
                } else {
                    0
                };
                self.fall_asleep(thread, op, rank as u32, effect);
            }
            Primitive::SemaphoreWait => {
                self.memory.acquire_from(&mut setting.layout, thread, op.location);
                self.set_permits(op, state - 1, effect);
            }
            Primitive::SemaphoreSignal => self.signal(setting, thread, op, state, effect),
            Primitive::Awake { .. } => {
                effect.reply.ok = !self.is_asleep(thread) || effect.choice == SPURIOUS;
                self.sleeps[thread] = Sleep::default();
            }
            _ => unreachable!("{primitive:?} acts on memory alone"),
        }
    }

    /// The permit goes straight to a sleeper if there is one, so nobody can take it first.
    fn signal(
        &mut self,
        setting: &mut Setting,
        thread: usize,
        op: &Op,
        permits: u64,
        effect: &mut Effect,
    ) {
        self.memory.release_into(&setting.layout, thread, op.location);
        let sleepers = self.sleepers(op.location);
        let front = sleepers.filter(|sleeper| self.sleeps[sleeper].rank == 0);
        let Some(woken) = front.iter().nth(effect.choice.into()) else {
            return self.set_permits(op, permits + 1, effect);
        };
        for sleeper in sleepers.iter() {
            self.sleeps[sleeper].rank = self.sleeps[sleeper].rank.saturating_sub(1);
        }
        self.memory.acquire_from(&mut setting.layout, woken, op.location);
        self.wake(ThreadSet::only(woken), effect);
    }

    fn set_permits(&mut self, op: &Op, permits: u64, effect: &mut Effect) {
        self.memory.set_state(op, permits);
        (effect.changed, effect.stored) = (true, Some(permits));
    }

    fn fall_asleep(&mut self, thread: usize, op: &Op, rank: u32, effect: &mut Effect) {
        self.sleeps[thread] = Sleep { on: op.location, rank };
        (effect.reply.ok, effect.changed) = (true, true);
    }

    fn wake(&mut self, woken: ThreadSet, effect: &mut Effect) {
        woken.iter().for_each(|thread| self.sleeps[thread] = Sleep::default());
        (effect.woke, effect.changed) = (woken, !woken.is_empty());
    }
}
