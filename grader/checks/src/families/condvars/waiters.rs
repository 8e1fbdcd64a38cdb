//! Whom each notification must wake.

use crate::contract::prelude::*;
use Call::{Lock, NotifyAll, NotifyOne, Unlock, Wait, WaitForEver};

/// What the users of a condition variable do.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    /// Locks the mutex.
    Lock,
    /// Unlocks it.
    Unlock,
    /// Calls `wait` once.
    Wait,
    /// Calls `wait` in a loop whose condition never changes.
    WaitForEver,
    /// Wakes a waiter, with the mutex locked or not.
    NotifyOne,
    /// Wakes them all.
    NotifyAll,
}

/// The terms of a condition variable whose waiters may also wake for no reason.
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

impl Waiters {
    pub(super) fn new(repertoire: &'static [Call], lets_others_steal: bool) -> Self {
        Waiters { repertoire, lets_others_steal, ..Waiters::default() }
    }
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
        vec![NotifyOne, NotifyAll]
    }

    fn words(call: Call) -> [Option<&'static str>; 2] {
        match call {
            Lock | Unlock | WaitForEver => [Some(""), Some("")],
            _ => [None, (call != Wait).then_some("")],
        }
    }
}
