//! What the mutex does when it is used as intended.

use checks::hardware::{self, On, Worker};
use checks::locks::{Section, size_name};
use checks::model::{self, OnStuck, Scenario, Violation};
use checks::{Context, Failure, GuardedData, Outcome, Verdict};
use ex18_guard::Mutex;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

const SIZES: [(&[usize], u64); 5] =
    [(&[1, 1], 50_000), (&[2], 50_000), (&[2, 1], 50_000), (&[1, 1, 1], 30_000), (&[2; 5], 0)];

/// Explores threads that each go through the mutex for their rounds.
fn each_size(cx: &mut Context, on_stuck: OnStuck) -> Outcome {
    for (rounds, budget) in SIZES {
        let visit = move |mutex: &Mutex<GuardedData>, me: usize| {
            for _ in model::rounds(rounds[me]) {
                let guard = mutex.lock();
                Section::enter();
                guard.write();
                Section::leave();
            }
        };
        let scenario = Scenario::new(size_name(rounds), || Mutex::new(GuardedData::default()));
        let scenario = scenario.device(Section::default()).threads("P", rounds.len(), visit);
        cx.explore(scenario.on_stuck(on_stuck).budget(budget).samples(40))?;
    }
    Ok(())
}

pub fn mutual_exclusion(cx: &mut Context) -> Outcome {
    // A mutex that lets nobody in, or whose guard is no way to the data, earns nothing.
    let alone =
        Scenario::new("1 thread reads and writes", || Mutex::new(5)).thread("P0", |mutex| {
            let mut guard = mutex.lock();
            *guard += 1;
            expect_six(*guard);
        });
    cx.explore(alone.samples(1))?;
    each_size(cx, OnStuck::Ignore)
}

fn expect_six(found: u32) {
    if found != 6 {
        let message = format!("the data was 5, a guard added 1, and now it is {found}");
        model::fail(Violation::new(Verdict::WrongResult, message));
    }
}

pub fn unlocks_on_drop(cx: &mut Context) -> Outcome {
    each_size(cx, OnStuck::Fail)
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
    cx.explore(scenario.samples(1)).map(drop)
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
