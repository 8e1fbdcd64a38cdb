//! Whom each notification must wake.

use Call::{Lock, NotifyAll, NotifyOne, Unlock, Wait, WaitForEver};
use checks::contract::prelude::*;
use checks::hardware::{self, Worker};
use checks::model;
use ex28_condvar::FutexCondvar;
use workbook::sync::Mutex;

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    Lock,
    Unlock,
    Wait,
    /// Calls `wait` in a loop whose condition never changes.
    WaitForEver,
    NotifyOne,
    NotifyAll,
}

#[derive(Clone, Default, Hash)]
pub struct Waiters {
    /// The calls that are tried.
    repertoire: &'static [Call],
    /// Whether a later waiter may take a wake-up, because another check judges that.
    lets_others_steal: bool,
    /// The waiters that are known to have unlocked the mutex.
    asleep: ThreadSet,
    notified: ThreadSet,
}

impl Terms for Waiters {
    type Call = Call;

    fn visit(&self, _: usize, draw: &mut Draw) -> Vec<Call> {
        match (draw.pick(self.repertoire), draw.size(0..=2)) {
            (wait @ (Wait | WaitForEver), 2) => vec![Lock, NotifyOne, wait, Unlock],
            (call @ (Wait | WaitForEver), _) | (call, 0) => vec![Lock, call, Unlock],
            (notify, _) => vec![notify],
        }
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        let (me, waiting) = (at.me(), at.others(|other| matches!(other, Wait | WaitForEver)));
        let unnotified = waiting - self.notified;
        match call {
            // A waiter that has yet to unlock may take the wake-up, but has no claim to one.
            NotifyOne if !(unnotified & self.asleep).is_empty() => {
                self.notified |=
                    unnotified.iter().skip(at.choose(unnotified.len())).take(1).collect();
            }
            NotifyOne => {}
            NotifyAll => self.notified |= self.asleep,
            Unlock => at.only_on_return()?,
            Lock | Wait | WaitForEver => {
                at.only_on_return()?;
                if call == Wait && self.lets_others_steal && !self.notified.contains(me) {
                    let robbed = self.notified.iter().nth(at.choose(self.notified.len().max(1)));
                    robbed.into_iter().for_each(|robbed| self.notified.remove(robbed));
                }
                self.asleep = waiting;
                self.notified.remove(me);
            }
        }
        Ok(Value::Nothing)
    }

    fn waits(&mut self, call: Call, at: &Moment<Call>) {
        if call == Wait {
            self.asleep.insert(at.me());
        }
    }

    fn overdue(&self, call: Call, at: &Moment<Call>, _: bool) -> Option<Violation> {
        let why = "A notification must wake a thread that was waiting when it came.";
        match call {
            Wait | WaitForEver => {
                self.notified.contains(at.me()).then(|| at.left_waiting().explain(why))
            }
            _ => Some(at.left_waiting()),
        }
    }

    fn lap(&self) -> Vec<Call> {
        vec![NotifyOne]
    }

    fn words(call: Call) -> [Option<&'static str>; 2] {
        match call {
            Lock | Unlock | WaitForEver => [Some(""), Some("")],
            _ => [None, (call != Wait).then_some("")],
        }
    }
}

type Monitor = (Mutex<u64>, FutexCondvar);

fn visit((mutex, condvar): &Monitor, _: &Waiters, visit: &[Call], caller: &Caller<Waiters>) {
    let mut guard = None;
    for &call in visit {
        caller.at_once().call(call, || match call {
            Lock => guard = mutex.lock().ok(),
            Unlock => guard = None,
            Wait => guard = guard.take().map(|guard| condvar.wait(mutex, guard)),
            WaitForEver => loop {
                // A step, so that a `wait` with no operation of its own shows as a spin.
                model::pause("finds nothing, and calls wait()");
                guard = guard.take().map(|guard| condvar.wait(mutex, guard));
            },
            NotifyOne => _ = condvar.notify_one(),
            NotifyAll => _ = condvar.notify_all(),
        });
    }
}

pub fn trial(repertoire: &'static [Call], lets_others_steal: bool) -> Trial<Waiters> {
    let waiters =
        move |_: &mut Draw| Waiters { repertoire, lets_others_steal, ..Waiters::default() };
    Trial::scripted(waiters, |_| (Mutex::new(0), FutexCondvar::new()), visit).setup(
        |scenario, _| {
            let remedy = "`FutexCondvar` must sleep with `futex::wait`, not on another `Condvar`.";
            scenario
                .rule(|primitive| (primitive.kind() == Some("condvar")).then(|| remedy.to_owned()))
        },
    )
}

/// Two threads take turns. One notifies one after unlocking, and the other all before.
pub fn on_real_threads(cx: &mut Context) -> Outcome {
    trial(&[Wait, NotifyOne, NotifyAll], false).check_long_past(cx, &[Progress])?;
    let work = |(mutex, condvar): &Monitor, worker: &Worker| {
        for round in worker.rounds_together(1000) {
            let mut turn = mutex.lock().unwrap();
            while *turn != 2 * round + worker.me() as u64 {
                turn = condvar.wait(mutex, turn);
            }
            *turn += 1;
            if worker.me() == 0 {
                drop(turn);
                condvar.notify_one();
            } else {
                condvar.notify_all();
            }
        }
        Ok(())
    };
    hardware::run(cx, On::Threads, 2, || (Mutex::new(0), FutexCondvar::new()), work, |_| Ok(()))
}
