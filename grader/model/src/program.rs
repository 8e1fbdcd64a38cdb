//! What a scenario is made of: its threads, their operations, devices and schedules.

pub(crate) mod coverage;
pub(crate) mod device;
pub(crate) mod hash;
pub(crate) mod misuse;
pub(crate) mod op;
pub(crate) mod primitive;
pub(crate) mod scenario;
pub(crate) mod schedule;
pub(crate) mod thread_set;
pub(crate) mod value;
pub(crate) mod violation;
