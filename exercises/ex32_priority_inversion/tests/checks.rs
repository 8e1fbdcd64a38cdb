mod referee;
mod simulation;
mod timeline;

use checks::contract::prelude::*;
use checks::{Failure, model};
use ex32_priority_inversion::{CeilingLocks, InheritanceLocks};
use referee::{Protocol, Referee};
use simulation::Call::{self, Lock, Unlock, Work};
use simulation::{Locks, Nesting, Tasks};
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

const TASKS: [(&str, u8); 3] = [("weather", 1), ("radio", 2), ("bus", 3)];
const JOBS: [&[Call]; 3] = [
    &[Work, Lock(0), Work, Work, Work, Unlock(0), Work],
    &[Work; 8],
    &[Work, Lock(0), Work, Unlock(0)],
];
const BUS: usize = 2;
const DEADLINE: u32 = 8;
const LATEST_ARRIVAL: u32 = 12;
/// Arrivals at which a plain mutex fails.
const UNLUCKY: [u32; 3] = [0, 3, 2];

/// Lets in the tasks whose time has come, and idles while there is none.
fn admit(referee: &mut Referee, times: [u32; 3], is_new_tick: bool) {
    let due = |now| (0..times.len()).filter(|&task| times[task] == now).collect();
    if is_new_tick {
        referee.present |= due(referee.now());
    }
    while referee.present.is_empty() && times.iter().any(|&time| time > referee.now()) {
        referee.tick(None);
        referee.present |= due(referee.now());
    }
}

/// Flies Pathfinder and shows the timeline. With a plain mutex, `bus` must be late.
fn fly<L: Sync>(
    cx: &mut Context,
    locks: &'static Locks<L>,
    title: &'static str,
    times: [u32; 3],
) -> Outcome {
    let (protocol, nesting) = (locks.protocol, Nesting::OneLock);
    let tasks =
        move || Tasks { protocol, nesting, bases: TASKS.to_vec(), count: 1, locks: vec![(0, 3)] };
    let part = move |shared: &L, me: usize| {
        model::ghost(move |referee: &mut Referee| admit(referee, times, true));
        model::step_when("", move |referee: &Referee| referee.present.contains(me), |_| ());
        for (index, &call) in JOBS[me].iter().enumerate() {
            model::checkpoint(index);
            model::pause("");
            locks.perform(shared, &tasks(), call);
            model::ghost(move |referee: &mut Referee| admit(referee, times, call == Work));
        }
        simulation::finish(me);
        simulation::judge(move |referee| {
            let took = referee.now() - times[me];
            let message =
                format!("bus meets its deadline: it takes {took} of its {DEADLINE} ticks");
            let why = "Make bus wait for the lock, and keep its holder from running.";
            let is_too_early = me == BUS && protocol == Protocol::None && took <= DEADLINE;
            is_too_early
                .then(|| referee.violation(Verdict::WrongResult, message, why))
                .map_or(Ok(()), Err)
        });
        model::ghost(move |referee: &mut Referee| admit(referee, times, false));
        let picture = |referee: &mut Referee| referee.present.is_empty().then(|| referee.picture());
        if let Some(picture) = model::ghost(picture) {
            model::outcome(format!("Pathfinder {title}:\n\n{picture}"));
        }
    };
    let empty = tasks().equip(model::Scenario::new("Pathfinder", move || (locks.new)(&tasks())));
    let scenario =
        (0..TASKS.len()).fold(empty, |all, me| all.thread(TASKS[me].0, move |l| part(l, me)));
    let timeline = cx.explore(scenario.fresh_reads())?.outcomes.pop_first();
    timeline.into_iter().for_each(|timeline| cx.note(timeline));
    Ok(())
}

fn pathfinder(cx: &mut Context) -> Outcome {
    let times = ex32_priority_inversion::pathfinder();
    if let Some(late) = times.iter().find(|&&time| time > LATEST_ARRIVAL) {
        let message = format!("a task arrives at tick {late}. Choose from 0 to {LATEST_ARRIVAL}.");
        return Err(Failure::new(Verdict::WrongResult, message));
    }
    fly(cx, PLAIN, "with a plain mutex, where bus misses its deadline", times)
}

fn one_lock<L: Sync>(cx: &mut Context, locks: &'static Locks<L>, title: &'static str) -> Outcome {
    fly(cx, locks, title, UNLUCKY)?;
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
