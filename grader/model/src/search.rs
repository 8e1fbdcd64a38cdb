//! Ways to look for a run that fails, and to make it short.

pub(crate) mod account;
pub(crate) mod director;
pub(crate) mod explore;
pub(crate) mod sample;
pub(crate) mod shrink;
pub(crate) mod strengthen;
pub(crate) mod systematic;
pub(crate) mod unpruned;
pub(crate) mod witness;
