mod referee;
mod simulation;
mod timeline;

use checks::model;
use checks::{Context, Failure, Outcome, Verdict};
use ex32_priority_inversion::{CeilingLocks, InheritanceLocks};
use referee::{LOCKS, Protocol, Referee, Task, ceiling};
use simulation::Arrivals::{self, Any, At, InOrder};
use simulation::Simulation;
use std::process::ExitCode;
use workbook::sync::Semaphore;

const PLAIN: Simulation<Semaphore> = Simulation {
    protocol: Protocol::None,
    new: |_| Semaphore::new(1),
    lock: |mutex, _| mutex.wait(),
    unlock: |mutex, _| mutex.signal(),
};

const INHERITANCE: Simulation<InheritanceLocks> = Simulation {
    protocol: Protocol::Inheritance,
    new: |_| InheritanceLocks::new(LOCKS),
    lock: |locks, lock| locks.lock(lock),
    unlock: |locks, lock| locks.unlock(lock),
};

const CEILING: Simulation<CeilingLocks> = Simulation {
    protocol: Protocol::Ceiling,
    new: |tasks| CeilingLocks::new(&Vec::from_iter((0..LOCKS).map(|lock| ceiling(tasks, lock)))),
    lock: |locks, lock| locks.lock(lock),
    unlock: |locks, lock| locks.unlock(lock),
};

const PATHFINDER: &[Task] =
    &[("weather", 1, ".A...a."), ("radio", 2, "........"), ("bus", 3, ".A.a")];
const BUS: usize = 2;
const DEADLINE: u32 = 8;
const LATEST_ARRIVAL: u32 = 12;

/// Flies Pathfinder and shows the timeline. `verdict` is given the ticks that `bus` took.
fn fly<L: Sync + 'static>(
    cx: &mut Context,
    locks: &Simulation<L>,
    title: &'static str,
    times: [u32; 3],
    verdict: fn(u32),
) -> Outcome {
    let at_end = move |task| {
        let (now, picture, is_last) = model::ghost(|referee: &mut Referee| {
            (referee.now(), referee.picture(), referee.finished.len() == PATHFINDER.len())
        });
        if task == BUS {
            verdict(now - times[BUS]);
        }
        if is_last {
            model::outcome(format!("Pathfinder {title}:\n\n{picture}"));
        }
    };
    let scenario = locks.scenario("Pathfinder", PATHFINDER, At(times), at_end);
    if let Some(timeline) = cx.explore(scenario.samples(1))?.outcomes.pop_first() {
        cx.note(timeline);
    }
    Ok(())
}

fn pathfinder(cx: &mut Context) -> Outcome {
    let times = ex32_priority_inversion::pathfinder();
    if let Some(late) = times.iter().find(|&&time| time > LATEST_ARRIVAL) {
        let message = format!("a task arrives at tick {late}. Choose from 0 to {LATEST_ARRIVAL}.");
        return Err(Failure::new(Verdict::WrongResult, message));
    }
    fly(cx, &PLAIN, "with a plain mutex, where bus misses its deadline", times, |took| {
        if took <= DEADLINE {
            model::fail(model::ghost(move |referee: &mut Referee| {
                let message =
                    format!("bus meets its deadline: it takes {took} of its {DEADLINE} ticks");
                let why = "Make bus wait for the lock, and keep its holder from running.";
                referee.violation(Verdict::WrongResult, message, why)
            }));
        }
    })
}

type Case = (&'static str, Arrivals, &'static [Task]);

fn explore<L: Sync + 'static>(cx: &mut Context, locks: &Simulation<L>, cases: &[Case]) -> Outcome {
    for (index, &(name, arrivals, tasks)) in cases.iter().enumerate() {
        let scenario = locks.scenario(name, tasks, arrivals, |_| ());
        cx.explore(scenario.misbehaviours(u8::from(index == 0)).budget(60_000).samples(6))?;
    }
    Ok(())
}

const ONE_LOCK: &[Case] = &[
    ("3 tasks", Any, &[("Low", 1, "A..a."), ("Medium", 2, ".."), ("High", 3, ".A.a")]),
    ("an urgent bystander", Any, &[("Low", 1, "A..a."), ("High", 2, "A.a"), ("Top", 3, "..")]),
    ("a second visit", Any, &[("Low", 1, "A.a.A.a."), ("Medium", 2, "."), ("High", 3, "A.aA.a")]),
    (
        "2 waiters",
        InOrder,
        &[("Low", 1, "A...a."), ("Second", 2, "A.a."), ("High", 4, "A.a"), ("Medium", 3, "..")],
    ),
    (
        "3 waiters",
        InOrder,
        &[("Low", 1, "A...a"), ("Second", 2, "A.a"), ("Third", 3, "A.a"), ("High", 4, "A.a")],
    ),
];

const SEVERAL_LOCKS: &[Case] = &[
    ("nested locks", Any, &[("Low", 1, "A.B.b.a."), ("Medium", 2, ".."), ("High", 3, "A.a")]),
    (
        "the inner lock is wanted",
        Any,
        &[("Low", 1, "A.B.b.a."), ("Medium", 2, ".."), ("High", 3, "B.b")],
    ),
    (
        "the first lock is released first",
        Any,
        &[("Low", 1, "A.B.a.b."), ("Medium", 2, ".."), ("High", 3, "A.a")],
    ),
    (
        "the second lock is wanted",
        Any,
        &[("Low", 1, "A.B.a.b."), ("Medium", 2, ".."), ("High", 3, "B.b")],
    ),
    (
        "both locks are wanted",
        InOrder,
        &[
            ("Low", 1, "AB....a.b."),
            ("Second", 3, "B.b"),
            ("High", 5, "A.a"),
            ("Upper", 4, "."),
            ("Medium", 2, "."),
        ],
    ),
    (
        "3 locks are wanted",
        InOrder,
        &[
            ("Low", 1, "BCA....c.a.b."),
            ("Second", 2, "B.b"),
            ("Third", 4, "A.a"),
            ("High", 5, "C.c"),
            ("Medium", 3, "."),
        ],
    ),
    (
        "3 nested locks, the outer one wanted",
        Any,
        &[("Low", 1, "ABC.c.b.a."), ("Medium", 2, "."), ("High", 3, "A.a")],
    ),
    (
        "3 nested locks, the middle one wanted",
        Any,
        &[("Low", 1, "ABC.c.a.b."), ("Medium", 2, "."), ("High", 3, "B.b")],
    ),
];

const CHAINS: &[Case] = &[
    (
        "a chain of 2 locks",
        InOrder,
        &[("Low", 1, "A...a."), ("Link", 2, "B.A.a.b."), ("High", 4, "B.b"), ("Medium", 3, "..")],
    ),
    (
        "a chain and a rival",
        InOrder,
        &[("Low", 1, "A...a"), ("Link", 2, "BA.a.b"), ("Rival", 3, "A.a."), ("High", 4, "B.b")],
    ),
    (
        "a lock that is inherited with its waiters",
        InOrder,
        &[
            ("Low", 1, "A...a"),
            ("Link", 2, "BA.b.a."),
            ("Rival", 4, "A.a"),
            ("High", 5, "B.b"),
            ("Medium", 3, "."),
        ],
    ),
    (
        "a chain of 3 locks",
        InOrder,
        &[
            ("Low", 1, "A....a"),
            ("Link", 2, "CA.ac"),
            ("Next", 3, "BC.cb"),
            ("High", 5, "B.b"),
            ("Medium", 4, ".."),
        ],
    ),
    (
        "a chain against the order of the tasks' numbers",
        Any,
        &[("Low", 1, "C...c"), ("High", 4, "A.a"), ("Medium", 3, "."), ("Link", 2, "AC.ca")],
    ),
];

/// Tasks that would deadlock under inheritance.
const OPPOSITE_ORDERS: &[Case] =
    &[("opposite orders", Any, &[("Low", 1, "A.B.ba."), ("High", 2, "B.A.ab"), ("Top", 3, ".")])];

/// Arrivals at which a plain mutex fails.
const UNLUCKY: [u32; 3] = [0, 3, 2];

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("pathfinder", pathfinder),
            ("inheritance", |cx| {
                fly(cx, &INHERITANCE, "with priority inheritance", UNLUCKY, drop)?;
                explore(cx, &INHERITANCE, ONE_LOCK)
            }),
            ("inheritance_several_locks", |cx| explore(cx, &INHERITANCE, SEVERAL_LOCKS)),
            ("inheritance_chains", |cx| explore(cx, &INHERITANCE, CHAINS)),
            ("ceiling", |cx| {
                fly(cx, &CEILING, "with a priority ceiling", UNLUCKY, drop)?;
                explore(cx, &CEILING, ONE_LOCK)
            }),
            ("ceiling_several_locks", |cx| {
                explore(cx, &CEILING, &[SEVERAL_LOCKS, OPPOSITE_ORDERS].concat())
            }),
        ],
    )
}
