//! A bakery's rounds are long and its numbers seldom recur, so these checks use fewer sizes than
//! those of other locks. The most goes to three threads, which is what a wrong doorway takes.

use checks::locks::{Fairness, Lock, MOST_THREADS, Protected};
use checks::model::{OnStuck, Scenario};
use checks::{Context, Outcome};
use ex07_bakery::Bakery;
use std::process::ExitCode;

const BAKERY: Lock<Bakery> = Lock {
    threads: MOST_THREADS,
    new: |threads| Bakery::new(threads),
    lock: |l, me| l.lock(me),
    unlock: |l, me| l.unlock(me),
};

/// Each thread's rounds, the steps that a search may take, and the runs to sample.
type Size<'a> = (&'a [usize], u64, usize);

fn each_size(
    cx: &mut Context,
    sizes: &[Size],
    scenario: impl Fn(&[usize]) -> Scenario<Protected<Bakery>>,
) -> Outcome {
    for &(rounds, budget, samples) in sizes {
        let scenario = scenario(rounds).budget(budget).samples(samples);
        cx.explore(if rounds == [1, 1] { scenario.unroll_loops() } else { scenario })?;
    }
    Ok(())
}

fn mutual_exclusion(cx: &mut Context) -> Outcome {
    let sizes: &[Size] = &[
        (&[1, 1], 100_000, 12),
        (&[2, 2], 100_000, 12),
        (&[1, 1, 1], 400_000, 60),
        (&[2, 2, 2], 0, 48),
        (&[1, 1, 1, 1], 0, 24),
        (&[8, 8], 0, 12),
        (&[1; MOST_THREADS], 0, 12),
    ];
    let scenario = |rounds: &[usize]| {
        // A lock that lets nobody in must not earn these points. Other waits are for `progress`.
        let on_stuck = if rounds == [1, 1] { OnStuck::FailIfAlways } else { OnStuck::Ignore };
        BAKERY.guarding(rounds).on_stuck(on_stuck)
    };
    each_size(cx, sizes, scenario)?;
    BAKERY.lopsided(cx, scenario)?;
    BAKERY.relays(cx, OnStuck::Ignore, None)
}

fn progress(cx: &mut Context) -> Outcome {
    let sizes: &[Size] = &[
        (&[2, 0], 10_000, 3),
        (&[0, 2], 10_000, 3),
        (&[1, 1], 100_000, 12),
        (&[2, 2], 100_000, 12),
        (&[2], 10_000, 3),
        (&[1, 0, 1], 10_000, 6),
        (&[0, 1, 1], 10_000, 6),
        (&[1, 1, 1], 30_000, 24),
        (&[9, 5], 0, 12),
        (&[1, 3, 0, 2, 1], 0, 12),
        (&[2, 0, 0, 1, 0, 0, 0, 3], 0, 6),
        (&[1; MOST_THREADS], 0, 6),
    ];
    let scenario =
        |rounds: &[usize]| BAKERY.scenario(rounds, |shared, me| BAKERY.visit(shared, me, || {}));
    each_size(cx, sizes, scenario)?;
    BAKERY.lopsided(cx, scenario)?;
    BAKERY.relays(cx, OnStuck::Fail, None)
}

fn first_come_first_served(cx: &mut Context) -> Outcome {
    const PROMISE: Fairness = Fairness::FirstComeFirstServed;
    let sizes: &[Size] = &[
        (&[1, 3], 40_000, 12),
        (&[3, 1], 40_000, 12),
        (&[1, 1, 1], 30_000, 24),
        (&[2, 2, 2], 0, 24),
        (&[2; 5], 0, 12),
        (&[1; MOST_THREADS], 0, 6),
    ];
    each_size(cx, sizes, |rounds| BAKERY.queue_scenario(rounds, PROMISE))?;
    BAKERY.ambushes(cx, |_| PROMISE)?;
    BAKERY.relays(cx, OnStuck::Ignore, Some(|_| PROMISE))
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("mutual_exclusion", mutual_exclusion),
            ("progress", progress),
            ("first_come_first_served", first_come_first_served),
        ],
    )
}
