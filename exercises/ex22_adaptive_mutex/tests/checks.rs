mod waiting;

use Call::{Block, Lock, Resume, Unlock};
use checks::contract::prelude::*;
use checks::locks::{Exclusion, MOST_THREADS};
use checks::model::{self, kernel::Cpus};
use ex22_adaptive_mutex::AdaptiveMutex;
use waiting::Policy;

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
enum Call {
    Lock,
    /// The holder leaves its CPU, and comes back.
    Block,
    Resume,
    Unlock,
}

#[derive(Clone, Copy, PartialEq, Hash)]
enum Machine {
    /// Only the threads in `lock`, in `unlock` or between them are running.
    Busy,
    CpuEach,
    OneCpu,
}

#[derive(Clone, Hash)]
struct Adaptive {
    machine: Machine,
    lock: Exclusion,
    is_owner_off: bool,
}

impl Terms for Adaptive {
    type Call = Call;

    fn visit(&self, _: usize, draw: &mut Draw) -> Vec<Call> {
        let blocks = self.machine != Machine::OneCpu && draw.pick(&[true, false]);
        if blocks { vec![Lock, Block, Resume, Unlock] } else { self.lap() }
    }

    fn start(&mut self, call: Call, _: &mut Moment<Call>) {
        self.is_owner_off = call == Block || (self.is_owner_off && call == Lock);
        self.lock.holder = self.lock.holder.filter(|_| call != Unlock);
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        if call == Lock { self.lock.enter(at).map(Value::from) } else { Ok(Value::Nothing) }
    }

    fn may_spin(&self) -> bool {
        !self.is_owner_off
    }

    fn lap(&self) -> Vec<Call> {
        vec![Lock, Unlock]
    }

    fn parameters(&self) -> String {
        ["idle threads off their CPUs", "a CPU each", "one CPU"][self.machine as usize].to_owned()
    }

    fn words(call: Call) -> [Option<&'static str>; 2] {
        let starts = ["", "blocks, and leaves its CPU", "is back on a CPU", "leaves"];
        [Some(starts[call as usize]), Some(if call == Lock { "enters" } else { "" })]
    }
}

/// The mutex on one of `machines`. Only if it `has_policy` is a waiter judged by how it waits.
fn trial(machines: &'static [Machine], has_policy: bool) -> Trial<Adaptive> {
    let perform = move |(mutex, machine): &(AdaptiveMutex, Machine), call, me| {
        let run = |is_on: bool| {
            model::ghost(move |cpus: &mut Cpus| match cpus {
                Cpus::AllBut(off) if is_on => off.remove(me),
                Cpus::AllBut(off) => off.insert(me),
                Cpus::One => {}
            })
        };
        let (is_modelled, is_watched) = (model::is_running(), has_policy && model::is_running());
        if is_modelled {
            run(call != Block);
        }
        if is_watched {
            model::ghost(move |policy: &mut Policy| match call {
                Lock => policy.fresh.insert(me),
                _ => policy.set_owner((call == Resume).then_some(me)),
            });
        }
        match call {
            Lock => mutex.lock(me),
            Unlock => mutex.unlock(me),
            _ => {}
        }
        if is_watched && call == Lock {
            model::ghost(move |policy: &mut Policy| policy.set_owner(Some(me)));
        } else if is_modelled && call == Unlock {
            run(*machine != Machine::Busy);
        }
    };
    let draw = |draw: &mut Draw| Adaptive {
        machine: draw.pick(machines),
        lock: Exclusion::default(),
        is_owner_off: false,
    };
    let trial = Trial::new(draw, |terms| (AdaptiveMutex::new(), terms.machine), perform);
    trial.numbered().acting_on_return().setup(move |scenario, terms| {
        let mut policy = Policy::default();
        policy.has_one_cpu = terms.machine == Machine::OneCpu;
        let scenario = if has_policy { scenario.device(policy).fresh_reads() } else { scenario };
        scenario.device(match terms.machine {
            Machine::Busy => Cpus::AllBut((0..MOST_THREADS).collect()),
            Machine::CpuEach => Cpus::AllBut(ThreadSet::default()),
            Machine::OneCpu => Cpus::One,
        })
    })
}

const ALL: &[Machine] = &[Machine::CpuEach, Machine::OneCpu];
const MANY: &[Machine] = &[Machine::Busy, Machine::CpuEach];

fn no_lost_wakeup(cx: &mut Context) -> Outcome {
    trial(ALL, false).check(cx, &[Progress, Visibility])?;
    trial(ALL, false).check_long_past(cx, &[Progress])
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("mutual_exclusion", |cx| trial(ALL, false).check(cx, &[Visibility])),
            ("no_lost_wakeup", no_lost_wakeup),
            ("spins_while_owner_runs", |cx| trial(MANY, true).check(cx, &[])),
            ("sleeps_while_owner_is_off", |cx| trial(MANY, false).check(cx, &[Sleep])),
            ("never_spins_on_one_cpu", |cx| trial(&[Machine::OneCpu], true).check(cx, &[])),
        ],
    )
}
