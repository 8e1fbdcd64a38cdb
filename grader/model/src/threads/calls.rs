//! The starts and returns of calls, for a scenario whose judge is a [`Device`].
//!
//! A thread makes its calls in *visits*, and may pause before a visit or a call for as long as it
//! likes. Whenever nobody can go on but by starting one, the judge hears [`Device::at_rest`].
//! In such a scenario a timed wait is a sleep, which runs out only as a misbehaviour.

pub use crate::program::device::Boundary;

use crate::program::device::{Device, DeviceOp};
use crate::program::hash::digest;
use crate::program::op::Action;
use crate::threads::runtime;
use crate::threads::script::ask;
use std::hash::Hash;
use std::rc::Rc;

/// Crosses `boundary` and tells the judge. Traces show the [`crate::remark`] that follows, if any.
/// `news` is what `tell` has to say that the last checkpoint did not settle.
///
/// `None` says that the run is over and the thread is to end. Only a visit is refused so.
#[track_caller]
pub fn cross<D: Device, R: Clone + Hash + 'static>(
    boundary: Boundary,
    news: impl Hash,
    tell: impl Fn(&mut D) -> R + 'static,
) -> Option<R> {
    runtime::label_next(Some(digest(news)));
    let op = DeviceOp::new("makes its next call".to_owned(), tell);
    let action = Action::Device(Rc::new(DeviceOp { boundary: Some(boundary), ..op }));
    ask(action, boundary == Boundary::Return, false).object?.downcast_ref().cloned()
}
