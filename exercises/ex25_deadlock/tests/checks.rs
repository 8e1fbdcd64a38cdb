mod given;
mod ledger;

use checks::contract::prelude::*;
use checks::model::Scenario;
use checks::schedules::Puzzle;
use given::Pair;

fn find_the_deadlock(cx: &mut Context) -> Outcome {
    let scenario =
        Scenario::new("S and Q", Pair::new).thread("P0", Pair::p0).thread("P1", Pair::p1);
    let puzzle = Puzzle::new(scenario).given("tests/given.rs", include_str!("given.rs"));
    puzzle.shows(cx, Verdict::Deadlock, ex25_deadlock::deadlock_schedule)
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("find_the_deadlock", find_the_deadlock),
            ("money_is_conserved", |cx| ledger::trial().check(cx, &[Visibility])),
            ("no_deadlock", |cx| {
                ledger::trial().check(cx, &[Progress])?;
                ledger::trial().check_long_past(cx, &[Progress])
            }),
            ("waiters_sleep", |cx| ledger::trial().check(cx, &[Sleep])),
            ("disjoint_transfers_overlap", |cx| ledger::trial().check(cx, &[Progress, Overlap])),
        ],
    )
}
