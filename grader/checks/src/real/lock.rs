//! The hardware run that all locks share.

use super::{On, STATICS, Waiting, Worker};
use crate::harness::context::{Context, Outcome};
use crate::harness::grader_error;
use report::{Failure, Verdict};
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::Duration;

/// Enough to overflow a small counter, even where contended rounds crawl.
const ROUNDS_ALONE: u64 = 1000;
const ROUNDS_CONTENDED: u64 = 10_000;
/// The entries just before a count in 16 bits wraps round, with a sign and without.
const BRINKS: [u64; 2] = [(1 << 15) - 1, (1 << 16) - 1];
/// The time for coming to one. Only a lock that sleeps when it is free needs a tenth of it.
const TIME_TO_BRINK: Duration = Duration::from_secs(1);
/// The CPU time that a waiter is given to get into a lock that is held.
const TRY: Duration = Duration::from_millis(2);
/// The CPU time after which a spin no longer counts as a short one before sleeping.
const LONGEST_SPIN: Duration = Duration::from_millis(400);

/// Runs a lock on `workers` threads or processes. `lock` and `unlock` get the worker's number.
///
/// First one worker holds the lock while another tries it, and threads do that again where a count
/// of entries would wrap round. Then each uses it alone, and then all use it to guard a counter.
pub fn lock<L: Sync>(
    cx: &mut Context,
    on: On,
    workers: usize,
    build: impl FnOnce() -> L,
    lock: fn(&L, usize),
    unlock: fn(&L, usize),
) -> Outcome {
    Trial { on, workers, lock, unlock, must_sleep: false }.run(cx, build)
}

/// Like [`lock`], and fails a lock whose waiter keeps running instead of sleeping in the kernel.
pub fn sleeping_lock<L: Sync>(
    cx: &mut Context,
    on: On,
    workers: usize,
    build: impl FnOnce() -> L,
    lock: fn(&L, usize),
    unlock: fn(&L, usize),
) -> Outcome {
    Trial { on, workers, lock, unlock, must_sleep: true }.run(cx, build)
}

struct Trial<L> {
    on: On,
    workers: usize,
    lock: fn(&L, usize),
    unlock: fn(&L, usize),
    must_sleep: bool,
}

/// How far one worker has got in trying the lock while another holds it.
#[derive(Default)]
struct Duel {
    is_held: AtomicBool,
    is_trying: AtomicBool,
    has_entered: AtomicBool,
}

#[derive(Default)]
struct Evidence {
    duels: [Duel; 1 + BRINKS.len()],
    /// The guarded data. Its accesses are Relaxed, so only the lock orders them.
    counter: AtomicU64,
    entries: AtomicU64,
}

impl<L: Sync> Trial<L> {
    fn run(&self, cx: &mut Context, build: impl FnOnce() -> L) -> Outcome {
        let work = |(lock, evidence): &(L, Evidence), worker: &Worker| {
            let brinks = if self.on == On::Threads { &BRINKS[..] } else { &[] };
            for (&entries, duel) in [0].iter().chain(brinks).zip(&evidence.duels) {
                match worker.me() {
                    0 if self.workers > 1 => {
                        self.age(lock, evidence, worker, entries)?;
                        self.hold(lock, duel, worker)?;
                    }
                    1 => self.intrude(lock, duel, worker),
                    _ => {}
                }
                worker.meet();
            }
            for turn in 0..self.workers {
                worker.meet();
                if turn == worker.me() {
                    self.count(lock, evidence, worker.me(), worker.rounds(ROUNDS_ALONE))?;
                }
            }
            worker.meet();
            self.count(lock, evidence, worker.me(), worker.rounds(ROUNDS_CONTENDED))
        };
        let finish = |(_, evidence): &(L, Evidence)| {
            let is_exact = evidence.counter.load(Relaxed) == evidence.entries.load(Relaxed);
            if is_exact { Ok(()) } else { Err(self.overlap()) }
        };
        super::run(cx, self.on, self.workers, || (build(), Evidence::default()), work, finish)
    }

    /// Uses the lock alone until there have been `entries` in all.
    fn age(&self, lock: &L, evidence: &Evidence, worker: &Worker, entries: u64) -> Outcome {
        let fought = evidence.duels.iter().filter(|duel| duel.has_entered.load(SeqCst)).count();
        let missing = entries - evidence.entries.load(Relaxed) - 2 * fought as u64;
        self.count(lock, evidence, worker.me(), worker.rounds_within(missing, TIME_TO_BRINK))
    }

    fn hold(&self, lock: &L, duel: &Duel, worker: &Worker) -> Outcome {
        (self.lock)(lock, 0);
        duel.is_held.store(true, SeqCst);
        worker.wait_until(|| duel.is_trying.load(SeqCst));
        let cpu = if self.must_sleep { LONGEST_SPIN } else { TRY };
        let one = self.on.one();
        match worker.watch(1, cpu, || duel.has_entered.load(SeqCst)) {
            Waiting::Over => {
                let message = format!("a real {one} got the lock while another held it");
                let failure = Failure::new(Verdict::MutualExclusion, message);
                return Err(match self.on {
                    On::Processes => failure.explain(STATICS),
                    On::Threads => failure
                        .explain("It may need many rounds: look for a value that wraps round."),
                });
            }
            Waiting::Spinning if self.must_sleep => {
                let message = format!("a real {one} keeps running while it waits for the lock");
                return Err(Failure::new(Verdict::BusyWaiting, message)
                    .explain("A short spin is fine, but after it the waiter must go to sleep."));
            }
            Waiting::Unknown if self.must_sleep => {
                return Err(grader_error(
                    "the machine is too busy to tell whether the waiter sleeps. Run it again.",
                ));
            }
            _ => {}
        }
        (self.unlock)(lock, 0);
        Ok(())
    }

    fn intrude(&self, lock: &L, duel: &Duel, worker: &Worker) {
        worker.wait_until(|| duel.is_held.load(SeqCst));
        duel.is_trying.store(true, SeqCst);
        (self.lock)(lock, 1);
        duel.has_entered.store(true, SeqCst);
        (self.unlock)(lock, 1);
    }

    fn count(&self, lock: &L, evidence: &Evidence, me: usize, rounds: impl Iterator) -> Outcome {
        let mut entries = 0;
        for _ in rounds {
            (self.lock)(lock, me);
            let before = evidence.counter.load(Relaxed);
            // Stay a moment, so that an intruder has something to overlap with.
            if (0..4).any(|_| evidence.counter.load(Relaxed) != before) {
                return Err(self.overlap());
            }
            evidence.counter.store(before + 1, Relaxed);
            (self.unlock)(lock, me);
            entries += 1;
        }
        evidence.entries.fetch_add(entries, Relaxed);
        Ok(())
    }

    fn overlap(&self) -> Box<Failure> {
        let message = format!("real {} were in the critical section together", self.on.many());
        let failure = Failure::new(Verdict::MutualExclusion, message).explain(
            "A counter that the lock guards changed under its holder. The hardware chose this \
             schedule, so it cannot be replayed. It may need many rounds: look for a value that \
             wraps round.",
        );
        if self.on == On::Processes { failure.explain(STATICS) } else { failure }
    }
}
