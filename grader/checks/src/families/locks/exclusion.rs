//! The terms of a lock.

use super::queue::{out_of_turn, overtake};
use super::{Fairness, MOST_THREADS};
use crate::contract::prelude::*;
use LockCall::{Lock, TryLock, Unlock};

/// A call on a lock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LockCall {
    /// Waits for the lock.
    Lock,
    /// Gives whether it got the lock.
    TryLock,
    /// Gives it up.
    Unlock,
}

/// One thread at a time is inside, where it writes the guarded data.
#[derive(Clone, Default, Hash)]
pub struct Exclusion {
    /// How many threads the lock is for.
    pub threads: usize,
    /// Who is inside.
    pub holder: Option<usize>,
    has_try_lock: bool,
    promise: Option<Fairness>,
    overtakes: [u8; MOST_THREADS],
}

impl Exclusion {
    /// A free lock for so many threads.
    pub fn new(threads: usize) -> Self {
        Exclusion { threads, ..Exclusion::default() }
    }

    /// Makes a promise to the waiters, which [`Order`] judges.
    pub fn promising(self, promise: Fairness) -> Self {
        Exclusion { promise: Some(promise), ..self }
    }

    /// Lets threads call `try_lock` too. Its trial must not be one that acts on return.
    pub fn with_try_lock(self) -> Self {
        Exclusion { has_try_lock: true, ..self }
    }

    /// Lets in the thread of `at`, unless somebody is inside.
    pub fn enter<C: Copy + 'static>(&mut self, at: &mut Moment<C>) -> Result<(), Violation> {
        if let Some(holder) = self.holder.replace(at.me()) {
            return Err(super::section::both_inside(holder, at.me()));
        }
        at.writes(Data::shared(0));
        Ok(())
    }
}

impl Terms for Exclusion {
    type Call = LockCall;

    fn visit(&self, _: usize, draw: &mut Draw) -> Vec<LockCall> {
        vec![if self.has_try_lock { draw.pick(&[TryLock, Lock]) } else { Lock }, Unlock]
    }

    fn resolve(&self, call: LockCall, thread: usize) -> Option<LockCall> {
        (call != Unlock || self.holder == Some(thread)).then_some(call)
    }

    fn start(&mut self, call: LockCall, _: &mut Moment<LockCall>) {
        // To a `try_lock`, the lock may look held until `unlock` returns.
        if call == Unlock && !self.has_try_lock {
            self.holder = None;
        }
    }

    fn finish(&mut self, call: LockCall, at: &mut Moment<LockCall>) -> Ruling {
        match call {
            Unlock => self.holder = self.holder.filter(|&holder| holder != at.me()),
            TryLock => return Ok((self.holder.is_none() && self.enter(at).is_ok()).into()),
            Lock => {
                self.enter(at)?;
                let (me, rivals) = (at.me(), at.others(|call| call == Lock));
                self.overtakes[me] = 0;
                let broken = self.promise.and_then(|promise| match promise {
                    Fairness::Overtakes(bound) => {
                        overtake(&mut self.overtakes, rivals & at.waiting(), bound)
                    }
                    Fairness::FirstComeFirstServed => {
                        (rivals & at.ahead()).first().map(|passed| out_of_turn(me, passed))
                    }
                });
                broken.map_or(Ok(()), Err)?;
            }
        }
        Ok(Value::Nothing)
    }

    fn overdue(&self, call: LockCall, at: &Moment<LockCall>, _: bool) -> Option<Violation> {
        match call {
            Lock => self.holder.is_none().then(|| at.left_waiting()),
            TryLock => Some(at.left_waiting().explain("`try_lock` must never wait.")),
            Unlock => Some(at.left_waiting()),
        }
    }

    fn lap(&self) -> Vec<LockCall> {
        vec![Lock, Unlock]
    }

    fn words(call: LockCall) -> [Option<&'static str>; 2] {
        match call {
            Lock => [Some(""), Some("enters")],
            TryLock => [None, None],
            Unlock => [Some("leaves"), Some("")],
        }
    }
}
