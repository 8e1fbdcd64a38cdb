//! The further checks of a lock whose waiters sleep.

use super::{Lock, LockCall};
use crate::contract::prelude::*;
use crate::real;
use model::{Device, Event, Primitive};

/// Rounds after contention in which a lock may still find out that its sleepers have gone.
const ROUNDS_OF_GRACE: u8 = 4;

/// Fails a futex call by a thread that has had the lock to itself for long enough.
#[derive(Clone, Default, Hash)]
struct Kernel {
    /// The threads between the start of `lock` and the end of `unlock`.
    visitors: ThreadSet,
    /// The rounds that have begun since two threads last met, if any have.
    calm_rounds: Option<u8>,
}

impl Kernel {
    fn arrive(&mut self, thread: usize) {
        self.calm_rounds = match self.visitors.is_empty() {
            true => self.calm_rounds.map(|rounds| rounds.min(ROUNDS_OF_GRACE) + 1),
            false => Some(0),
        };
        self.visitors.insert(thread);
    }
}

impl Device for Kernel {
    const OBSERVES: bool = true;

    fn observe(&mut self, _thread: usize, event: &Event) -> Result<(), Violation> {
        let Event::Access(access) = event else { return Ok(()) };
        if !matches!(access.primitive, Primitive::FutexWait(_) | Primitive::FutexWake { .. }) {
            return Ok(());
        }
        let (message, remedy) = match self.calm_rounds {
            Some(0..=ROUNDS_OF_GRACE) => return Ok(()),
            None => (
                "a system call is made though nobody else wants the lock",
                "Each futex call enters the kernel, even one that finds nothing to do. Let the \
                 lock's state say whether anybody may be asleep.",
            ),
            Some(_) => (
                "system calls go on long after the last waiter has left",
                "A needless wake-up just after contention is fine, but whatever says that \
                 somebody may be asleep must be cleared again.",
            ),
        };
        Err(Violation::new(Verdict::Cost, message).explain(remedy))
    }
}

impl<L: Sync + 'static> Lock<L> {
    /// While the holder is paused, every waiter goes to sleep, also one that was woken in vain.
    pub fn sleeps(self, cx: &mut Context) -> Outcome {
        self.trial().check(cx, &[Sleep, Visibility])
    }

    /// A thread that has the lock to itself makes no futex call, even if others wanted it earlier.
    pub fn no_system_call(self, cx: &mut Context) -> Outcome {
        let trial = self.watched(|call, me, perform| {
            if call == LockCall::Lock {
                model::ghost(move |kernel: &mut Kernel| kernel.arrive(me));
            }
            perform();
            if call == LockCall::Unlock {
                model::ghost(move |kernel: &mut Kernel| kernel.visitors.remove(me));
            }
        });
        // A weak compare-and-swap that fails for no reason may send a thread down the slow path.
        trial
            .setup(|scenario, _| scenario.device(Kernel::default()).fresh_reads())
            .check(cx, &[Progress])
    }

    /// It works on real threads or processes, whose waits sleep in the kernel.
    pub fn sleeps_on_hardware(self, cx: &mut Context, on: On) -> Outcome {
        self.before_hardware(cx, on)?;
        let workers = self.threads.min(3);
        real::sleeping_lock(cx, on, workers, || (self.new)(workers), self.lock, self.unlock)
    }
}
