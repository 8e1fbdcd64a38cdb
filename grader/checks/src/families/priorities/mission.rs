//! Written tasks that arrive at given ticks and share one lock, to show as a timeline.

use super::referee::Referee;
use super::{Call, Locks, Nesting, Protocol, Tasks, finish, judge};
use crate::harness::context::{Context, Outcome};
use model::Scenario;
use report::Verdict;

/// One task of a [`Mission`].
#[derive(Clone, Copy)]
pub struct Task {
    /// Its name in the timeline.
    pub name: &'static str,
    /// Its base priority.
    pub priority: u8,
    /// What it does once it has arrived.
    pub job: &'static [Call],
    /// The ticks that it may take. Under [`Protocol::None`] it must be made to miss that.
    pub deadline: Option<u32>,
}

/// Three tasks, as few as an inversion needs.
#[derive(Clone, Copy)]
pub struct Mission {
    /// Its name in reports.
    pub name: &'static str,
    /// They share lock 0.
    pub tasks: [Task; 3],
}

/// Lets in the tasks whose time has come, and idles while there is none.
fn admit(referee: &mut Referee, times: [u32; 3], is_new_tick: bool) {
    let due = |now| (0..times.len()).filter(|&task| times[task] == now).collect();
    if is_new_tick {
        referee.present |= due(referee.now());
    }
    while referee.present.is_empty() && times.iter().any(|&time| time > referee.now()) {
        referee.tick(None);
        referee.present |= due(referee.now());
    }
}

impl Mission {
    fn terms(&self, protocol: Protocol) -> Tasks {
        let bases = Vec::from_iter(self.tasks.map(|task| (task.name, task.priority)));
        let ceiling = bases.iter().map(|base| base.1).max().unwrap_or(0);
        Tasks { protocol, nesting: Nesting::OneLock, bases, count: 1, locks: vec![(0, ceiling)] }
    }

    fn act<L: Sync + 'static>(&self, locks: &Locks<L>, shared: &L, me: usize, times: [u32; 3]) {
        let Task { name, job, deadline, .. } = self.tasks[me];
        model::ghost(move |referee: &mut Referee| admit(referee, times, true));
        model::step_when("", move |referee: &Referee| referee.present.contains(me), |_| ());
        for (index, &call) in job.iter().enumerate() {
            model::checkpoint(index);
            model::pause("");
            locks.perform(shared, &self.terms(locks.protocol), call);
            model::ghost(move |referee: &mut Referee| admit(referee, times, call == Call::Work));
        }
        finish(me);
        let to_be_missed = deadline.filter(|_| locks.protocol == Protocol::None);
        judge(move |referee| {
            let took = referee.now() - times[me];
            let Some(deadline) = to_be_missed.filter(|&ticks| took <= ticks) else { return Ok(()) };
            let message =
                format!("{name} meets its deadline: it takes {took} of its {deadline} ticks");
            let why = format!("Make {name} wait for the lock, and keep its holder from running.");
            Err(referee.violation(Verdict::WrongResult, message, why))
        });
        model::ghost(move |referee: &mut Referee| admit(referee, times, false));
    }

    /// Runs the tasks with `locks` from their `times` of arrival, and notes the timeline under `title`.
    pub fn fly<L: Sync>(
        self,
        cx: &mut Context,
        locks: &'static Locks<L>,
        title: &'static str,
        times: [u32; 3],
    ) -> Outcome {
        let terms = self.terms(locks.protocol);
        let mut scenario =
            terms.clone().equip(Scenario::new(self.name, move || (locks.new)(&terms)));
        for (me, task) in self.tasks.iter().enumerate() {
            scenario = scenario.thread(task.name, move |shared| {
                self.act(locks, shared, me, times);
                let picture =
                    |referee: &mut Referee| referee.present.is_empty().then(|| referee.picture());
                if let Some(picture) = model::ghost(picture) {
                    model::outcome(format!("{} {title}:\n\n{picture}", self.name));
                }
            });
        }
        let timeline = cx.explore(scenario.fresh_reads())?.outcomes.pop_first();
        timeline.into_iter().for_each(|timeline| cx.note(timeline));
        Ok(())
    }
}
