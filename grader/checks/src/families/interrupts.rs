//! A toy kernel, whose threads and interrupt handlers use the answer's critical sections.

use crate::contract::prelude::*;
use Call::{Disable, Enable, Enter, Interrupt, Leave};
use model::machine::Interrupts;

/// The guards, which nest in the order of their numbers if they are locks.
const GUARDS: usize = 2;

/// What the threads of a [`Kernel`] do.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    /// Enters the section of this guard.
    Enter(usize),
    /// Leaves it.
    Leave(usize),
    /// The caller disables interrupts itself.
    Disable,
    /// It enables them again.
    Enable,
    /// A handler starts.
    Interrupt,
}

/// The first threads are the CPUs' own, and the others are handlers.
#[derive(Clone, Default, Hash)]
pub struct Kernel {
    /// Handlers are dealt out to them in turn.
    pub cpus: usize,
    /// Those of the CPUs and the handlers together.
    pub threads: usize,
    /// Whether a section keeps all handlers out, and may be entered again from inside.
    pub only_masks: bool,
    /// Whether callers have interrupts disabled, and get them back as they were.
    pub nests: bool,
    /// The thread and the guard of each section that somebody is in.
    pub sections: Vec<(usize, usize)>,
}

impl Terms for Kernel {
    type Call = Call;

    fn visit(&self, thread: usize, draw: &mut Draw) -> Vec<Call> {
        let guards = match (self.nests, self.only_masks) {
            (false, _) => vec![0],
            (true, false) => draw.pick(&[&[0][..], &[0, 1], &[1]]).to_vec(),
            (true, true) => (0..draw.size(1..=300)).map(|_| draw.below(GUARDS)).collect(),
        };
        let (enter, leave) = (guards.iter().map(|&g| Enter(g)), guards.iter().map(|&g| Leave(g)));
        let (before, after): (&[_], &[_]) = match thread < self.cpus {
            false => (&[Interrupt], &[]),
            true if self.nests && draw.pick(&[false, true]) => (&[Disable], &[Enable]),
            true => (&[], &[]),
        };
        [before, &Vec::from_iter(enter.chain(leave.rev())), after].concat()
    }

    fn start(&mut self, call: Call, at: &mut Moment<Call>) {
        if let Leave(_) = call {
            let innermost = self.sections.iter().rposition(|section| section.0 == at.me());
            self.sections.remove(innermost.expect("it has entered"));
        }
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        let excludes = |&&(thread, guard): &&(usize, usize)| {
            thread != at.me() && (call == Enter(guard) || (call == Interrupt && self.only_masks))
        };
        if let Some(&(other, _)) = self.sections.iter().find(excludes) {
            let deed = format!("gets in while {} is in its section", at.name(other));
            return Err(at.violation(Verdict::MutualExclusion, deed));
        }
        if let Enter(guard) = call {
            self.sections.push((at.me(), guard));
            at.writes(Data::shared(guard));
        }
        Ok(Value::Nothing)
    }

    /// Nobody pauses in a section, so no wait may last.
    fn overdue(&self, _: Call, at: &Moment<Call>, _: bool) -> Option<Violation> {
        Some(at.left_waiting())
    }

    fn name(&self, thread: usize) -> String {
        let cpu = thread % self.cpus;
        if thread < self.cpus { format!("CPU {cpu}") } else { format!("handler on CPU {cpu}") }
    }

    fn words(call: Call) -> [Option<&'static str>; 2] {
        match call {
            Enter(guard) => [Some(""), Some(["enters section A", "enters section B"][guard])],
            Leave(guard) => [Some(["leaves section A", "leaves section B"][guard]), Some("")],
            Disable => [Some("the caller disables interrupts"), Some("")],
            Enable => [Some("the caller enables interrupts"), Some("")],
            Interrupt => [Some(""), Some("")],
        }
    }
}

/// Whether the caller has interrupts disabled, and whether it has enabled them since it last asked.
fn mask() -> (bool, bool) {
    let me = model::me();
    model::ghost(move |machine: &mut Interrupts| (*machine.mask(me), machine.has_enabled(me)))
}

/// Fails unless the mask is `wanted`, and has stayed on if the section began with it on.
fn expect_mask(before: bool, wanted: Option<bool>) {
    let ((is_masked, has_enabled), word) = (mask(), |on| if on { "disabled" } else { "enabled" });
    if wanted.is_some_and(|wanted| wanted != is_masked) {
        let (before, after) = (word(before), word(is_masked));
        let message =
            format!("interrupts were {before} before the section, and are {after} after it");
        model::fail(Violation::new(Verdict::WrongResult, message));
    } else if before && has_enabled {
        let message = "a handler could start, though the caller had disabled interrupts";
        model::fail(Violation::new(Verdict::MutualExclusion, message));
    }
}

/// How to build a guard, enter its section and leave it.
pub type Methods<G, Saved> = (fn() -> G, fn(&G) -> Saved, fn(&G, Saved));

/// The guard of type `G` on a machine that `kernel` sets up for a number of threads.
pub fn trial<G: Sync + 'static, Saved: 'static>(
    kernel: fn(usize) -> Kernel,
    (new, enter, leave): Methods<G, Saved>,
) -> Trial<Kernel> {
    let run =
        move |guards: &[G; GUARDS], kernel: &Kernel, visit: &[Call], caller: &Caller<Kernel>| {
            let (me, mut open) = (caller.me(), Vec::new());
            let perform = |&call: &Call| {
                let (was_masked, _) = mask();
                caller.at_once().start(call);
                match call {
                    Enter(guard) => open.push((enter(&guards[guard]), was_masked)),
                    Leave(guard) => {
                        let (saved, before) = open.pop().expect("it has entered");
                        leave(&guards[guard], saved);
                        if kernel.nests || (kernel.only_masks && me < kernel.cpus) {
                            expect_mask(before, Some(before));
                        }
                    }
                    Interrupt => {}
                    _ => model::ghost(move |cpu: &mut Interrupts| *cpu.mask(me) = call == Disable),
                }
                caller.end(Value::Nothing);
                if kernel.nests && matches!(call, Enter(_)) {
                    expect_mask(was_masked, None);
                }
            };
            let code = || visit.iter().for_each(perform);
            if me < kernel.cpus { code() } else { Interrupts::handle(code) }
        };
    let trial = Trial::scripted(move |draw| kernel(draw.threads()), move |_| [new(), new()], run);
    trial.numbered().acting_on_return().setup(|scenario, &Kernel { cpus, threads, .. }| {
        scenario.device(Interrupts::new(cpus, &Vec::from_iter((cpus..threads).map(|t| t % cpus))))
    })
}
