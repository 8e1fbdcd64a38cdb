use checks::Failure;
use checks::contract::prelude::*;
use checks::priorities::Call::{Lock, Unlock, Work};
use checks::priorities::{Locks, Mission, Nesting, Protocol, Task};
use ex32_priority_inversion::{CeilingLocks, InheritanceLocks};
use workbook::sync::Semaphore;

const PLAIN: &Locks<Semaphore> = &Locks {
    protocol: Protocol::None,
    new: |_| Semaphore::new(1),
    lock: |mutex, _| mutex.wait(),
    unlock: |mutex, _| mutex.signal(),
};

const INHERITANCE: &Locks<InheritanceLocks> = &Locks {
    protocol: Protocol::Inheritance,
    new: |tasks| InheritanceLocks::new(tasks.count),
    lock: |locks, lock| locks.lock(lock),
    unlock: |locks, lock| locks.unlock(lock),
};

const CEILING: &Locks<CeilingLocks> = &Locks {
    protocol: Protocol::Ceiling,
    new: |tasks| {
        let mut ceilings = vec![1; tasks.count];
        tasks.locks.iter().for_each(|&(lock, ceiling)| ceilings[lock] = ceiling);
        CeilingLocks::new(&ceilings)
    },
    lock: |locks, lock| locks.lock(lock),
    unlock: |locks, lock| locks.unlock(lock),
};

const PATHFINDER: Mission = Mission {
    name: "Pathfinder",
    tasks: [
        Task {
            name: "weather",
            priority: 1,
            job: &[Work, Lock(0), Work, Work, Work, Unlock(0), Work],
            deadline: None,
        },
        Task { name: "radio", priority: 2, job: &[Work; 8], deadline: None },
        Task {
            name: "bus",
            priority: 3,
            job: &[Work, Lock(0), Work, Unlock(0)],
            deadline: Some(8),
        },
    ],
};
const LATEST_ARRIVAL: u32 = 12;
/// Arrivals at which a plain mutex fails.
const UNLUCKY: [u32; 3] = [0, 3, 2];

fn pathfinder(cx: &mut Context) -> Outcome {
    let times = ex32_priority_inversion::pathfinder();
    if let Some(late) = times.iter().find(|&&time| time > LATEST_ARRIVAL) {
        let message = format!("a task arrives at tick {late}. Choose from 0 to {LATEST_ARRIVAL}.");
        return Err(Failure::new(Verdict::WrongResult, message));
    }
    PATHFINDER.fly(cx, PLAIN, "with a plain mutex, where bus misses its deadline", times)
}

fn one_lock<L: Sync>(cx: &mut Context, locks: &'static Locks<L>, title: &'static str) -> Outcome {
    PATHFINDER.fly(cx, locks, title, UNLUCKY)?;
    locks.trial(Nesting::OneLock).check(cx, &[Progress])
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("pathfinder", pathfinder),
            ("inheritance", |cx| one_lock(cx, INHERITANCE, "with priority inheritance")),
            ("inheritance_several_locks", |cx| {
                INHERITANCE.trial(Nesting::Lowest).check(cx, &[Progress])
            }),
            ("inheritance_chains", |cx| INHERITANCE.trial(Nesting::Any).check(cx, &[Progress])),
            ("ceiling", |cx| one_lock(cx, CEILING, "with a priority ceiling")),
            ("ceiling_several_locks", |cx| CEILING.trial(Nesting::Any).check(cx, &[Progress])),
        ],
    )
}
