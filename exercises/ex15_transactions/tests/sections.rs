//! Critical sections under an elided lock, on hardware whose transactions may abort.

use checks::contract::prelude::*;
use checks::locks::MOST_THREADS;
use checks::model::{self, machine::Transactions};
use ex15_transactions::ElidedLock;
use std::cell::Cell;
use workbook::htm::{self, Word};

/// The sections after any trouble that may go straight to the lock.
const GRACE: u8 = 16;
/// Pair 0 of the words is for all threads, and each has one of its own.
const PAIRS: usize = 1 + MOST_THREADS;

/// A section that adds one to both words of a pair, and gives what they held.
#[derive(Clone, Copy, Debug, Hash)]
pub enum Call {
    Run(usize),
    /// Every transaction of it aborts.
    RunOnBadHardware(usize),
}

#[derive(Clone, Default, Hash)]
pub struct Sections {
    counts: [u64; PAIRS],
    grace: u8,
    /// The threads whose sections have a reason to run under the lock.
    excused: ThreadSet,
}

impl Terms for Sections {
    type Call = Call;

    fn visit(&self, thread: usize, draw: &mut Draw) -> Vec<Call> {
        vec![draw.pick(&[Call::Run(0), Call::RunOnBadHardware(0), Call::Run(1 + thread)])]
    }

    fn start(&mut self, call: Call, at: &mut Moment<Call>) {
        let (me, others) = (ThreadSet::only(at.me()), at.others(|_| true));
        let collides = |other| matches!((call, other), (Call::Run(0), Call::Run(0)));
        let is_troubled =
            matches!(call, Call::RunOnBadHardware(_)) || !at.others(collides).is_empty();
        self.excused = self.excused & others;
        if !at.judges(Overlap) {
        } else if is_troubled || !self.excused.is_empty() || (self.grace > 0 && !others.is_empty())
        {
            (self.grace, self.excused) = (GRACE, others | me);
        } else if self.grace > 0 {
            (self.grace, self.excused) = (self.grace - 1, me);
        }
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        let (Call::Run(pair) | Call::RunOnBadHardware(pair)) = call;
        if at.judges(Overlap) {
            at.only_on_return()?;
            let deed = "runs a section outside a transaction, though nothing has made one abort";
            let is_right = at.result() != Some(false.into()) || self.excused.contains(at.me());
            return at
                .result()
                .filter(|_| is_right)
                .ok_or_else(|| at.violation(Verdict::NoOverlap, deed));
        }
        self.counts[pair] += 1;
        Ok((self.counts[pair] - 1).into())
    }

    fn overdue(&self, _: Call, at: &Moment<Call>, _: bool) -> Option<Violation> {
        Some(at.left_waiting())
    }

    fn audit(&self) -> Vec<Call> {
        vec![Call::Run(0)]
    }
}

/// With `tells_if_elided`, a call gives whether its section committed as a transaction.
pub fn trial(tells_if_elided: bool) -> Trial<Sections> {
    type Shared = (ElidedLock, [[Word; 2]; PAIRS]);
    let perform = move |(lock, words): &Shared, call, me| {
        let (Call::Run(pair) | Call::RunOnBadHardware(pair), result) =
            (call, Cell::new(Value::Nothing));
        let is_hopeless = matches!(call, Call::RunOnBadHardware(_));
        model::ghost(move |machine: &mut Transactions| machine.set_hopeless(me, is_hopeless));
        lock.run(|| {
            if tells_if_elided
                && model::ghost(move |machine: &mut Transactions| machine.has_written(me))
            {
                let message =
                    "a transaction writes to the lock, so any two sections abort each other";
                model::fail(Violation::new(Verdict::NoOverlap, message));
            }
            let ([a, b], is_elided) = (&words[pair], tells_if_elided && htm::is_active());
            let count = a.load();
            a.store(count + 1);
            if b.swap(count + 1) != count {
                let message =
                    format!("P{me}'s section finds `a` and `b` unequal: it overlaps another");
                model::fail(Violation::new(Verdict::MutualExclusion, message).explain(
                    "Every section adds one to both. A transaction is safe from the lock's holder \
                     only if it reads the lock, inside the transaction and before the data.",
                ));
            }
            result.set(if tells_if_elided { is_elided.into() } else { count.into() });
        });
        result.get()
    };
    let build = |_: &Sections| {
        (ElidedLock::new(), std::array::from_fn(|_| [Word::new("a", 0), Word::new("b", 0)]))
    };
    Trial::new(|_| Sections::default(), build, perform).setup(move |scenario, _| {
        let remedy = "The hardware watches only `htm::Word`. Build the elided lock from that.";
        let scenario = scenario.device(Transactions::default()).rule(|_| Some(remedy.into()));
        if tells_if_elided { scenario.misbehaviours(0) } else { scenario }
    })
}
