//! When a waiter spins, and when it sleeps.

use crate::MUTEX;
use crate::machine::{many_cpus, set_running};
use checks::model::kernel::Cpus;
use checks::model::{self, Device, Event, OnStuck, Scenario, ThreadSet, Violation};
use checks::{Context, Outcome, Verdict};
use ex22_adaptive_mutex::AdaptiveMutex;

/// Enough to look at the lock, mark it and sleep, in any style.
const MOST_OPERATIONS: u32 = 16;

/// Whether the owner has the lock, and the waiter may come.
#[derive(Clone, Default, Hash)]
struct IsHeld(bool);

impl Device for IsHeld {}

/// A thread that takes the lock and does `then`, and a second that asks for it once it is held.
fn owner_and_waiter(
    name: String,
    [owner, waiter]: [usize; 2],
    then: impl Fn() + 'static,
) -> Scenario<AdaptiveMutex> {
    Scenario::new(name, AdaptiveMutex::new)
        .device(IsHeld::default())
        .fresh_reads()
        .thread(format!("P{owner}"), move |mutex| {
            mutex.lock(owner);
            model::step("enters, and stays inside", |is_held: &mut IsHeld| is_held.0 = true);
            then();
        })
        .thread(format!("P{waiter}"), move |mutex| {
            model::step_when("calls lock", |is_held: &IsHeld| is_held.0, |_| {});
            mutex.lock(waiter);
        })
}

pub fn spins_while_owner_runs(cx: &mut Context) -> Outcome {
    for pair @ [owner, waiter] in [[0, 1], [1, 0], [7, 2], [4, 7]] {
        let name = format!("P{owner} holds the lock, and only P{waiter} is running too");
        let scenario = owner_and_waiter(name, pair, move || {
            if model::settle().is_empty() {
                model::fail(needless_sleep(owner, waiter));
            }
        });
        let others = (0..model::MAX_THREADS).filter(|thread| !pair.contains(thread));
        let scenario = scenario.device(Cpus::AllBut(others.collect())).on_stuck(OnStuck::Ignore);
        cx.explore(scenario.samples(4))?;
    }
    cx.explore(owner_comes_back().samples(4)).map(drop)
}

/// Keeps the waiter P1 from running, but for when P0 lets it.
#[derive(Clone, Hash)]
struct MayRun(bool);

impl Device for MayRun {
    fn may_run(&self, thread: usize, _ready: ThreadSet) -> bool {
        thread == 0 || self.0
    }
}

/// A waiter that has slept finds the same owner again, and this time it is running.
fn owner_comes_back() -> Scenario<AdaptiveMutex> {
    let let_waiter_run = || {
        model::ghost(|may_run: &mut MayRun| may_run.0 = true);
        let spinners = model::settle();
        model::ghost(|may_run: &mut MayRun| may_run.0 = false);
        spinners
    };
    let owner = move |mutex: &AdaptiveMutex| {
        mutex.lock(0);
        set_running(0, false);
        let_waiter_run();
        set_running(0, true);
        mutex.unlock(0);
        model::milestone();
        mutex.lock(0);
        model::say("enters again, and stays inside");
        if let_waiter_run().is_empty() {
            model::fail(needless_sleep(0, 1));
        }
    };
    Scenario::new("P0 blocks, comes back, unlocks and locks again", AdaptiveMutex::new)
        .thread("P0", owner)
        .thread("P1", |mutex| mutex.lock(1))
        .device(many_cpus())
        .device(MayRun(false))
        .fresh_reads()
        .on_stuck(OnStuck::Ignore)
}

fn needless_sleep(owner: usize, waiter: usize) -> Violation {
    let message = format!("P{waiter} sleeps, though the owner P{owner} is on a CPU");
    Violation::new(Verdict::Cost, message).explain(
        "An owner that is running will soon unlock, so spinning is the cheaper way to wait.",
    )
}

pub fn sleeps_while_owner_is_off(cx: &mut Context) -> Outcome {
    for pair @ [owner, _] in [[0, 1], [7, 2]] {
        let name = format!("P{owner} holds the lock and leaves its CPU");
        let scenario = owner_and_waiter(name, pair, move || set_running(owner, false));
        cx.explore(scenario.device(many_cpus()).on_stuck(OnStuck::MustSleep).unroll_loops())?;
    }
    let changes_hands =
        Scenario::new("P0 unlocks and runs on, and the next owner blocks", AdaptiveMutex::new)
            .threads("P", 3, |mutex, me| {
                mutex.lock(me);
                model::say("enters");
                if me == 0 { mutex.unlock(me) } else { set_running(me, false) }
            });
    let changes_hands = changes_hands.device(many_cpus()).on_stuck(OnStuck::MustSleep);
    cx.explore(changes_hands.budget(20_000).samples(20))?;
    for rounds in [&[0, 0][..], &[0, 0, 0], &[1, 0]] {
        let scenario = MUTEX.held_scenario(rounds, |me| set_running(me, false));
        cx.explore(scenario.device(many_cpus()).budget(10_000).samples(20))?;
    }
    Ok(())
}

pub fn never_spins_on_one_cpu(cx: &mut Context) -> Outcome {
    let name = "one CPU, and P0 is preempted while it holds the lock".to_owned();
    let scenario = owner_and_waiter(name, [0, 1], || {}).device(Cpus::One).device(Operations(0));
    cx.explore(scenario.on_stuck(OnStuck::MustSleep).samples(4)).map(drop)
}

/// What the waiter P1 has done so far.
#[derive(Clone, Hash)]
struct Operations(u32);

impl Device for Operations {
    const OBSERVES: bool = true;

    fn observe(&mut self, thread: usize, event: &Event) -> Result<(), Violation> {
        self.0 += u32::from(thread == 1 && matches!(event, Event::Access(_)));
        if self.0 <= MOST_OPERATIONS {
            return Ok(());
        }
        let message = format!("P1 is still awake after {MOST_OPERATIONS} operations on one CPU");
        Err(Violation::new(Verdict::BusyWaiting, message).explain(
            "While P1 has the only CPU the owner cannot run, so every one of these tries must fail.",
        ))
    }
}
