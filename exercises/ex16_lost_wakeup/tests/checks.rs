mod forgetful;
mod program;

use Call::{BringWork, Idle, Wakeup};
use checks::contract::prelude::*;
use checks::model::{self, Device};
use checks::schedules::Puzzle;
use ex16_lost_wakeup::Sleeper;

fn lost_wakeup(cx: &mut Context) -> Outcome {
    let puzzle = Puzzle::new(program::scenario(2, 3));
    let puzzle = puzzle.given("tests/program.rs", include_str!("program.rs"));
    puzzle.shows(cx, Verdict::Deadlock, ex16_lost_wakeup::lost_wakeup)
}

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
enum Call {
    /// The owner calls `sleep` for as long as it has nothing to do.
    Idle,
    /// The other thread gives it something to do, and calls `wakeup`.
    BringWork,
    Wakeup,
}

#[derive(Clone, Hash)]
struct HasWork(bool);

impl Device for HasWork {}

#[derive(Clone, Default, Hash)]
struct Owner {
    /// Whether a wake-up counts only if it finds the owner asleep.
    may_lose_early_ones: bool,
    is_asleep: bool,
    is_due: bool,
}

impl Terms for Owner {
    type Call = Call;

    fn visit(&self, thread: usize, draw: &mut Draw) -> Vec<Call> {
        vec![if thread == 0 { Idle } else { draw.pick(&[BringWork, Wakeup]) }]
    }

    fn start(&mut self, call: Call, _: &mut Moment<Call>) {
        let was_asleep = std::mem::take(&mut self.is_asleep);
        self.is_due |= call == BringWork && (was_asleep || !self.may_lose_early_ones);
    }

    fn finish(&mut self, call: Call, _: &mut Moment<Call>) -> Ruling {
        self.is_due &= call != Idle;
        Ok(Value::Nothing)
    }

    fn waits(&mut self, _: Call, _: &Moment<Call>) {
        self.is_asleep = true;
    }

    fn overdue(&self, call: Call, at: &Moment<Call>, _: bool) -> Option<Violation> {
        (call != Idle || self.is_due).then(|| at.left_waiting())
    }

    fn lap(&self) -> Vec<Call> {
        vec![Wakeup]
    }

    fn name(&self, thread: usize) -> String {
        ["owner", "waker"][thread].to_owned()
    }

    fn words(call: Call) -> [Option<&'static str>; 2] {
        [(call != Wakeup).then_some(if call == Idle { "" } else { "brings work" }), Some("")]
    }
}

fn sleeper(may_lose_early_ones: bool) -> Trial<Owner> {
    let perform = |sleeper: &Sleeper, call, _| {
        let take = |has_work: &mut HasWork| std::mem::take(&mut has_work.0);
        while call == Idle && !model::step("looks for work", take) {
            sleeper.sleep();
        }
        if call == BringWork {
            model::ghost(|has_work: &mut HasWork| has_work.0 = true);
        }
        if call != Idle {
            sleeper.wakeup();
        }
    };
    let owner = move |_: &mut Draw| Owner { may_lose_early_ones, ..Owner::default() };
    let trial = Trial::new(owner, |_| Sleeper::new(), perform).threads(2..=2).numbered();
    trial.acting_on_return().setup(|scenario, _| scenario.device(HasWork(false)))
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("lost_wakeup", lost_wakeup),
            ("sleeps_until_woken", |cx| sleeper(true).check(cx, &[Progress, Sleep])),
            ("never_deadlocks", |cx| sleeper(false).check(cx, &[Progress, Sleep])),
        ],
    )
}
