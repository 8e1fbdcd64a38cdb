//! Devices that stand in for an operating system: its scheduler, its CPUs, and its killing.

use crate::program::device::{Device, Event};
use crate::program::thread_set::ThreadSet;
use crate::program::violation::Violation;
use std::cmp::Reverse;

/// What a [`PriorityScheduler`] knows of a thread.
#[derive(Clone, Copy, Debug, Default, Hash)]
pub struct Task {
    /// Its name in traces.
    pub name: &'static str,
    /// The priority that it started with.
    pub base: u8,
    /// The priority that it is scheduled by. Larger is more urgent.
    pub priority: u8,
    /// Whether it keeps the CPU until it sleeps, as in a system call.
    pub in_kernel: bool,
}

/// One CPU that runs the most urgent ready thread, and among equals the one that ran last.
#[derive(Clone, Debug, Hash)]
pub struct PriorityScheduler {
    /// The threads, by number.
    pub tasks: Vec<Task>,
    /// The threads that have run, the latest last.
    recent: Vec<usize>,
}

impl PriorityScheduler {
    /// A scheduler for threads with these names and priorities.
    pub fn new(tasks: impl IntoIterator<Item = (&'static str, u8)>) -> Self {
        let task = |(name, base)| Task { name, base, priority: base, in_kernel: false };
        PriorityScheduler { tasks: tasks.into_iter().map(task).collect(), recent: Vec::new() }
    }

    /// Notes that `thread` has the CPU. Operations on primitives do so by themselves.
    pub fn dispatch(&mut self, thread: usize) {
        self.recent.retain(|&other| other != thread);
        self.recent.push(thread);
    }
}

impl Device for PriorityScheduler {
    const OBSERVES: bool = true;

    fn observe(&mut self, thread: usize, _event: &Event) -> Result<(), Violation> {
        self.dispatch(thread);
        Ok(())
    }

    fn may_run(&self, thread: usize, ready: ThreadSet) -> bool {
        let claim = |&other: &usize| {
            let task = &self.tasks[other];
            let keeps_cpu = task.in_kernel && self.recent.last() == Some(&other);
            let last_ran = self.recent.iter().position(|&recent| recent == other);
            (keeps_cpu, task.priority, last_ran, Reverse(other))
        };
        ready.iter().max_by_key(claim) == Some(thread)
    }
}

/// The process id of the running scenario's thread 0.
pub fn first_process_id() -> u32 {
    crate::threads::runtime::RUNTIME.with_borrow(|runtime| runtime.first_process_id)
}

/// The threads that have been killed. They take no further step, and need not finish.
#[derive(Clone, Copy, Debug, Default, Hash)]
pub struct Killed(pub ThreadSet);

impl Device for Killed {
    fn may_run(&self, thread: usize, _ready: ThreadSet) -> bool {
        !self.0.contains(thread)
    }

    fn excuses(&self, thread: usize) -> bool {
        self.0.contains(thread)
    }
}

/// Which threads have a CPU, for an answer to ask. It keeps no thread from running.
#[derive(Clone, Copy, Debug, Hash)]
pub enum Cpus {
    /// One CPU, so only the thread that asks is running.
    One,
    /// A CPU for every thread but these.
    AllBut(ThreadSet),
}

impl Device for Cpus {}

#[cfg(test)]
mod tests {
    use super::*;

    fn running(scheduler: &PriorityScheduler, ready: &[usize]) -> Vec<usize> {
        let ready: ThreadSet = ready.iter().copied().collect();
        ready.iter().filter(|&thread| scheduler.may_run(thread, ready)).collect()
    }

    #[test]
    fn only_a_more_urgent_thread_preempts() {
        let mut scheduler = PriorityScheduler::new([("a", 1), ("b", 1), ("c", 2)]);
        scheduler.dispatch(1);
        assert_eq!(running(&scheduler, &[0, 1]), [1]);
        assert_eq!(running(&scheduler, &[0, 1, 2]), [2]);
        scheduler.dispatch(2);
        assert_eq!(running(&scheduler, &[0, 1]), [1]);
    }

    #[test]
    fn a_thread_in_the_kernel_keeps_the_cpu_until_it_sleeps() {
        let mut scheduler = PriorityScheduler::new([("low", 1), ("high", 2)]);
        scheduler.dispatch(0);
        scheduler.tasks[0].in_kernel = true;
        assert_eq!(running(&scheduler, &[0, 1]), [0]);
        scheduler.dispatch(1);
        assert_eq!(running(&scheduler, &[0, 1]), [1]);
    }
}
