//! Holds the calls and returns of a run against a sequential model of the object.
//!
//! The history is judged as it is recorded. Only the ways in which it can still be explained are
//! kept, so runs with different pasts and the same future merge in a search.

use model::{Device, Verdict, Violation};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{Debug, Display};
use std::hash::Hash;

/// An object as it behaves when calls are made one at a time.
pub trait Sequential: Clone + Ord + Hash + 'static {
    /// A call with its arguments, shown as in `push(3)`.
    type Call: Copy + Hash + Display;
    /// What a call returns.
    type Reply: Copy + Ord + Hash + Debug;

    /// Performs `call`.
    fn apply(&mut self, call: Self::Call) -> Self::Reply;
}

/// The object's state in one order of the calls, and the replies of those yet to return in it.
type Explanation<M> = (M, BTreeMap<usize, <M as Sequential>::Reply>);

/// The device that checks that every call takes effect at one instant before it returns.
///
/// It goes by real time, so a call that only loads must be tried with fresh reads: under weak
/// memory, a load may miss a store that has returned.
#[derive(Clone, Hash)]
pub struct History<M: Sequential> {
    pending: BTreeMap<usize, M::Call>,
    explanations: BTreeSet<Explanation<M>>,
}

impl<M: Sequential> Device for History<M> {}

impl<M: Sequential> History<M> {
    /// No calls yet, on an object in the state `start`.
    pub fn new(start: M) -> Self {
        History { pending: BTreeMap::new(), explanations: [(start, BTreeMap::new())].into() }
    }

    /// Records `call`, which `perform` makes. Fails the run if no order of calls gives its reply.
    pub fn record(call: M::Call, perform: impl FnOnce() -> M::Reply) -> M::Reply {
        let me = model::me();
        model::step(format!("calls {call}"), move |history: &mut Self| {
            history.pending.insert(me, call);
        });
        let reply = perform();
        model::say(match format!("{reply:?}").as_str() {
            "()" => "returns".to_owned(),
            shown => format!("returns {shown}"),
        });
        if let Err(possible) = model::ghost(move |history: &mut Self| history.complete(me, reply)) {
            let possible: Vec<_> = possible.iter().map(|reply| format!("{reply:?}")).collect();
            let message = format!(
                "{call} returns {reply:?}, where it can only return {}",
                possible.join(" or ")
            );
            model::fail(Violation::new(Verdict::WrongResult, message).explain(
                "The run is not linearizable. Each call must appear to take effect at one instant \
                 between its start and its return, and no choice of instants gives these results.",
            ));
        }
        model::milestone();
        reply
    }

    /// Keeps the explanations in which `thread` gets `reply`. The error is what it could have got.
    fn complete(&mut self, thread: usize, reply: M::Reply) -> Result<(), BTreeSet<M::Reply>> {
        let mut unfinished = Vec::from_iter(std::mem::take(&mut self.explanations));
        let mut possible = BTreeSet::new();
        while let Some((state, mut replies)) = unfinished.pop() {
            if let Some(expected) = replies.remove(&thread) {
                possible.insert(expected);
                self.explanations.extend((expected == reply).then_some((state, replies)));
                continue;
            }
            for (&next, &call) in self.pending.iter().filter(|(t, _)| !replies.contains_key(t)) {
                let (mut state, mut replies) = (state.clone(), replies.clone());
                replies.insert(next, state.apply(call));
                unfinished.push((state, replies));
            }
        }
        self.pending.remove(&thread);
        if self.explanations.is_empty() { Err(possible) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A counter whose calls add so much, and return the value before.
    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
    struct Count(u64);

    impl Sequential for Count {
        type Call = u64;
        type Reply = u64;

        fn apply(&mut self, amount: u64) -> u64 {
            self.0 += amount;
            self.0 - amount
        }
    }

    const INCREMENT: u64 = 1;
    const GET: u64 = 0;

    fn overlapping(calls: &[u64]) -> History<Count> {
        History { pending: calls.iter().copied().enumerate().collect(), ..History::new(Count(0)) }
    }

    #[test]
    fn overlapping_calls_take_effect_in_either_order_but_only_once() {
        let mut history = overlapping(&[INCREMENT; 2]);
        assert_eq!(history.complete(0, 1), Ok(()));
        assert_eq!(history.clone().complete(1, 0), Ok(()));
        assert_eq!(history.complete(1, 1), Err([0].into()));
    }

    #[test]
    fn a_pending_call_that_has_been_seen_stays_done() {
        let mut history = overlapping(&[INCREMENT, GET]);
        assert_eq!(history.complete(1, 1), Ok(()));
        history.pending.insert(1, GET);
        assert_eq!(history.complete(1, 0), Err([1].into()));
    }
}
