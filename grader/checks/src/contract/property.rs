//! What a check is about.

/// What a check judges besides the results of calls, which every check does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    /// When all are at rest, no call is [overdue](super::Terms::overdue) with the verdict `Deadlock`.
    Progress,
    /// Likewise for every other verdict: nobody waits without need.
    Overlap,
    /// When all are at rest, those who wait are asleep.
    Sleep,
    /// The terms are told who is [waiting](super::Moment::waiting), and who came first.
    Order,
    /// What the terms [write](super::Moment::writes) and [read](super::Moment::reads) has no data race.
    Visibility,
    /// No fair scheduler keeps a call from returning for ever. It takes a [`Cast`](super::Cast).
    Fairness,
}

impl Property {
    /// Whether a check that judges it may fail an answer for being stuck.
    pub(super) fn is_about_waits(&self) -> bool {
        matches!(self, Property::Progress | Property::Sleep | Property::Fairness)
    }
}
