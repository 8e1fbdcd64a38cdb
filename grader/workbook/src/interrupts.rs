//! The interrupt mask of a simulated machine. Each CPU has its own.
//!
//! Outside a check no interrupt ever arrives, and each thread is a CPU 0 with a mask of its own.

use model::machine::Interrupts;
use std::cell::Cell;

pub use model::machine::CPUS;

thread_local! {
    static IS_MASKED: Cell<bool> = const { Cell::new(false) };
}

/// Masks interrupts on this CPU. One that arrives meanwhile stays pending.
#[track_caller]
pub fn disable() {
    set_mask("interrupts::disable()", true);
}

/// Lets interrupts in on this CPU, however often they were disabled.
#[track_caller]
pub fn enable() {
    set_mask("interrupts::enable()", false);
}

/// Whether this CPU takes interrupts now. A handler starts with them disabled.
#[track_caller]
pub fn are_enabled() -> bool {
    if !model::is_running() {
        return !IS_MASKED.get();
    }
    let me = model::me();
    let label = "interrupts::are_enabled()";
    let are_enabled = model::step(label, move |machine: &mut Interrupts| !*machine.mask(me));
    model::remark(|| format!("-> {are_enabled}"));
    are_enabled
}

/// The number of this CPU, below [`CPUS`]. Code never moves from one CPU to another.
#[track_caller]
pub fn cpu() -> usize {
    if !model::is_running() {
        return 0;
    }
    let me = model::me();
    model::ghost(move |machine: &mut Interrupts| machine.cpu_of(me))
}

#[track_caller]
fn set_mask(label: &str, is_masked: bool) {
    // A panic has failed the run already, and a guard that unwinds must not switch threads.
    if !model::is_running() || std::thread::panicking() {
        return IS_MASKED.set(is_masked);
    }
    let me = model::me();
    model::step(label, move |machine: &mut Interrupts| machine.set_mask(me, is_masked));
}

#[cfg(test)]
mod tests {
    #[test]
    fn outside_a_check_the_mask_is_a_flag_that_does_not_nest() {
        super::disable();
        super::disable();
        assert!(!super::are_enabled());
        super::enable();
        assert!(super::are_enabled());
    }
}
