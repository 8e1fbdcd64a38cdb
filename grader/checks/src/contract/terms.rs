//! What an exercise promises, written as if one thread ran at a time.

use super::{Draw, Moment, Value};
use model::Violation;
use std::fmt::Debug;
use std::hash::Hash;

/// The result of a call that may return now, or what would be wrong if it did.
pub type Ruling = Result<Value, Violation>;

/// An object's sequential model, and the calls that threads may make on it.
///
/// A value is one state of the model. The first is drawn with its parameters, in [`super::Trial::new`].
pub trait Terms: Clone + Hash + 'static {
    /// A method with its arguments. Traces show `TryPut(3)` as `try_put(3)`.
    type Call: Copy + Hash + Debug + 'static;

    /// Draws a sequence of calls that `thread` may make, and after which it may make any other.
    /// `self` is the first state.
    fn visit(&self, thread: usize, draw: &mut Draw) -> Vec<Self::Call>;

    /// Lets `call` take effect, or refuses because it has to wait. A refusal's changes are undone.
    ///
    /// The answer passes if some instant between each call's start and its return explains all.
    fn finish(&mut self, call: Self::Call, at: &mut Moment<Self::Call>) -> Ruling;

    /// What `call` does as soon as it is made, as an `unlock` gives up the lock.
    fn start(&mut self, _call: Self::Call, _at: &mut Moment<Self::Call>) {}

    /// Turns a drawn call into the one to make in this state, or leaves it out.
    fn resolve(&self, call: Self::Call, _thread: usize) -> Option<Self::Call> {
        Some(call)
    }

    /// Says what is wrong if `call` has not returned when all are at rest. Terms that allow a call
    /// both to go on and to wait say here when it must go on.
    fn overdue(
        &self,
        _call: Self::Call,
        at: &Moment<Self::Call>,
        may_finish: bool,
    ) -> Option<Violation> {
        may_finish.then(|| at.left_waiting())
    }

    /// Hears that `call` has not returned when all are at rest.
    fn waits(&mut self, _call: Self::Call, _at: &Moment<Self::Call>) {}

    /// Whether waiters need not be asleep in this state, under [`Property::Sleep`].
    fn may_spin(&self) -> bool {
        false
    }

    /// Hears that the thread of `at` has been [stopped](super::Trial::stopping) for good.
    fn stop(&mut self, _at: &Moment<Self::Call>) {}

    /// Calls that one thread can repeat without ever waiting. Some runs start after so many laps
    /// of them that a count is about to wrap round. In a [scripted](super::Trial::scripted) trial
    /// they are one visit, which must leave the state as it was.
    fn lap(&self) -> Vec<Self::Call> {
        Vec::new()
    }

    /// A call that fills the object and one that drains it, each a visit by itself. Some runs start
    /// after one thread has made the first many times, and maybe the second, short of any wait.
    fn fill(&self) -> Option<[Self::Call; 2]> {
        None
    }

    /// Calls that show the object's state, to be made once all threads have finished.
    fn audit(&self) -> Vec<Self::Call> {
        Vec::new()
    }

    /// The name of `thread` in traces.
    fn name(&self, thread: usize) -> String {
        format!("P{thread}")
    }

    /// The parameters in a few words, such as `capacity 2`.
    fn parameters(&self) -> String {
        String::new()
    }

    /// What a trace says as `call` starts and as it returns, in place of `calls ..` and
    /// `returns ..`. An empty text leaves the row out.
    fn words(_call: Self::Call) -> [Option<&'static str>; 2] {
        [None, None]
    }
}
