//! The checks that every condition variable gets.

mod waiters;

pub use waiters::{Call, Waiters};

use crate::contract::prelude::*;
use crate::real::{self, Worker};
use Call::{Lock, NotifyAll, NotifyOne, Unlock, Wait, WaitForEver};
use workbook::sync::{Mutex, MutexGuard};

/// How to build and use the condition variable under test.
pub struct Condvar<C> {
    /// Builds it.
    pub new: fn() -> C,
    /// Unlocks the mutex, sleeps, and locks it again.
    pub wait: for<'a> fn(&C, &'a Mutex<u64>, MutexGuard<'a, u64>) -> MutexGuard<'a, u64>,
    /// Wakes a waiter.
    pub notify_one: fn(&C),
    /// Wakes every waiter.
    pub notify_all: fn(&C),
}

impl<C> Clone for Condvar<C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C> Copy for Condvar<C> {}

impl<C: Sync + 'static> Condvar<C> {
    fn build(self) -> (Mutex<u64>, C) {
        (Mutex::new(0), (self.new)())
    }

    fn visit(self, (mutex, condvar): &(Mutex<u64>, C), visit: &[Call], caller: &Caller<Waiters>) {
        let mut guard = None;
        for &call in visit {
            caller.at_once().call(call, || match call {
                Lock => guard = mutex.lock().ok(),
                Unlock => guard = None,
                Wait => guard = guard.take().map(|guard| (self.wait)(condvar, mutex, guard)),
                WaitForEver => loop {
                    // A step, so that a `wait` with no operation of its own shows as a spin.
                    model::pause("finds nothing, and calls wait()");
                    guard = guard.take().map(|guard| (self.wait)(condvar, mutex, guard));
                },
                NotifyOne => (self.notify_one)(condvar),
                NotifyAll => (self.notify_all)(condvar),
            });
        }
    }

    /// Programs made of the calls in `repertoire`. If it `lets_others_steal`, a wake-up may go to a
    /// thread that began to wait after it was sent.
    pub fn trial(self, repertoire: &'static [Call], lets_others_steal: bool) -> Trial<Waiters> {
        let trial = Trial::scripted(
            move |_| Waiters::new(repertoire, lets_others_steal),
            move |_| self.build(),
            move |monitor, _, visit, caller| self.visit(monitor, visit, caller),
        );
        trial.setup(|scenario, _| {
            let remedy =
                "Your condition variable must sleep with `futex::wait`, not on another `Condvar`.";
            scenario
                .rule(|primitive| (primitive.kind() == Some("condvar")).then(|| remedy.to_owned()))
        })
    }

    /// Two threads take turns. One notifies one after unlocking, and the other all before.
    /// The model tries a long past first.
    pub fn on_real_threads(self, cx: &mut Context) -> Outcome {
        self.trial(&[Wait, NotifyOne, NotifyAll], false).check_long_past(cx, &[Progress])?;
        let work = |(mutex, condvar): &(Mutex<u64>, C), worker: &Worker| {
            for round in worker.rounds_together(1000) {
                let mut turn = mutex.lock().unwrap();
                while *turn != 2 * round + worker.me() as u64 {
                    turn = (self.wait)(condvar, mutex, turn);
                }
                *turn += 1;
                if worker.me() == 0 {
                    drop(turn);
                    (self.notify_one)(condvar);
                } else {
                    (self.notify_all)(condvar);
                }
            }
            Ok(())
        };
        real::run(cx, On::Threads, 2, || self.build(), work, |_| Ok(()))
    }
}
