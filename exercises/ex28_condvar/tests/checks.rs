use checks::condvars::Call::{NotifyAll, NotifyOne, Wait, WaitForEver};
use checks::condvars::Condvar;
use checks::contract::prelude::*;
use checks::model::{self, Device, Event, Primitive, Scenario};
use checks::semaphores::{Discipline, Semaphore};
use ex28_condvar::{FutexCondvar, MonitorSemaphore};

const CONDVAR: Condvar<FutexCondvar> = Condvar {
    new: FutexCondvar::new,
    wait: |c, mutex, guard| c.wait(mutex, guard),
    notify_one: |c| {
        c.notify_one();
    },
    notify_all: |c| {
        c.notify_all();
    },
};

const SEMAPHORE: Semaphore<MonitorSemaphore> =
    Semaphore { new: MonitorSemaphore::new, wait: |s| s.wait(), signal: |s| s.signal() };

/// The method that has been called, until it makes its first operation.
#[derive(Clone, Hash)]
struct Entrance(Option<&'static str>);

impl Device for Entrance {
    const OBSERVES: bool = true;

    fn observe(&mut self, _: usize, event: &Event) -> Result<(), Violation> {
        match (event, self.0.take()) {
            (Event::Access(access), Some(method)) if access.primitive != Primitive::Lock => {
                let message = format!("`{method}` does not begin by locking a `Mutex`");
                Err(Violation::new(Verdict::Rule, message)
                    .explain("Build this semaphore as a monitor: keep the count under a lock."))
            }
            _ => Ok(()),
        }
    }
}

fn is_a_monitor(cx: &mut Context) -> Outcome {
    let scenario = Scenario::new("each method alone", || MonitorSemaphore::new(1))
        .device(Entrance(None))
        .thread("P0", |semaphore| {
            for (name, method) in [("wait", SEMAPHORE.wait), ("signal", SEMAPHORE.signal)] {
                model::milestone();
                model::ghost(move |entrance: &mut Entrance| entrance.0 = Some(name));
                method(semaphore);
            }
        });
    cx.explore(scenario).map(drop)
}

fn no_lost_wakeup(cx: &mut Context) -> Outcome {
    CONDVAR.trial(&[WaitForEver, NotifyOne, NotifyAll], true).aside().check(cx, &[Sleep])?;
    CONDVAR.trial(&[Wait, NotifyOne], true).check(cx, &[Progress])
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("no_lost_wakeup", no_lost_wakeup),
            ("no_stolen_wakeup", |cx| {
                CONDVAR.trial(&[Wait, NotifyOne], false).check(cx, &[Progress])
            }),
            ("notify_all", |cx| {
                CONDVAR.trial(&[Wait, NotifyAll, NotifyOne], false).check(cx, &[Progress])
            }),
            ("condvar_on_real_threads", |cx| CONDVAR.on_real_threads(cx)),
            ("semaphore_permits", |cx| {
                is_a_monitor(cx)?;
                SEMAPHORE.permits_conserved(cx)?;
                SEMAPHORE.trial(Discipline::NobodyWaits).aside().check(cx, &[Progress])
            }),
            ("semaphore_wakeups", |cx| {
                SEMAPHORE.trial(Discipline::Any).check(cx, &[Progress, Sleep])
            }),
            ("semaphore_on_real_threads", |cx| SEMAPHORE.on_hardware(cx, On::Threads)),
        ],
    )
}
