//! `sleep` and `wakeup` with no memory, one step each.

use checks::model::{self, Format, Primitive, Target};
use std::panic::Location;

/// A futex whose word never changes, so that a wait always sleeps.
#[derive(Default)]
pub struct Forgetful {
    /// Gives it an address of its own.
    _byte: u8,
}

impl Forgetful {
    #[track_caller]
    fn perform(&self, primitive: Primitive, name: &'static str) {
        let address = std::ptr::from_ref(self).addr();
        let target = Target { address, initial: 0, format: Format::Bool };
        model::perform(primitive, Some(target), name, Location::caller());
    }

    #[track_caller]
    pub fn sleep(&self) {
        self.perform(Primitive::FutexWait(0), "sleep");
        self.perform(Primitive::Awake { spurious: false, timed: false }, "sleep");
    }

    #[track_caller]
    pub fn wakeup(&self) {
        self.perform(Primitive::FutexWake { all: true }, "wakeup");
    }
}
