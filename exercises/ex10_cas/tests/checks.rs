use checks::counters;
use checks::locks::{Lock, MOST_THREADS, Section};
use checks::model::{self, Violation};
use checks::{Context, Failure, MANY_MISBEHAVIOURS, Outcome, Verdict};
use ex10_cas::{CasLock, Counter};
use std::process::ExitCode;

const LOCK: Lock<CasLock> = Lock {
    threads: MOST_THREADS,
    new: |_| CasLock::new(),
    lock: |l, _| l.lock(),
    unlock: |l, _| l.unlock(),
};

const COUNTER: counters::Counter<Counter> =
    counters::Counter { new: Counter::new, increment: |c| c.increment(), get: |c| c.get() };

fn try_lock(cx: &mut Context) -> Outcome {
    let alone = LOCK.scenario(&[2], |shared, _| {
        if !shared.lock.try_lock() {
            let message = "`try_lock` gives false, though the lock is free";
            model::fail(Violation::new(Verdict::WrongResult, message));
        }
        shared.lock.unlock();
    });
    cx.explore(alone.misbehaviours(MANY_MISBEHAVIOURS))?;

    // The lock is never released here, so a `try_lock` that waits for it waits for ever.
    let contest = LOCK.scenario(&[1, 1], |shared, _| {
        if shared.lock.try_lock() {
            Section::enter();
            model::ghost(|winner: &mut Winner| winner.exists = true);
        }
    });
    cx.explore(contest.device(Winner::default()).finally(|_| {
        if !model::ghost(|winner: &mut Winner| winner.exists) {
            let message = "two threads try a free lock, and `try_lock` gives false to both";
            model::fail(Violation::new(Verdict::WrongResult, message));
        }
    }))?;

    // P0 calls `lock`, and the others `try_lock`.
    let mixed = LOCK.scenario(&[1, 2, 1], |shared, me| {
        if me == 0 {
            shared.lock.lock();
        } else if !shared.lock.try_lock() {
            return;
        }
        Section::enter();
        shared.data.write();
        Section::leave();
        shared.lock.unlock();
    });
    cx.explore(mixed.budget(60_000)).map(drop)
}

#[derive(Clone, Default, Hash)]
struct Winner {
    exists: bool,
}

impl model::Device for Winner {}

fn loom(cx: &mut Context) -> Outcome {
    loom_runner::Test::new("2 threads × 1 round", || Counter::new(0))
        .threads("P", 2, |counter, _| counter.increment())
        .finally(|counter, before: &[u64]| match (before, counter.get()) {
            ([0, 1] | [1, 0], 2) => Ok(()),
            (_, count) => Err(Failure::new(
                Verdict::WrongResult,
                format!("two increments from 0 give {before:?}, and leave the count at {count}"),
            )),
        })
        .check(cx)
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("mutual_exclusion", |cx| LOCK.mutual_exclusion(cx)),
            ("progress", |cx| LOCK.progress(cx)),
            ("try_lock", try_lock),
            ("no_lost_update", |cx| COUNTER.no_lost_update(cx)),
            ("lock_free", |cx| COUNTER.lock_free(cx)),
            ("loom", loom),
        ],
    )
}
