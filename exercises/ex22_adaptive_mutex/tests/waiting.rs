//! Watches when a waiter spins, and when it sleeps.

use checks::contract::prelude::*;
use checks::locks::MOST_THREADS;
use checks::model::{Device, Event, Primitive};

/// Enough to look at the lock, mark it and sleep, in any style.
const MOST_OPERATIONS: u8 = 16;

/// A waiter answers only for what it does while nothing changes: an owner that it saw earlier may
/// have been another, or off its CPU.
#[derive(Clone, Default, Hash)]
pub struct Policy {
    pub has_one_cpu: bool,
    /// The owner, if it has returned from `lock` and has not blocked or left since.
    owner: Option<usize>,
    /// Waiters that have just come or woken, and have yet to look at the lock.
    pub fresh: ThreadSet,
    /// The operations of each waiter that has found that owner from its first look on.
    operations: [Option<u8>; MOST_THREADS],
}

impl Policy {
    pub fn set_owner(&mut self, owner: Option<usize>) {
        (self.owner, self.operations) = (owner, Default::default());
    }
}

impl Device for Policy {
    const OBSERVES: bool = true;

    fn observe(&mut self, thread: usize, event: &Event) -> Result<(), Violation> {
        let Event::Access(access) = event else { return Ok(()) };
        if self.fresh.contains(thread) {
            self.fresh.remove(thread);
            self.operations[thread] = self.owner.map(|_| 0);
        }
        match (access.primitive, &mut self.operations[thread], self.owner) {
            (Primitive::Awake { .. }, ..) => self.fresh.insert(thread),
            (_, Some(MOST_OPERATIONS), _) => {
                let message = format!(
                    "P{thread} is still awake after {MOST_OPERATIONS} operations on one CPU"
                );
                let why = "While it has the only CPU the owner cannot run, so every try must fail.";
                return Err(Violation::new(Verdict::BusyWaiting, message).explain(why));
            }
            (_, Some(count), _) if self.has_one_cpu => *count += 1,
            (Primitive::FutexWait(_), Some(_), Some(owner)) if access.ok => {
                let message = format!("P{thread} sleeps, though the owner P{owner} is on a CPU");
                let why = "An owner that is running will soon unlock, so spinning is the cheaper way to wait.";
                return Err(Violation::new(Verdict::Cost, message).explain(why));
            }
            _ => {}
        }
        Ok(())
    }
}
