use checks::contract::prelude::*;
use checks::locks::{Exclusion, Lock, LockCall, MOST_THREADS};
use checks::{Failure, counters};
use ex10_cas::{CasLock, Counter};

const LOCK: Lock<CasLock> = Lock {
    threads: MOST_THREADS,
    new: |_| CasLock::new(),
    lock: |l, _| l.lock(),
    unlock: |l, _| l.unlock(),
};

const COUNTER: counters::Counter<Counter> =
    counters::Counter { new: Counter::new, increment: |c| c.increment(), get: |c| c.get() };

fn try_lock(cx: &mut Context) -> Outcome {
    let perform = |lock: &CasLock, call, _| match call {
        LockCall::TryLock => Value::from(lock.try_lock()),
        LockCall::Lock => Value::after(|| lock.lock()),
        LockCall::Unlock => Value::after(|| lock.unlock()),
    };
    let terms = |draw: &mut Draw| Exclusion::new(draw.threads()).with_try_lock();
    Trial::new(terms, |_| CasLock::new(), perform).check(cx, &[Progress, Visibility])
}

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
            ("progress", |cx| LOCK.exclusion_and_progress(cx)),
            ("try_lock", try_lock),
            ("no_lost_update", |cx| COUNTER.no_lost_update(cx)),
            ("lock_free", |cx| COUNTER.lock_free(cx)),
            ("loom", loom),
        ],
    )
}
