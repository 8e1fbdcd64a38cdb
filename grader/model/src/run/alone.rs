//! Lets a spinning thread run by itself, to see whether it ever does anything new.

use super::{Record, Run};
use crate::program::device::Event;
use crate::program::hash::{Map, Set};
use crate::program::op::Effect;
use crate::program::schedule::Move;
use crate::program::thread_set::ThreadSet;
use crate::threads::patience::{LAST_LOOK, Shape};
use crate::threads::runtime::Lap;
use crate::world::Halt;

/// Steps that go through the model one by one. The rest are fed to the thread in bulk.
const SLOW_STEPS: usize = 600;
const THOROUGH_SLOW_STEPS: usize = 60_000;
const FIRST_LAP_STEPS: usize = 64;
/// What ends sooner than this is part of a longer lap, not a loop of its own.
const FEWEST_LAPS: usize = 4;

impl Run<'_> {
    /// Runs `thread` for as long as it repeats itself, or only to the end of its `innermost` loop.
    /// The repeats are left out of the record. If they do not end, the thread is marked idle.
    pub(super) fn run_alone(&mut self, thread: usize, innermost: bool) {
        let runnable = self.status().runnable;
        let undisturbed = |run: &Self| run.fault.is_none() && run.status().runnable == runnable;
        for _ in 0..if innermost { FIRST_LAP_STEPS } else { 0 } {
            if undisturbed(self) && !self.is_spinning(thread) && !self.is_between_calls(thread) {
                self.perform(Move::new(thread, 0));
            }
        }
        let start = self.actors.records.len();
        let mut seen_at: Map<(u64, u64), usize> = Map::default();
        // Operations that recur within one lap, as those of a helper that is called twice do.
        let mut echoes = Set::default();
        let mut lap = Vec::new();
        let (mut fed, mut is_endless) = (0, true);
        for _ in 0..if self.thorough { THOROUGH_SLOW_STEPS } else { SLOW_STEPS } {
            if !undisturbed(self) || !self.is_spinning(thread) {
                is_endless = false;
                break;
            }
            let situation = self.situation(thread);
            let lap_start = seen_at.insert(situation, self.actors.records.len());
            let Some(lap_start) = lap_start.filter(|_| !echoes.contains(&situation)) else {
                self.perform(Move::new(thread, 0));
                continue;
            };
            lap = self.actors.records[lap_start..].to_vec();
            let Some(count) = self.pump(thread, &lap) else { break };
            if count < FEWEST_LAPS * lap.len() {
                echoes.insert(situation);
            }
            fed += count;
            seen_at.clear();
            is_endless = !innermost;
            if innermost || fed > LAST_LOOK {
                break;
            }
        }
        self.drop_repeats(thread, start, if is_endless { 0 } else { fed });
        if is_endless {
            self.idle[thread] = Some((self.fingerprint, lap));
        }
    }

    /// Feeds the thread `lap` over and over. Gives the operations after which it left the loop.
    fn pump(&mut self, thread: usize, lap: &[Record]) -> Option<usize> {
        let shape = Shape::of(lap.iter().map(|record| &*record.op));
        let own = || lap.iter().filter(|record| record.thread == thread);
        let script: Lap =
            own().map(|record| (record.op.key, record.effect.reply.clone())).collect();
        let count = self.actors.live.pump(
            thread,
            &script,
            if self.thorough { LAST_LOOK } else { shape.patience() },
        );
        shape.record(count);
        let count = count?;
        self.actors.pasts[thread].node = None;
        // Whole laps change nothing, but the part of a lap before the exit may.
        for record in own().take(count % script.len()) {
            let _ = self.world.apply(
                &mut self.setting,
                &self.actors,
                thread,
                &record.op,
                &mut Effect::default(),
            );
        }
        self.actors.arrive(thread);
        let result =
            (self.world.announce(thread, &Event::Waits).map_err(Halt::Fault)).and_then(|()| {
                self.world.complete(&mut self.setting, &mut self.actors, ThreadSet::only(thread))
            });
        self.note(result);
        Some(count)
    }

    /// Replaces the records from `start` on that repeat an earlier one of the thread's with a count.
    fn drop_repeats(&mut self, thread: usize, start: usize, fed: usize) {
        let records = &mut self.actors.records;
        let later = records.split_off(start);
        let is_repeat = |record: &Record| {
            let earlier = records.iter().rev().filter(|earlier| earlier.thread == thread);
            let mut since_progress = earlier.take_while(|earlier| !earlier.op.is_progress());
            record.thread == thread
                && since_progress.any(|earlier| {
                    earlier.op.key == record.op.key
                        && earlier.effect.reply.key() == record.effect.reply.key()
                })
        };
        let repeats = later.iter().take_while(|record| is_repeat(record)).count();
        if let Some(last) = records
            .iter_mut()
            .rfind(|record| record.thread == thread && !record.op.hidden)
            .filter(|_| fed > 0)
        {
            last.repeated += repeats + fed;
        }
        records.extend(later.into_iter().skip(repeats));
    }
}
