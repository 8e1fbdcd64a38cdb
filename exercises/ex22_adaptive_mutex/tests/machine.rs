//! The mutex as a lock, on machines that make its waiters spin, sleep, or do both.

use crate::MUTEX;
use checks::locks::{MOST_THREADS, Protected, size_name};
use checks::model::kernel::Cpus;
use checks::model::{self, OnStuck, ThreadSet};
use checks::{Context, Outcome};
use ex22_adaptive_mutex::AdaptiveMutex;

#[derive(Clone, Copy)]
enum Machine {
    /// Waiters always spin.
    ManyCpus,
    /// Waiters always sleep.
    OneCpu,
    /// Waiters do both: each holder is off its CPU for a while.
    Blocking,
}

/// The machine, how many rounds each thread runs, and the steps that a search may take.
const SIZES: &[(Machine, &[usize], u64)] = &[
    (Machine::ManyCpus, &[1, 1], 40_000),
    (Machine::OneCpu, &[2, 1], 40_000),
    (Machine::Blocking, &[2, 1], 40_000),
    (Machine::ManyCpus, &[1, 1, 1], 5_000),
    (Machine::OneCpu, &[1, 1, 1], 15_000),
    (Machine::Blocking, &[1, 1, 1], 25_000),
    (Machine::Blocking, &[2, 1, 1], 20_000),
    (Machine::Blocking, &[2; 4], 0),
    (Machine::Blocking, &[2; MOST_THREADS], 0),
    (Machine::Blocking, &[1, 0, 0, 0, 0, 0, 0, 1], 10_000),
    (Machine::Blocking, &[0, 0, 0, 0, 0, 0, 1, 1], 10_000),
];

/// A machine on which every thread has a CPU.
pub fn many_cpus() -> Cpus {
    Cpus::AllBut(ThreadSet::default())
}

/// Takes `thread` off its CPU, or puts it back.
pub fn set_running(thread: usize, is_running: bool) {
    let label = if is_running { "is back on a CPU" } else { "blocks, and leaves its CPU" };
    model::step(label, move |cpus: &mut Cpus| match cpus {
        Cpus::AllBut(off) if is_running => off.remove(thread),
        Cpus::AllBut(off) => off.insert(thread),
        Cpus::One => {}
    });
}

pub fn mutual_exclusion(cx: &mut Context) -> Outcome {
    // A lock that lets nobody in must not earn these points.
    each_size(cx, &SIZES[..1], OnStuck::FailIfAlways)?;
    each_size(cx, &SIZES[1..], OnStuck::Ignore)
}

pub fn no_lost_wakeup(cx: &mut Context) -> Outcome {
    each_size(cx, SIZES, OnStuck::Fail)
}

fn each_size(cx: &mut Context, sizes: &[(Machine, &[usize], u64)], on_stuck: OnStuck) -> Outcome {
    for &(machine, rounds, budget) in sizes {
        let round = move |shared: &Protected<AdaptiveMutex>, me| {
            MUTEX.visit(shared, me, || {
                if on_stuck != OnStuck::Fail {
                    shared.data.write();
                }
                if let Machine::Blocking = machine {
                    set_running(me, false);
                    set_running(me, true);
                }
            });
        };
        let (cpus, name) = match machine {
            Machine::ManyCpus => (many_cpus(), "a CPU each"),
            Machine::OneCpu => (Cpus::One, "one CPU"),
            Machine::Blocking => (many_cpus(), "holders that block"),
        };
        let scenario =
            MUTEX.scenario(rounds, round).named(format!("{}, {name}", size_name(rounds)));
        // Exclusion breaks in short runs. A wake-up takes more threads and switches to get lost.
        let budget =
            if on_stuck == OnStuck::Fail || rounds.len() == 2 { budget } else { budget / 3 };
        let samples = 120 / rounds.iter().sum::<usize>().max(4);
        cx.explore(scenario.device(cpus).on_stuck(on_stuck).budget(budget).samples(samples))?;
    }
    Ok(())
}
