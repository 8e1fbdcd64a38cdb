//! The further checks of a lock whose waiters sleep.

use super::relay::{self, Manners};
use super::{Lock, Protected, Section, size_name};
use crate::hardware::{self, On};
use crate::{Context, Outcome};
use model::{Device, Event, OnStuck, Primitive, Scenario, Verdict, Violation};

/// Rounds after contention in which a lock may still find out that its sleepers have gone.
const ROUNDS_OF_GRACE: usize = 4;
/// Rounds of contention that leave behind whatever piles up.
const LONG_CONTENTION: usize = 20;
const BUDGET: u64 = 30_000;

/// Fails a futex call while it has an objection to one.
#[derive(Clone, Hash)]
enum Kernel {
    Open,
    NeverContended,
    NoLongerContended,
}

impl Device for Kernel {
    const OBSERVES: bool = true;

    fn observe(&mut self, _thread: usize, event: &Event) -> Result<(), Violation> {
        let Event::Access(access) = event else { return Ok(()) };
        if !matches!(access.primitive, Primitive::FutexWait(_) | Primitive::FutexWake { .. }) {
            return Ok(());
        }
        let (message, remedy) = match self {
            Kernel::Open => return Ok(()),
            Kernel::NeverContended => (
                "a system call is made though nobody else wants the lock",
                "Each futex call enters the kernel, even one that finds nothing to do. Let the \
                 lock's state say whether anybody may be asleep.",
            ),
            Kernel::NoLongerContended => (
                "system calls go on long after the last waiter has left",
                "A needless wake-up just after contention is fine, but whatever says that \
                 somebody may be asleep must be cleared again.",
            ),
        };
        Err(Violation::new(Verdict::Cost, message).explain(remedy))
    }
}

impl<L: Sync + 'static> Lock<L> {
    /// Threads that each run their `rounds`, and then lock once more. Whoever gets in that time
    /// does `stay` and never leaves, so the others must end up asleep.
    pub fn held_scenario(
        self,
        rounds: &[usize],
        stay: impl Fn(usize) + 'static,
    ) -> Scenario<Protected<L>> {
        let with_last: Vec<usize> = rounds.iter().map(|count| count + 1).collect();
        let name = format!("{}, the holder paused", size_name(&with_last));
        let scenario = self.empty_scenario(name, rounds.len()).on_stuck(OnStuck::MustSleep);
        scenario.threads("P", rounds.len(), move |shared, me| {
            for round in 1..with_last[me] {
                self.visit(shared, me, || {});
                model::checkpoint(round);
            }
            (self.lock)(&shared.lock, me);
            Section::enter();
            stay(me);
        })
    }

    /// While the holder is paused, every waiter goes to sleep, also one that was woken in vain.
    pub fn sleeps(self, cx: &mut Context) -> Outcome {
        let held = |rounds| self.held_scenario(rounds, |_| model::say("stays inside"));
        cx.explore(held(&[0, 0]).unroll_loops())?;
        for rounds in [&[0, 0, 0][..], &[1, 0], &[1, 0, 0], &[0; 4]] {
            cx.explore(held(rounds).budget(BUDGET).samples(30))?;
        }
        cx.explore(held(&[1; 6]).budget(0).samples(30)).map(drop)
    }

    /// A thread that has the lock to itself makes no futex call, even if others wanted it earlier.
    pub fn no_system_call(self, cx: &mut Context) -> Outcome {
        // A weak compare-and-swap that fails for no reason may send a thread down the slow path.
        let alone = self.scenario(&[3], move |shared, me| self.visit(shared, me, || {}));
        cx.explore(alone.device(Kernel::NeverContended).fresh_reads())?;
        for rounds in [&[1, 1][..], &[2, 1], &[1, 1, 1]] {
            let scenario = self.calm_scenario(rounds).on_stuck(OnStuck::Ignore);
            cx.explore(scenario.fresh_reads().budget(BUDGET).samples(20))?;
        }
        let long = self.relay(&[LONG_CONTENTION; 2], || {}, || {}).on_stuck(OnStuck::Ignore);
        relay::play(cx, self.then_alone(long), Manners::Polite)
    }

    /// Threads that contend for `rounds`, and then one that has the lock to itself.
    fn calm_scenario(self, rounds: &[usize]) -> Scenario<Protected<L>> {
        self.then_alone(self.scenario(rounds, move |shared, me| self.visit(shared, me, || {})))
    }

    fn then_alone(self, contention: Scenario<Protected<L>>) -> Scenario<Protected<L>> {
        let name = format!("{}, then one alone", contention.name());
        contention.named(name).device(Kernel::Open).finally(move |shared| {
            for round in 0..=ROUNDS_OF_GRACE {
                model::checkpoint(round);
                if round == ROUNDS_OF_GRACE {
                    model::ghost(|kernel: &mut Kernel| *kernel = Kernel::NoLongerContended);
                }
                (self.lock)(&shared.lock, 0);
                (self.unlock)(&shared.lock, 0);
            }
        })
    }

    /// It works on real threads or processes, whose waits sleep in the kernel.
    pub fn sleeps_on_hardware(self, cx: &mut Context, on: On) -> Outcome {
        self.without_shared_statics(cx, on)?;
        let workers = self.threads.min(3);
        hardware::sleeping_lock(cx, on, workers, || (self.new)(workers), self.lock, self.unlock)
    }
}
