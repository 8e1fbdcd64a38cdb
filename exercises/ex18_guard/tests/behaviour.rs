//! What the mutex does when it is used as intended.

use checks::contract::prelude::*;
use checks::hardware::{self, Worker};
use checks::locks::{Exclusion, LockCall};
use checks::{Failure, model, model::Scenario};
use ex18_guard::Mutex;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

fn trial() -> Trial<Exclusion> {
    let visit = |mutex: &Mutex<u8>, _: &Exclusion, _: &[LockCall], caller: &Caller<Exclusion>| {
        let mut guard = None;
        caller.call(LockCall::Lock, || guard = Some(mutex.lock()));
        caller.call(LockCall::Unlock, || drop(guard));
    };
    Trial::scripted(|draw| Exclusion::new(draw.threads()), |_| Mutex::new(0), visit)
        .acting_on_return()
}

pub fn mutual_exclusion(cx: &mut Context) -> Outcome {
    // A mutex that lets nobody in, or whose guard is no way to the data, earns nothing.
    let alone =
        Scenario::new("1 thread reads and writes", || Mutex::new(5)).thread("P0", |mutex| {
            let mut guard = mutex.lock();
            *guard += 1;
            expect_six(*guard);
        });
    cx.explore(alone)?;
    trial().check(cx, &[Visibility])
}

fn expect_six(found: u32) {
    if found != 6 {
        let message = format!("the data was 5, a guard added 1, and now it is {found}");
        model::fail(Violation::new(Verdict::WrongResult, message));
    }
}

pub fn unlocks_on_drop(cx: &mut Context) -> Outcome {
    trial().check(cx, &[Progress, Visibility])
}

/// Locks, adds 1, does `first`, and panics with the guard.
fn panic_inside(mutex: &Mutex<u32>, first: impl FnOnce()) {
    let _ = panic::catch_unwind(AssertUnwindSafe(|| {
        let mut guard = mutex.lock();
        *guard += 1;
        first();
        panic::resume_unwind(Box::new(()));
    }));
}

pub fn unlocks_on_panic(cx: &mut Context) -> Outcome {
    // The model cannot switch threads while one unwinds, so the panic comes before they start.
    let after_panic = || {
        let mutex = Mutex::new(5);
        panic_inside(&mutex, || {});
        mutex
    };
    let scenario = Scenario::new("the last holder panicked", after_panic).thread("P0", |mutex| {
        model::say("locks after a thread has panicked with the guard");
        expect_six(*mutex.lock());
    });
    cx.explore(scenario).map(drop)
}

/// A holder panics while another thread is waiting, which only real threads can show.
fn panic_with_a_waiter(cx: &mut Context) -> Outcome {
    let work = |mutex: &Mutex<u32>, worker: &Worker| {
        if worker.me() == 0 {
            panic_inside(mutex, || {
                worker.meet();
                worker.watch(1, Duration::from_millis(20), || false);
            });
        } else {
            worker.meet();
            drop(mutex.lock());
        }
        Ok(())
    };
    hardware::run(cx, On::Threads, 2, || Mutex::new(0), work, |_| Ok(())).map_err(|failure| {
        failure.explain("The holder panicked while the other thread was waiting.")
    })
}

pub fn real_threads(cx: &mut Context) -> Outcome {
    trial().check_long_past(cx, &[Progress])?;
    panic_with_a_waiter(cx)?;
    type Shared = (Mutex<u64>, AtomicU64);
    let count = |(counter, entries): &Shared, worker: &Worker| {
        let rounds = worker.rounds(10_000).map(|_| *counter.lock() += 1).count();
        entries.fetch_add(rounds as u64, Relaxed);
        Ok(())
    };
    let compare = |(counter, entries): &Shared| match (*counter.lock(), entries.load(Relaxed)) {
        (counted, entries) if counted == entries => Ok(()),
        _ => Err(Failure::new(Verdict::WrongResult, "additions made through a guard were lost")
            .explain("Real threads each added 1 to the data many times, and the sum is wrong.")),
    };
    hardware::run(cx, On::Threads, 3, || (Mutex::new(0), AtomicU64::new(0)), count, compare)
}
