//! Chooses the moments at which threads are stopped for good.

use super::Director;
use crate::program::op::site_key;
use crate::program::primitive::Author;
use crate::program::schedule::Move;

/// The calls within which the common lines have all come up.
const WARM_UP: usize = 4;

impl Director<'_, '_> {
    /// May strike `thread`, which has just made the records from `first` on. A line that is new to
    /// a run that has been going for a while is on a rare path, which chance would seldom hit.
    pub(super) fn consider_strike(&mut self, thread: usize, first: usize) {
        let Some(striker) = self.casting.striker else { return };
        let latest = self.run.actors.records.get(first..).unwrap_or_default().iter();
        let lines = latest.filter(|record| record.op.author != Author::Check);
        let is_new =
            lines.filter(|record| self.lines_seen.insert(site_key(record.op.site))).count() > 0;
        let percent = match self.strikes {
            (_, None) if is_new && self.calls >= WARM_UP => 70,
            (_, None) => 0,
            (first, _) if self.calls < first => 0,
            _ if is_new => 40,
            (_, Some(percent)) if self.run.is_between_calls(thread) => percent,
            (_, Some(percent)) => percent / 8,
        };
        if self.chance(percent) && self.run.status().cued.contains(striker) {
            self.casting.cues.target.set(Some(thread));
            self.make(Move::new(striker, 0));
        }
    }
}
