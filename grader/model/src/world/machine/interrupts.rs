//! CPUs with interrupt masks, and handlers that may fire between any two steps.

use crate::program::device::Device;
use crate::program::thread_set::ThreadSet;

/// The most CPUs that the machine has.
pub const CPUS: usize = 2;

#[derive(Clone, Copy, Default, Hash)]
struct Cpu {
    is_masked: bool,
    /// The handler that has the CPU, until it returns.
    handler: Option<usize>,
}

/// The machine. Thread `c` of the scenario is the code that CPU `c` runs, and the threads after
/// those are handlers. Interrupts start enabled.
#[derive(Clone, Hash)]
pub struct Interrupts {
    cpus: [Cpu; CPUS],
    cpu_of_thread: Vec<usize>,
    unfired: ThreadSet,
    /// The threads that have enabled interrupts since they were last asked.
    enablers: ThreadSet,
}

impl Device for Interrupts {
    fn may_run(&self, thread: usize, _ready: ThreadSet) -> bool {
        self.cpus[self.cpu_of(thread)].handler.is_none_or(|handler| handler == thread)
    }

    fn excuses(&self, thread: usize) -> bool {
        self.unfired.contains(thread)
    }
}

impl Interrupts {
    /// A machine with `cpus` CPUs, and a handler on each of the CPUs in `handlers`.
    pub fn new(cpus: usize, handlers: &[usize]) -> Self {
        assert!(cpus <= CPUS && handlers.iter().all(|&cpu| cpu < cpus), "there is no such CPU");
        Interrupts {
            cpus: Default::default(),
            cpu_of_thread: (0..cpus).chain(handlers.iter().copied()).collect(),
            enablers: ThreadSet::default(),
            unfired: (cpus..cpus + handlers.len()).collect(),
        }
    }

    /// The CPU that `thread` runs on.
    pub fn cpu_of(&self, thread: usize) -> usize {
        self.cpu_of_thread[thread]
    }

    /// The mask of the CPU that `thread` runs on. It is `true` while interrupts are disabled.
    pub fn mask(&mut self, thread: usize) -> &mut bool {
        &mut self.cpus[self.cpu_of_thread[thread]].is_masked
    }

    /// Sets that mask on behalf of `thread`.
    pub fn set_mask(&mut self, thread: usize, is_masked: bool) {
        *self.mask(thread) = is_masked;
        if !is_masked {
            self.enablers.insert(thread);
        }
    }

    /// Whether `thread` has enabled interrupts since this was last asked, if only for a moment.
    pub fn has_enabled(&mut self, thread: usize) -> bool {
        let has_enabled = self.enablers.contains(thread);
        self.enablers.remove(thread);
        has_enabled
    }

    /// The body of a handler's thread. Once its CPU has interrupts enabled, it may take the CPU
    /// and run `handler` with them disabled.
    pub fn handle(handler: impl FnOnce()) {
        let me = crate::threads::script::me();
        let cpu = crate::threads::script::step_when(
            "an interrupt arrives",
            move |machine: &Self| !machine.cpus[machine.cpu_of(me)].is_masked,
            move |machine| {
                let cpu = machine.cpu_of(me);
                machine.unfired.remove(me);
                machine.cpus[cpu] = Cpu { is_masked: true, handler: Some(me) };
                cpu
            },
        );
        // A CPU sees its own accesses in order, whichever code makes them.
        crate::threads::script::synchronize(cpu, me);
        handler();
        crate::threads::script::synchronize(me, cpu);
        crate::threads::script::step("returns", move |machine: &mut Self| {
            machine.cpus[cpu] = Cpu::default()
        });
    }
}
