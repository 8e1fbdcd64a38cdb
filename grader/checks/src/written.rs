//! Parts for checks that write their own scenarios.

pub(crate) mod freezing;
pub(crate) mod guarded;
pub mod linearizability;
pub mod meter;
pub mod schedules;
pub mod stage;
