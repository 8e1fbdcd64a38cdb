//! The barrier on the hardware.

use super::Barrier;
use crate::harness::context::{Context, Outcome};
use crate::real::{self, On, Worker};
use report::{Failure, Verdict};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const WORKERS: usize = 3;
/// Enough to overflow a small counter, even where rounds together crawl.
const ROUNDS_ALONE: u64 = 1000;
const ROUNDS: u64 = 3000;

struct State<B> {
    for_one: B,
    for_all: B,
    /// How many rounds each worker has come to. Only the barrier orders these.
    arrivals: [AtomicU64; WORKERS],
}

fn work<B>(on: On, wait: fn(&B), state: &State<B>, worker: &Worker) -> Outcome {
    for _ in (0..ROUNDS_ALONE).take_while(|_| worker.me() == 0) {
        wait(&state.for_one);
        worker.tick();
    }
    worker.meet();
    for round in worker.rounds_together(ROUNDS) {
        state.arrivals[worker.me()].store(round + 1, Relaxed);
        wait(&state.for_all);
        if state.arrivals.iter().any(|arrivals| arrivals.load(Relaxed) <= round) {
            let one = if on == On::Threads { "thread" } else { "process" };
            let message = format!("a real {one} left a round before all had come to it");
            let failure = Failure::new(Verdict::WrongResult, message).explain(
                "The hardware chose this schedule, so it cannot be replayed. It may need many \
                 rounds: look for a value that wraps round.",
            );
            return Err(if on == On::Processes { failure.explain(real::STATICS) } else { failure });
        }
    }
    Ok(())
}

pub(super) fn run<B: Sync + 'static>(
    cx: &mut Context,
    &Barrier { new, wait }: &Barrier<B>,
    on: On,
) -> Outcome {
    let build = || State { for_one: new(1), for_all: new(WORKERS), arrivals: Default::default() };
    real::run(cx, on, WORKERS, build, |state, worker| work(on, wait, state, worker), |_| Ok(()))
}
