//! What a scenario's threads say to the model, besides calling the answer.
//!
//! A *step* is a point at which another thread may run first. Everything else happens at once,
//! as part of the thread's previous step.

use crate::program::device::{Device, DeviceOp};
use crate::program::hash::digest;
use crate::program::misuse::misuse;
use crate::program::op::Action;
use crate::program::primitive::Reply;
use crate::program::scenario::Scenario;
use crate::program::schedule::MAX_CHOICES;
use crate::program::thread_set::ThreadSet;
use crate::program::violation::Violation;
use crate::threads::contents;
use crate::threads::runtime::{self, Request};
use std::hash::Hash;
use std::panic::Location;
use std::rc::Rc;

const OUTSIDE_A_THREAD: &str = "only a scenario's thread may speak to the model. A constructor, a \
    `Device` and a closure given to `step` or `ghost` may not: return a result from there, and \
    call `fail` with it afterwards";

#[track_caller]
pub(crate) fn ask(action: Action, fused: bool, hidden: bool) -> Reply {
    let request =
        Request { action, name: "", site: Location::caller(), target: None, fused, hidden };
    let Some(reply) = runtime::request(request) else { misuse(OUTSIDE_A_THREAD) };
    reply
}

#[track_caller]
fn ask_device<R: Clone + 'static>(op: DeviceOp, fused: bool) -> R {
    let hidden = op.label.is_empty();
    let result = ask(Action::Device(Rc::new(op)), fused, hidden).object;
    result
        .and_then(|result| result.downcast_ref::<R>().cloned())
        .expect("a device replies with its result")
}

/// Reads or changes the scenario's device of type `D`. It is not a step and is not shown.
#[track_caller]
pub fn ghost<D: Device, R: Clone + Hash + 'static>(change: impl Fn(&mut D) -> R + 'static) -> R {
    contents::captures(&change);
    ask_device(DeviceOp::new(String::new(), change), true)
}

/// Like [`ghost`], but a step, shown as `label`. Put whatever `change` captures into the label.
#[track_caller]
pub fn step<D: Device, R: Clone + Hash + 'static>(
    label: impl Into<String>,
    change: impl Fn(&mut D) -> R + 'static,
) -> R {
    contents::captures(&change);
    ask_device(DeviceOp::new(label.into(), change), false)
}

/// Like [`step`], but blocks until `ready` holds.
#[track_caller]
pub fn step_when<D: Device, R: Clone + Hash + 'static>(
    label: impl Into<String>,
    ready: impl Fn(&D) -> bool + 'static,
    change: impl Fn(&mut D) -> R + 'static,
) -> R {
    let mut op = DeviceOp::new(label.into(), change);
    op.ready = Some(Box::new(move |device| device.downcast_ref().is_some_and(&ready)));
    ask_device(op, false)
}

/// Puts `text` in the trace. It is not a step.
#[track_caller]
pub fn say(text: impl Into<Rc<str>>) {
    ask(Action::Say(text.into()), true, false);
}

/// A step that does nothing, shown as `text` unless that is empty.
#[track_caller]
pub fn pause(text: impl Into<Rc<str>>) {
    let text = text.into();
    let hidden = text.is_empty();
    ask(Action::Say(text), false, hidden);
}

/// Adds `text` to [`crate::Coverage::outcomes`].
#[track_caller]
pub fn outcome(text: impl Into<Rc<str>>) {
    ask(Action::Outcome(text.into()), true, true);
}

/// Ends the run as a failure.
#[track_caller]
pub fn fail(violation: Violation) -> ! {
    loop {
        ask(Action::Fail(Rc::new(violation.clone())), true, true);
    }
}

/// A step that gives each number below `count` in some run.
#[track_caller]
pub fn choose(count: usize) -> usize {
    if !(1..=MAX_CHOICES.into()).contains(&count) {
        misuse(format!("`choose` takes 1 to {MAX_CHOICES} values"));
    }
    ask(Action::Choose(count as u8), false, true).value as usize
}

/// A step that gives `true` in some runs, as often as [`crate::Scenario::misbehaviours`] allows.
#[track_caller]
pub fn misbehaves() -> bool {
    ask(Action::Misbehave, false, true).ok
}

/// Blocks until every other thread is done, blocked, or spinning to no effect. Gives the spinners.
#[track_caller]
pub fn settle() -> ThreadSet {
    ThreadSet(ask(Action::Settle, false, true).value as u16)
}

impl<S: Sync + 'static> Scenario<S> {
    /// Adds a thread that starts when all others are done, and sees all that they did.
    pub fn finally(self, body: impl Fn(&S) + 'static) -> Self {
        self.thread("at the end", move |shared| {
            ask(Action::Join, false, true);
            body(shared);
        })
    }
}

/// Makes all that thread `from` has done happen before what `to` does next, as when they share a
/// processor. It is not a step.
#[track_caller]
pub fn synchronize(from: usize, to: usize) {
    ask(Action::Synchronize { from, to }, true, true);
}

/// Marks progress, and promises that the thread's future depends on `key` alone, not on its past.
///
/// Runs that differ only in how a thread got here then merge, which keeps a search small.
#[track_caller]
pub fn checkpoint(key: impl Hash) {
    ask(Action::Checkpoint(digest(key)), true, true);
}

/// Marks progress, and promises nothing. Put one between calls to the answer where a
/// [`checkpoint`] would not be true, so that the next call is not taken for a retry.
#[track_caller]
pub fn milestone() {
    ask(Action::Milestone, true, true);
}

/// Counts `count` rounds, with a [`checkpoint`] before each. Carry nothing from round to round.
///
/// The thread then rests in its remainder section. If others are stuck, the checker gives it
/// further rounds to see whether they were waiting for it, which is a lack of progress.
pub fn rounds(count: usize) -> impl Iterator<Item = usize> {
    (0..).take_while(move |&round| {
        checkpoint(round);
        round != count || ask(Action::Rest, false, true).ok
    })
}

/// Repeats `round` for ever, with the same [`checkpoint`] before each, so that states recur.
pub fn forever(round: impl Fn()) -> ! {
    loop {
        checkpoint(());
        round();
    }
}

/// The number of the calling thread.
#[track_caller]
pub fn me() -> usize {
    let Some(thread) = runtime::current() else { misuse(OUTSIDE_A_THREAD) };
    thread
}
