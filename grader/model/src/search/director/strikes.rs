//! Chooses the moments at which threads are stopped for good.

use super::Director;
use crate::program::op::site_key;
use crate::program::primitive::Author;
use crate::program::schedule::Move;

impl Director<'_, '_> {
    /// May strike `thread`, which has just made the records from `first` on. A line that is new to
    /// a run that has been going for a while is on a rare path, which chance would seldom hit.
    pub(super) fn consider_strike(&mut self, thread: usize, first: usize) {
        let Some(striker) = self.casting.striker else { return };
        let latest = self.run.actors.records.get(first..).unwrap_or_default().iter();
        let lines = latest.filter(|record| record.op.author != Author::Check);
        let is_new =
            lines.filter(|record| self.lines_seen.insert(site_key(record.op.site))).count() > 0;
        let percent = match is_new {
            true => 40,
            false if self.run.is_between_calls(thread) => self.strikes.1,
            false => self.strikes.1 / 8,
        };
        if self.calls >= self.strikes.0
            && self.chance(percent)
            && self.run.status().cued.contains(striker)
        {
            self.casting.cues.target.set(Some(thread));
            self.make(Move::new(striker, 0));
        }
    }
}
