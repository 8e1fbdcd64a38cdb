//! Seeded programs of monitors and semaphores, whose threads keep a local across their waits. The
//! search with all its reductions must find what a search with none does.

mod code;
mod plain;

use code::{Program, generate, scenario};
use model::{Extent, Merging, OnStuck, Verdict};

const SEEDS: u64 = 60;

fn merging(seed: u64) -> Merging {
    [Merging::Sleepers, Merging::Everywhere][seed as usize / 2 % 2]
}

fn verdict<S: Sync + 'static>(scenario: model::Scenario<S>, program: &Program) -> Option<Verdict> {
    let coverage = scenario.explore().map_err(|failure| failure.verdict);
    assert!(
        coverage.iter().all(|found| found.extent == Extent::Exhaustive),
        "{coverage:?} {program:?}"
    );
    coverage.err()
}

#[test]
fn the_reductions_keep_every_outcome_and_deadlock() {
    let mut deadlocks = 0;
    for seed in 0..SEEDS {
        let program = generate(seed, 3, 2, false);
        let all = plain::search(&program);
        let reduced = || scenario(&program).merging(merging(seed));
        let outcomes = crate::program::outcomes(reduced().on_stuck(OnStuck::Ignore));
        assert_eq!(outcomes, all.outcomes, "{seed}: {program:?}");
        let expected = all.has_deadlock.then_some(Verdict::Deadlock);
        assert_eq!(verdict(reduced(), &program), expected, "{seed}: {program:?}");
        deadlocks += u64::from(all.has_deadlock);
    }
    assert!((SEEDS / 10..SEEDS * 9 / 10).contains(&deadlocks), "{deadlocks} prove little");
}

#[test]
fn the_reductions_keep_every_fair_cycle() {
    let (mut starving, mut fair) = (0, 0);
    for seed in 0..SEEDS {
        let program = generate(seed, 3, 1, true);
        let all = plain::search(&program);
        let found = verdict(scenario(&program).merging(merging(seed)).judge_starvation(), &program);
        let is_right = match found {
            None => !all.has_deadlock && !all.has_starvation,
            Some(Verdict::Starvation) => all.has_starvation,
            Some(verdict) => verdict == Verdict::Deadlock && all.has_deadlock,
        };
        assert!(is_right, "{seed}: {found:?} {program:?}");
        starving += u64::from(found == Some(Verdict::Starvation));
        fair += u64::from(found.is_none());
    }
    assert!(starving.min(fair) >= SEEDS / 20, "{starving} and {fair} prove little");
}

#[test]
fn the_plain_search_agrees_with_every_schedule_of_the_real_threads() {
    for seed in 0..SEEDS / 2 {
        let program = generate(seed, 2, 1, false);
        let unpruned = scenario(&program).on_stuck(OnStuck::Ignore).unpruned();
        assert_eq!(
            crate::program::outcomes(unpruned),
            plain::search(&program).outcomes,
            "{program:?}"
        );
    }
}
