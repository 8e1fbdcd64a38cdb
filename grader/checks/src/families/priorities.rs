//! The checks that every protocol against priority inversion gets, on a scheduler with one CPU.

mod mission;
mod referee;
mod tasks;
mod timeline;

pub use mission::{Mission, Task};
pub use referee::Protocol;
pub use tasks::{Call, Nesting, Tasks};

use crate::contract::prelude::*;
use Call::{Lock, Unlock, Work};
use model::kernel::PriorityScheduler;
use referee::Referee;

/// How to build and use the locks under test.
pub struct Locks<L> {
    /// What they must follow.
    pub protocol: Protocol,
    /// Builds all of them.
    pub new: fn(&Tasks) -> L,
    /// Takes the one with this number.
    pub lock: fn(&L, usize),
    /// Releases it.
    pub unlock: fn(&L, usize),
}

fn judge(ruling: impl Fn(&mut Referee) -> Result<(), Violation> + 'static) {
    model::ghost(ruling).unwrap_or_else(|violation| model::fail(violation));
}

impl<L: Sync + 'static> Locks<L> {
    /// Works for a tick, or makes a system call, as a part of the thread's last step.
    fn perform(&self, locks: &L, tasks: &Tasks, call: Call) {
        let me = model::me();
        let priority = model::ghost(move |cpu: &mut PriorityScheduler| {
            cpu.dispatch(me);
            cpu.tasks[me].in_kernel = call != Work;
            cpu.tasks[me].priority
        });
        match call {
            Work => {
                model::say(format!("works at priority {priority}"));
                return model::ghost(move |referee: &mut Referee| {
                    referee.tick(Some((me, priority)))
                });
            }
            Lock(lock) => {
                model::say(format!("calls lock({})", tasks.locks[lock].0));
                judge(move |referee| referee.ask(me, lock));
                (self.lock)(locks, tasks.locks[lock].0);
                model::say("holds it");
                judge(move |referee| referee.take(me, lock));
            }
            Unlock(lock) => {
                model::say(format!("calls unlock({})", tasks.locks[lock].0));
                model::ghost(move |referee: &mut Referee| referee.release(lock));
                (self.unlock)(locks, tasks.locks[lock].0);
            }
        }
        model::ghost(move |cpu: &mut PriorityScheduler| cpu.tasks[me].in_kernel = false);
    }

    /// Tasks that arrive at any moment, with jobs of any shape.
    pub fn trial(&'static self, nesting: Nesting) -> Trial<Tasks> {
        let draw = move |draw: &mut Draw| Tasks::draw(draw, self.protocol, nesting);
        let trial = Trial::scripted(draw, self.new, |locks, tasks, job, caller| {
            let me = caller.me();
            model::say("arrives");
            model::ghost(move |referee: &mut Referee| referee.present.insert(me));
            for &call in job {
                caller.at_once().call(call, || self.perform(locks, tasks, call));
                judge(|referee| referee.report_flaw());
            }
            finish(me);
        });
        let trial = trial.threads(2..=8).numbered().acting_on_return().with_fresh_reads().hasty();
        trial.setup(|scenario, tasks| tasks.equip(scenario))
    }
}

fn finish(me: usize) {
    let priority = model::ghost(move |cpu: &mut PriorityScheduler| cpu.tasks[me].priority);
    judge(move |referee| referee.report_flaw().and_then(|()| referee.finish(me, priority)));
}
