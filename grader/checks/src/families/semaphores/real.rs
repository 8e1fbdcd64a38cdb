//! A semaphore on real threads or processes.

use super::{Discipline, MOST_PERMITS, Semaphore};
use crate::contract::Property::Progress;
use crate::harness::context::{Context, Outcome};
use crate::real::{self, On, Waiting, Worker};
use report::{Failure, Verdict};
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::time::Duration;

const WORKERS: usize = 3;
const PLACES: u32 = 2;
const POOL_ROUNDS: u64 = 3000;
const RELAY_ROUNDS: u64 = 300;
/// The CPU time after which a spin no longer counts as a short one before sleeping.
const LONGEST_SPIN: Duration = Duration::from_millis(400);

struct Trial<S> {
    calls: Semaphore<S>,
    gate: S,
    at_gate: AtomicUsize,
    past_gate: AtomicUsize,
    pool: S,
    in_pool: AtomicUsize,
    /// Each worker's turn in the relay.
    turns: [S; WORKERS],
    /// The legs of the relay that have been run. It is Relaxed, so only the semaphores order it.
    legs: AtomicU64,
}

impl<S: Sync + 'static> Semaphore<S> {
    /// It works on real threads or processes, whose waits sleep in the kernel.
    pub fn on_hardware(self, cx: &mut Context, on: On) -> Outcome {
        let model = self.trial(Discipline::Any);
        match on {
            On::Threads => model.check_long_past(cx, &[Progress])?,
            On::Processes => model.check_as_processes(cx, &[Progress])?,
        }
        let build = || Trial {
            calls: self,
            gate: (self.new)(MOST_PERMITS),
            at_gate: AtomicUsize::new(0),
            past_gate: AtomicUsize::new(0),
            pool: (self.new)(PLACES),
            in_pool: AtomicUsize::new(0),
            turns: std::array::from_fn(|worker| (self.new)((worker == 0).into())),
            legs: AtomicU64::new(0),
        };
        let work = |trial: &Trial<S>, worker: &Worker| {
            if worker.me() == 0 {
                trial.use_up_gate(worker, on);
            }
            worker.meet();
            trial.sleep_at_gate(worker)?;
            worker.meet();
            trial.share_pool(worker)?;
            worker.meet();
            trial.run_relay(worker)
        };
        real::run(cx, on, WORKERS, build, work, |_| Ok(()))
    }
}

impl<S> Trial<S> {
    /// Takes every permit. Threads then signal for all and take them again, which brings a count
    /// of calls in 16 bits to its brink.
    fn use_up_gate(&self, worker: &Worker, on: On) {
        let Semaphore { wait, signal, .. } = self.calls;
        let laps: &[_] = if on == On::Threads { &[wait, signal, wait] } else { &[wait] };
        for call in laps {
            for _ in 0..MOST_PERMITS {
                call(&self.gate);
                worker.tick();
            }
        }
    }

    /// Worker 0 sees the others fall asleep, and signals for each back to back.
    fn sleep_at_gate(&self, worker: &Worker) -> Outcome {
        if worker.me() != 0 {
            self.at_gate.fetch_add(1, SeqCst);
            (self.calls.wait)(&self.gate);
            self.past_gate.fetch_add(1, SeqCst);
            return Ok(());
        }
        worker.wait_until(|| self.at_gate.load(SeqCst) == WORKERS - 1);
        for other in 1..WORKERS {
            match worker.watch(other, LONGEST_SPIN, || self.past_gate.load(SeqCst) > 0) {
                Waiting::Asleep => {}
                Waiting::Over => return Err(no_permit()),
                Waiting::Spinning => {
                    let message = "a real waiter keeps running while there is no permit";
                    return Err(Failure::new(Verdict::BusyWaiting, message).explain(
                        "A short spin is fine, but after it the waiter must go to sleep.",
                    ));
                }
                Waiting::Unknown => {
                    let message =
                        "the machine is too busy to tell whether the waiter sleeps. Run it again.";
                    return Err(Failure::new(Verdict::GraderError, message));
                }
            }
        }
        (1..WORKERS).for_each(|_| (self.calls.signal)(&self.gate));
        Ok(())
    }

    fn share_pool(&self, worker: &Worker) -> Outcome {
        for _ in worker.rounds(POOL_ROUNDS) {
            (self.calls.wait)(&self.pool);
            if self.in_pool.fetch_add(1, Relaxed) >= PLACES as usize {
                return Err(no_permit());
            }
            self.in_pool.fetch_sub(1, Relaxed);
            (self.calls.signal)(&self.pool);
        }
        Ok(())
    }

    /// One permit goes round the workers, each of which signals what the next waits for.
    fn run_relay(&self, worker: &Worker) -> Outcome {
        let me = worker.me();
        for round in worker.rounds_together(RELAY_ROUNDS) {
            (self.calls.wait)(&self.turns[me]);
            let leg = round * WORKERS as u64 + me as u64;
            if self.legs.load(Relaxed) != leg {
                return Err(no_permit());
            }
            self.legs.store(leg + 1, Relaxed);
            (self.calls.signal)(&self.turns[(me + 1) % WORKERS]);
        }
        Ok(())
    }
}

fn no_permit() -> Box<Failure> {
    Failure::new(Verdict::MutualExclusion, "a real `wait` returned though there was no permit")
        .explain(
            "The hardware chose this schedule, so it cannot be replayed. Look for a count that \
             wraps round, and for state in a `static`: all semaphores share that, and processes \
             do not.",
        )
}
