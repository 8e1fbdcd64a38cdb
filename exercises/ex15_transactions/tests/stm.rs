//! Runs transactions, logs what they read and wrote, and looks for a serial order that fits.

use checks::model::{self, Device, Scenario, Violation};
use checks::{Context, Outcome, Verdict};
use ex15_transactions::Stm;

const CELLS: usize = 4;

#[derive(Clone, Copy, Hash)]
enum Use {
    Read(usize),
    Write(usize),
}

use Use::{Read, Write};

/// What a transaction is to do.
type Plan = &'static [Use];

/// What a transaction did: each use of a cell, with the value.
#[derive(Clone, Default, Hash)]
struct Log {
    uses: Vec<(Use, u64)>,
    has_committed: bool,
}

impl Log {
    /// The memory after this transaction, if it could have run by itself on `before`.
    fn replay(&self, before: [u64; CELLS]) -> Option<[u64; CELLS]> {
        let mut memory = before;
        for &(access, value) in &self.uses {
            match access {
                Read(cell) if memory[cell] != value => return None,
                Read(_) => {}
                Write(cell) => memory[cell] = value,
            }
        }
        Some(if self.has_committed { memory } else { before })
    }
}

/// Each thread's finished transactions, in order.
#[derive(Clone, Default, Hash)]
struct Logs([Vec<Log>; 3]);

impl Device for Logs {}

/// Whether the threads' logs can be run one at a time from `memory`, with `last` at the end.
fn has_serial_order(threads: [&[Log]; 3], memory: [u64; CELLS], last: &Log) -> bool {
    if threads.iter().all(|logs| logs.is_empty()) {
        return last.replay(memory).is_some();
    }
    (0..threads.len()).any(|thread| {
        let Some((first, later)) = threads[thread].split_first() else { return false };
        let mut rest = threads;
        rest[thread] = later;
        first.replay(memory).is_some_and(|memory| has_serial_order(rest, memory, last))
    })
}

/// Runs `plan` once, with `at_the_end` before the commit. It writes `stamp` and up.
fn attempt(stm: &Stm, plan: Plan, stamp: u64, at_the_end: impl FnOnce()) -> Log {
    let mut log = Log::default();
    model::say("begins");
    let mut transaction = stm.begin();
    for (&access, new) in plan.iter().zip(stamp..) {
        model::milestone();
        let (call, result) = match access {
            Read(cell) => (format!("read({cell})"), transaction.read(cell).ok()),
            Write(cell) => {
                (format!("write({cell}, {new})"), transaction.write(cell, new).ok().map(|_| new))
            }
        };
        let Some(value) = result else {
            model::say(format!("{call} aborts"));
            return log;
        };
        model::say(if matches!(access, Read(_)) { format!("{call} gives {value}") } else { call });
        log.uses.push((access, value));
    }
    model::milestone();
    at_the_end();
    log.has_committed = transaction.commit().is_ok();
    model::say(if log.has_committed { "has committed" } else { "commit() aborts" });
    log
}

fn must_commit(log: &Log, verdict: Verdict, message: &str) {
    if !log.has_committed {
        model::fail(Violation::new(verdict, message));
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Judged {
    Committed,
    AbortedToo,
}

/// A thread for each list of plans, and at the end a transaction that reads what they used.
fn scenario(name: &str, threads: &'static [&[Plan]], judged: Judged) -> Scenario<Stm> {
    let body = move |stm: &Stm, me: usize| {
        for (index, plan) in threads[me].iter().enumerate() {
            let log = attempt(stm, plan, (100 * (me + 1) + 10 * index) as u64, || {});
            if threads.len() == 1 {
                must_commit(
                    &log,
                    Verdict::WrongResult,
                    "a transaction aborts with nobody else there",
                );
            }
            if log.has_committed || judged == Judged::AbortedToo {
                model::ghost(move |logs: &mut Logs| logs.0[me].push(log.clone()));
            }
            model::checkpoint(index);
        }
    };
    let audit = move |stm: &Stm| {
        let last = attempt(stm, &[Read(0), Read(1)], 0, || {});
        must_commit(
            &last,
            Verdict::WrongResult,
            "a transaction aborts after all others have ended",
        );
        let fits = move |logs: &mut Logs| {
            has_serial_order(logs.0.each_ref().map(Vec::as_slice), [0; CELLS], &last)
        };
        if !model::ghost(fits) {
            let message = match judged {
                Judged::Committed => {
                    "not serializable: in no order do the committed transactions read these values"
                }
                Judged::AbortedToo => {
                    "torn view: a transaction that aborts reads values that never stood together"
                }
            };
            model::fail(
                Violation::new(Verdict::WrongResult, message).explain("Every cell starts at 0."),
            );
        }
    };
    Scenario::new(name, || Stm::new(CELLS))
        .device(Logs::default())
        .threads("P", threads.len(), body)
        .finally(audit)
        // A weak compare-and-swap that fails is a fair reason to abort, but these must commit.
        .misbehaviours(0)
        .budget(50_000)
        .samples(30)
}

const UPDATE: Plan = &[Read(0), Write(0)];
const WRITE_BOTH: Plan = &[Write(0), Write(1)];
const READ_BOTH: Plan = &[Read(0), Read(1)];

pub fn serializable(cx: &mut Context) -> Outcome {
    let cases: &[(&str, &[&[Plan]])] = &[
        (
            "one thread",
            &[&[
                &[Write(0), Read(0), Write(0), Read(0), Read(1), Write(3)],
                UPDATE,
                &[Read(3)],
                &[],
            ]],
        ),
        ("two updates of one cell", &[&[UPDATE], &[UPDATE]]),
        ("each writes what the other reads", &[&[&[Read(0), Write(1)]], &[&[Read(1), Write(0)]]]),
        ("two writers in opposite orders", &[&[WRITE_BOTH], &[&[Write(1), Write(0)]]]),
        ("a writer and a reader", &[&[WRITE_BOTH], &[READ_BOTH]]),
        ("an update against two", &[&[&[Read(0), Write(1), Write(0)]], &[UPDATE, UPDATE]]),
        ("three threads", &[&[&[Read(0), Write(1)]], &[&[Read(1), Write(0)]], &[UPDATE]]),
        (
            "a conflict after two writes to one cell",
            &[&[&[Write(0), Write(0), Write(1)]], &[&[Write(1)]]],
        ),
        (
            "a stale read before two writes to one cell",
            &[&[&[Read(1), Write(0), Write(0), Read(1)]], &[&[Write(1)]]],
        ),
    ];
    cases.iter().try_for_each(|(name, threads)| {
        cx.explore(scenario(name, threads, Judged::Committed)).map(drop)
    })
}

pub fn no_torn_view(cx: &mut Context) -> Outcome {
    let cases: &[(&str, &[&[Plan]])] = &[
        ("one cell read twice", &[&[&[Write(0)]], &[&[Read(0), Read(0)]]]),
        ("a writer and a reader", &[&[WRITE_BOTH], &[READ_BOTH]]),
        ("a reader in the other order", &[&[WRITE_BOTH], &[&[Read(1), Read(0), Write(1)]]]),
        ("two commits and a reader", &[&[&[Write(0)], &[Write(1)]], &[READ_BOTH]]),
    ];
    cases.iter().try_for_each(|(name, threads)| {
        cx.explore(scenario(name, threads, Judged::AbortedToo)).map(drop)
    })
}

/// The transactions that are ready to commit.
#[derive(Clone, Default, Hash)]
struct Ready(usize);

impl Device for Ready {}

pub fn disjoint(cx: &mut Context) -> Outcome {
    const PLANS: [Plan; 2] = [&[Read(0), Write(0), Write(2)], &[Read(1), Read(3), Write(1)]];
    const ABORTS: &str = "a transaction aborts, though no other uses its cells";
    let scenario = |name: &str, at_the_end: fn()| {
        let body = move |stm: &Stm, me: usize| {
            must_commit(&attempt(stm, PLANS[me], 100, at_the_end), Verdict::NoOverlap, ABORTS);
        };
        let scenario = Scenario::new(name, || Stm::new(CELLS)).device(Ready::default());
        scenario.threads("P", 2, body).fresh_reads().budget(50_000).samples(30)
    };
    cx.explore(scenario("two disjoint transactions", || {}))?;
    let meet = || {
        model::ghost(|ready: &mut Ready| ready.0 += 1);
        model::step_when("goes on to commit", |ready: &Ready| ready.0 == 2, |_| {});
    };
    cx.explore(scenario("both open at once", meet)).map(drop).map_err(|mut failure| {
        if failure.verdict == Verdict::Deadlock {
            failure.verdict = Verdict::NoOverlap;
            failure.message = "a transaction waits for the end of one that uses other cells".into();
        }
        failure
    })
}
