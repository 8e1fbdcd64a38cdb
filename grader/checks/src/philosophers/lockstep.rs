//! Schedulers that keep all threads level, as the symmetric failures of a round table need.

use super::PHILOSOPHERS;
use model::{Device, Event, ThreadSet, Violation};

/// Gives each thread that can run one operation in turn.
#[derive(Clone, Default, Hash)]
pub struct Lockstep {
    next: usize,
}

impl Device for Lockstep {
    const OBSERVES: bool = true;

    fn observe(&mut self, thread: usize, event: &Event) -> Result<(), Violation> {
        if matches!(event, Event::Access(_)) {
            self.next = thread + 1;
        }
        Ok(())
    }

    fn may_run(&self, thread: usize, ready: ThreadSet) -> bool {
        ready.iter().find(|&other| other >= self.next).or(ready.first()) == Some(thread)
    }
}

/// Runs each philosopher alone for some operations, and the last until she waits. Then all go in step.
#[derive(Clone, Hash)]
pub struct Staggered {
    table: Lockstep,
    /// The operations that each may still make alone.
    allowances: [usize; PHILOSOPHERS],
}

impl Staggered {
    pub fn after(operations: usize) -> Self {
        let mut allowances = [operations; PHILOSOPHERS];
        allowances[PHILOSOPHERS - 1] *= 4;
        Staggered { table: Lockstep::default(), allowances }
    }
}

impl Device for Staggered {
    const OBSERVES: bool = true;

    fn observe(&mut self, thread: usize, event: &Event) -> Result<(), Violation> {
        if matches!(event, Event::Access(_)) {
            match self.allowances[thread].checked_sub(1) {
                Some(left) => self.allowances[thread] = left,
                None => self.allowances = Default::default(),
            }
        }
        self.table.observe(thread, event)
    }

    fn may_run(&self, thread: usize, ready: ThreadSet) -> bool {
        match ready.iter().find(|&other| self.allowances[other] > 0) {
            Some(alone) => thread == alone,
            None => self.table.may_run(thread, ready),
        }
    }
}

/// How many threads have had their turn alone.
#[derive(Clone, Default, Hash)]
pub struct Turns(usize);

impl Device for Turns {}

impl Turns {
    /// Runs `alone` in each of `threads` threads, one after another, and returns when all have.
    pub fn take(threads: usize, alone: impl FnOnce()) {
        let me = model::me();
        model::step_when("", move |turns: &Turns| turns.0 == me, |_| ());
        alone();
        model::ghost(|turns: &mut Turns| turns.0 += 1);
        model::step_when("", move |turns: &Turns| turns.0 == threads, |_| ());
    }
}
