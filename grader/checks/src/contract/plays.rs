//! Plays that a check writes out call by call. [`Trial`](super::Trial) generates them instead.
//!
//! A play is a series of acts. The calls of one act race with each other, and the next act starts
//! when everybody has returned or fallen asleep. The answer passes if some order in which the
//! calls could have taken effect explains all that was seen.

mod accounts;

use accounts::Accounts;
use model::{Device, Scenario, ThreadSet, Verdict, Violation};
use std::fmt::Display;
use std::hash::Hash;

/// An object's rules, written as if one thread ran at a time.
///
/// A call takes effect at two moments between its start and its return: it *begins*, and later,
/// once it need wait no longer, it *finishes*.
pub trait Contract: Clone + Eq + Hash + 'static {
    /// A method with its arguments, shown as it would be written.
    type Call: Copy + Eq + Hash + Display + 'static;

    /// Whether a call begins as soon as it is made, because its caller holds a lock.
    const BEGINS_AT_ONCE: bool = false;

    /// Each state that the beginning of `call` may lead to.
    fn begin(self, thread: usize, call: Self::Call) -> Vec<Self>;

    /// Finishes `call` and gives its result, which is 0 if it has none. `None` means that it waits.
    fn finish(&mut self, thread: usize, call: Self::Call) -> Option<u64>;

    /// Says what is wrong when `call`, which has begun, returns `result` in this state.
    fn objection(&self, thread: usize, call: Self::Call, result: u64) -> Violation;

    /// Says why `call`, which could finish, ought not to be asleep.
    fn overdue(call: Self::Call) -> (Verdict, &'static str);
}

/// The calls of one act, each with the thread that makes it. A thread makes its own in order.
pub type Act<'a, Call> = &'a [(usize, Call)];

#[derive(Clone, Hash)]
struct Stage<C: Contract> {
    act: usize,
    acts: usize,
    calling: ThreadSet,
    director: usize,
    accounts: Accounts<C>,
}

impl<C: Contract> Device for Stage<C> {
    fn excuses(&self, thread: usize) -> bool {
        self.act == self.acts || !(self.calling.contains(thread) || thread == self.director)
    }
}

/// A scenario in which threads `P0`, `P1`, ... make the calls of `acts` on what `build` made.
///
/// `perform` makes one call, inside [`judged`]. A thread that still sleeps in an earlier call makes
/// its next one when it wakes. Reads are fresh, since a contract speaks of the order in real time.
pub fn play<C: Contract, S: Sync + 'static>(
    name: &str,
    contract: C,
    acts: &[Act<C::Call>],
    build: impl Fn() -> S + 'static,
    perform: fn(&S, C::Call),
) -> Scenario<S> {
    let cues: Vec<(usize, usize, C::Call)> = (acts.iter().enumerate())
        .flat_map(|(act, calls)| calls.iter().map(move |&(thread, call)| (act, thread, call)))
        .collect();
    let threads = cues.iter().map(|&(_, thread, _)| thread + 1).max().unwrap_or(0);
    let acts = acts.len();
    let accounts = Accounts::new(contract, threads);
    Scenario::new(name, build)
        .device(Stage { act: 0, acts, calling: ThreadSet::default(), director: threads, accounts })
        .threads("P", threads, move |shared, me| {
            for (index, &(act, _, call)) in cues.iter().enumerate().filter(|(_, cue)| cue.1 == me) {
                model::checkpoint(index);
                model::step_when("", move |stage: &Stage<C>| stage.act >= act, |_| ());
                perform(shared, call);
            }
        })
        .thread("the check", move |_| (0..acts).for_each(end_act::<C>))
        .fresh_reads()
        .misbehaviours(1)
}

fn end_act<C: Contract>(act: usize) {
    model::checkpoint(act);
    if let Some(spinner) = model::settle().first() {
        let message = format!("P{spinner} keeps running instead of sleeping");
        model::fail(Violation::new(Verdict::BusyWaiting, message));
    }
    let verdict = model::ghost(|stage: &mut Stage<C>| {
        stage.accounts.come_to_rest().inspect(|()| stage.act += 1)
    });
    verdict.unwrap_or_else(|violation| model::fail(violation));
}

/// Makes `call` on the answer by running `method`, and fails the run if it may not return so.
pub fn judged<C: Contract>(call: C::Call, method: impl FnOnce()) {
    judge::<C>(call, || {
        method();
        None
    });
}

/// Like [`judged`], for a method with a result.
pub fn judged_result<C: Contract>(call: C::Call, method: impl FnOnce() -> u64) {
    judge::<C>(call, || Some(method()));
}

fn judge<C: Contract>(call: C::Call, method: impl FnOnce() -> Option<u64>) {
    let me = model::me();
    model::say(format!("calls {call}"));
    model::ghost(move |stage: &mut Stage<C>| {
        stage.calling.insert(me);
        stage.accounts.start(me, call);
    });
    let result = method();
    model::say(result.map_or("returns".to_owned(), |result| format!("returns {result}")));
    let verdict = model::ghost(move |stage: &mut Stage<C>| {
        stage.calling.remove(me);
        stage.accounts.end(me, result.unwrap_or(0))
    });
    verdict.unwrap_or_else(|violation| model::fail(violation));
}
