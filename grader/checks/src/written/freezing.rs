//! Freezes a thread at any step, which tells lock-free code from code that blocks.

use crate::harness::context::{Context, Outcome};
use model::{Device, Scenario, ThreadSet};
use report::Verdict;

/// The thread that is frozen.
const VICTIM: usize = 0;
const FREEZER: &str = "scheduler";

#[derive(Clone, Default, Hash)]
struct Freezer {
    has_struck: bool,
}

impl Device for Freezer {
    fn may_run(&self, thread: usize, _ready: ThreadSet) -> bool {
        !self.excuses(thread)
    }

    fn excuses(&self, thread: usize) -> bool {
        self.has_struck && thread == VICTIM
    }
}

impl Context {
    /// Explores `scenario` with its first thread, `P0`, frozen for good before any one of its
    /// steps. All the others must finish, or the verdict is `progress`.
    pub fn explore_frozen<S: Sync + 'static>(&mut self, scenario: Scenario<S>) -> Outcome {
        let scenario = scenario.device(Freezer::default()).thread(FREEZER, |_| {
            model::step("freezes P0", |freezer: &mut Freezer| freezer.has_struck = true);
        });
        self.explore(scenario).map(drop).map_err(|mut failure| {
            if matches!(failure.verdict, Verdict::Deadlock | Verdict::Progress) {
                failure.verdict = Verdict::Progress;
                failure.message =
                    "not lock-free: with P0 frozen, another thread never finishes".into();
                failure.explanation.retain(|paragraph| !paragraph.contains(FREEZER));
                failure.explanation.insert(
                    0,
                    "A thread may be preempted, or die, between any two of its steps. Lock-free \
                     code must leave the others a way to finish without it."
                        .into(),
                );
            }
            failure
        })
    }
}
