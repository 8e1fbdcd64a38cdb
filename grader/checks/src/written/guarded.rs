//! The data that a scenario's critical section protects.

use model::{Format, Primitive, Target};
use std::panic::Location;

/// Plain data with no contents. Each access is checked against happens-before.
///
/// An access is no step and has no line of its own: it belongs to the thread's previous one.
#[derive(Default)]
pub struct GuardedData {
    /// Gives it an address of its own.
    byte: u8,
}

impl GuardedData {
    /// Reads it. Reads do not conflict with each other.
    #[track_caller]
    pub fn read(&self) {
        touch(&self.byte, false);
    }

    /// Writes it.
    #[track_caller]
    pub fn write(&self) {
        touch(&self.byte, true);
    }
}

/// Reads or writes the data that the address of `byte` stands for.
#[track_caller]
pub(crate) fn touch(byte: &u8, is_write: bool) {
    let target =
        Target { address: std::ptr::from_ref(byte).addr(), initial: 0, format: Format::Bool };
    let (primitive, site) =
        (if is_write { Primitive::Write } else { Primitive::Read }, Location::caller());
    model::in_last_step(|| model::perform(primitive, Some(target), "", site));
}
