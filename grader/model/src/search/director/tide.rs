//! Lets a crowd pile up, and then has one thread release it in a surge.

use super::Director;
use super::episode::pick;
use crate::program::primitive::Primitive;
use crate::program::thread_set::ThreadSet;

/// So many visits bring a count of 8 bits back to where a stalled thread last saw it.
const FULL_CIRCLE: usize = 256;
/// The surges that must have moved the crowd before one goes full circle.
const STREAK_PER_CIRCLE: usize = 3;

#[derive(Default)]
pub(super) struct Tide {
    is_circle_next: bool,
    /// The calls that had started when the last surge ended.
    ebb: usize,
    /// While it surges, the visits that the lone thread has yet to begin.
    visits_left: Option<usize>,
    /// Whether those that it wakes must wait for the end of the surge.
    is_abrupt: bool,
    /// Whether the crowd stops one step short of sleep until then.
    stops_short: bool,
}

impl Director<'_, '_> {
    /// Of the threads that are `awake` and `cued`, those that the tide lets move.
    pub(super) fn follow_tide(
        &mut self,
        awake: ThreadSet,
        cued: ThreadSet,
    ) -> (ThreadSet, ThreadSet) {
        let Some(lone) = self.casting.cues.lone.get().map(ThreadSet::only) else {
            return (awake, cued);
        };
        let arriving = self.arriving(cued);
        if self.tide.visits_left == Some(0) && !(arriving & lone).is_empty() {
            self.ebb();
        }
        if self.tide.visits_left.is_none() {
            let would_sleep =
                |thread| matches!(self.run.next_primitive(thread), Some(Primitive::FutexWait(_)));
            let rising = awake.filter(|thread| !(self.tide.stops_short && would_sleep(thread)));
            let has_time = self.calls - self.tide.ebb < 5 * self.run.world.everyone().len();
            let crowd = cued - if has_time { arriving & lone } else { arriving };
            if !(rising | crowd).is_empty() {
                return (rising, crowd);
            }
            self.surge();
        }
        if !((awake | cued) & lone).is_empty() {
            return (if self.tide.is_abrupt { awake & lone } else { awake }, cued & lone);
        }
        // The lone thread has to wait, so those in its way go on.
        if awake.is_empty() && (cued - arriving).is_empty() {
            self.casting.cues.lone.set(arriving.first().or(lone.first()));
            self.ebb();
            return (awake, cued);
        }
        (awake, cued - arriving)
    }

    /// Hears that `thread` begins a visit.
    pub(super) fn count_visit(&mut self, thread: usize) {
        if self.casting.cues.lone.get() == Some(thread) {
            self.tide.visits_left = self.tide.visits_left.map(|left| left.saturating_sub(1));
        }
    }

    fn ebb(&mut self) {
        (self.tide.visits_left, self.tide.ebb) = (None, self.calls);
        let streak = self.casting.cues.streak.get();
        self.tide.is_circle_next =
            self.casting.goes_full_circle && (streak + 1).is_multiple_of(STREAK_PER_CIRCLE);
        self.tide.stops_short = self.chance(if self.tide.is_circle_next { 50 } else { 15 });
    }

    fn surge(&mut self) {
        let all = self.run.world.everyone().len();
        let some = 1 + self.below(all);
        let (visits, is_abrupt) = match self.tide.is_circle_next {
            true => (FULL_CIRCLE, true),
            false if self.casting.trickles => (1, false),
            false => pick(&mut self.rng, &[(1, false), (1, true), (some, true), (all - 1, true)]),
        };
        (self.tide.visits_left, self.tide.is_abrupt) = (Some(visits), is_abrupt);
        self.casting.cues.is_surging.set(true);
    }
}
