//! The scheduler that shuttle runs under. It runs whichever task it is told to, and ends an
//! execution by returning `None`, so nothing ever panics or unwinds inside shuttle.

use crate::program::thread_set::ThreadSet;
use shuttle::scheduler::{Schedule, Scheduler, Task, TaskId};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

pub(super) const CONTROLLER: usize = 0;

/// A request to one of shuttle's own schedulers to pick a thread.
pub(super) struct Poll {
    pub adviser: Rc<RefCell<dyn Scheduler>>,
    pub among: ThreadSet,
    pub last: usize,
    pub yields: bool,
}

thread_local! {
    pub(super) static NEXT_TASK: Cell<usize> = const { Cell::new(CONTROLLER) };
    pub(super) static POLL: RefCell<Option<Poll>> = const { RefCell::new(None) };
    pub(super) static PICKED: Cell<usize> = const { Cell::new(0) };
    pub(super) static MORE_RUNS: Cell<bool> = const { Cell::new(false) };
}

pub(super) struct Baton;

impl Scheduler for Baton {
    fn new_execution(&mut self) -> Option<Schedule> {
        NEXT_TASK.set(CONTROLLER);
        MORE_RUNS.get().then(|| Schedule::new(0))
    }

    fn next_task(&mut self, runnable: &[&Task], _: Option<TaskId>, _: bool) -> Option<TaskId> {
        if let Some(poll) = POLL.take() {
            let is_offered = |task: &&Task| {
                usize::from(task.id()).checked_sub(1).is_some_and(|t| poll.among.contains(t))
            };
            let offered: smallvec::SmallVec<[&Task; 8]> =
                runnable.iter().copied().filter(is_offered).collect();
            let picked = poll.adviser.borrow_mut().next_task(
                &offered,
                Some((poll.last + 1).into()),
                poll.yields,
            )?;
            PICKED.set(usize::from(picked) - 1);
        }
        let find =
            |wanted| runnable.iter().map(|task| task.id()).find(|&id| usize::from(id) == wanted);
        find(NEXT_TASK.get()).or_else(|| find(CONTROLLER))
    }

    fn next_u64(&mut self) -> u64 {
        unreachable!("data choices are part of a move, not drawn from shuttle")
    }
}

pub(super) fn switch_to(task: usize) {
    NEXT_TASK.set(task);
    shuttle::thread::sleep(Duration::ZERO);
}

pub(crate) fn yield_to_controller() {
    switch_to(CONTROLLER);
}
