mod room;

use checks::contract::prelude::*;
use ex24_readers_writers::{Fair, ReadersFirst, WritersFirst};
use room::{Call, Policy, Room};

/// Gives the trial of one of the locks under a policy.
macro_rules! lock {
    ($name:ident) => {
        |policy| {
            let room = move |_: &mut Draw| Room { policy, ..Room::default() };
            let trial = Trial::new(
                room,
                |_| $name::new(),
                |lock, call, _| match call {
                    Call::StartRead => lock.start_read(),
                    Call::EndRead => lock.end_read(),
                    Call::StartWrite => lock.start_write(),
                    Call::EndWrite => lock.end_write(),
                },
            );
            trial.acting_on_return().setup(|scenario, _| scenario.fifo_semaphores())
        }
    };
}

type Lock = fn(Policy) -> Trial<Room>;

const READERS_FIRST: Lock = lock!(ReadersFirst);
const WRITERS_FIRST: Lock = lock!(WritersFirst);
const FAIR: Lock = lock!(Fair);

fn is_safe(cx: &mut Context, lock: Lock) -> Outcome {
    lock(Policy::Any).check(cx, &[Progress, Sleep, Visibility])
}

fn overlaps(cx: &mut Context, lock: Lock) -> Outcome {
    lock(Policy::Any).threads(1..=14).check(cx, &[Progress, Overlap, Visibility])
}

fn keeps(cx: &mut Context, lock: Lock, policy: Policy) -> Outcome {
    lock(policy).check(cx, &[Progress, Overlap, Order])?;
    lock(policy).check_long_past(cx, &[Progress, Overlap, Order])
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("readers_first_safe", |cx| is_safe(cx, READERS_FIRST)),
            ("readers_first_overlap", |cx| overlaps(cx, READERS_FIRST)),
            ("readers_first_policy", |cx| keeps(cx, READERS_FIRST, Policy::ReadersFirst)),
            ("writers_first_safe", |cx| is_safe(cx, WRITERS_FIRST)),
            ("writers_first_overlap", |cx| overlaps(cx, WRITERS_FIRST)),
            ("writers_first_policy", |cx| keeps(cx, WRITERS_FIRST, Policy::WritersFirst)),
            ("fair_safe", |cx| is_safe(cx, FAIR)),
            ("fair_overlap", |cx| overlaps(cx, FAIR)),
            ("fair_policy", |cx| keeps(cx, FAIR, Policy::Fair)),
        ],
    )
}
