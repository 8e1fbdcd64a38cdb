mod forgetful;
mod program;

use checks::model::{self, Device, OnStuck, Scenario};
use checks::schedules::Puzzle;
use checks::{Context, Outcome, Verdict};
use ex16_lost_wakeup::Sleeper;
use forgetful::Forgetful;
use program::Sleep;
use std::process::ExitCode;

struct Answer(Sleeper);

impl Sleep for Answer {
    fn new() -> Self {
        Answer(Sleeper::new())
    }

    fn sleep(&self) {
        self.0.sleep();
    }

    fn wakeup(&self) {
        self.0.wakeup();
    }
}

fn lost_wakeup(cx: &mut Context) -> Outcome {
    let puzzle = Puzzle::new(program::scenario::<Forgetful>(2, 3));
    let puzzle = puzzle.given("tests/program.rs", include_str!("program.rs"));
    puzzle.shows(cx, Verdict::Deadlock, ex16_lost_wakeup::lost_wakeup)
}

/// Whether the owner has something to do.
#[derive(Clone, Default, Hash)]
struct HasWork(bool);

impl Device for HasWork {}

/// A thread that calls `sleep` for as long as it has nothing to do.
fn idle_owner(name: &str) -> Scenario<Sleeper> {
    Scenario::new(name, Sleeper::new).device(HasWork::default()).thread("owner", |sleeper| {
        while !model::step("looks for work", |has_work: &mut HasWork| has_work.0) {
            sleeper.sleep();
        }
    })
}

fn sleeps_until_woken(cx: &mut Context) -> Outcome {
    cx.explore(idle_owner("no work and no wake-up").on_stuck(OnStuck::MustSleep))?;
    let in_vain = idle_owner("a wake-up, but no work").thread("waker", |sleeper| sleeper.wakeup());
    cx.explore(in_vain.on_stuck(OnStuck::MustSleep))?;
    let woken = idle_owner("work and a wake-up for a sleeper").thread("waker", |sleeper| {
        model::settle();
        model::step("brings work", |has_work: &mut HasWork| has_work.0 = true);
        sleeper.wakeup();
    });
    cx.explore(woken).map(drop)
}

fn never_deadlocks(cx: &mut Context) -> Outcome {
    for (slots, items) in [(1, 1), (1, 2), (2, 3), (1, 4), (2, 5), (3, 7)] {
        cx.explore(program::scenario::<Answer>(slots, items).budget(50_000).samples(20))?;
    }
    Ok(())
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("lost_wakeup", lost_wakeup),
            ("sleeps_until_woken", sleeps_until_woken),
            ("never_deadlocks", never_deadlocks),
        ],
    )
}
