//! Critical sections in a kernel, on a simulated machine.
//!
//! `workbook::interrupts` has `disable()`, `enable()`, `are_enabled()` and `cpu()`. While
//! a CPU has interrupts enabled, a handler may take it over between any two steps.
//!
//! Graded:
//! - `Masking`, on one CPU: no handler starts inside a section. Sections nest, on the
//!   same `Masking` too. A passing run shows you how it fails on two CPUs.
//! - `IrqSpinLock`, on two CPUs: threads and handlers exclude each other, each sees what
//!   the one before it wrote, and nobody deadlocks. Two different locks may nest.
//! - Both leave the mask as they found it, and never enable interrupts for a caller that
//!   had them disabled, as a handler does. Sections end in the reverse of their order.
//!
//! Tried with up to 2 handlers, and with sections nested up to 300 deep.
//!
//! Rules:
//! - The mask, and any operation on the atomics of `workbook::sync::atomic`.
//! - No `Mutex` or other ready-made lock, none of std's atomics, no `unsafe`.
//!
//! Read book/src/interrupts.md, then run `cargo test -p ex08_interrupts`.

#[allow(unused_imports)]
use workbook::interrupts;
#[allow(unused_imports)]
use workbook::sync::atomic::{AtomicBool, Ordering};

/// What the caller keeps from the start of a section to its end.
pub struct Saved {
    // Your fields go here.
}

pub struct Masking {
    // Your fields go here, if you need any.
}

impl Masking {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        todo!("build it")
    }

    pub fn enter(&self) -> Saved {
        todo!("keep this CPU's handlers out")
    }

    pub fn leave(&self, _saved: Saved) {
        todo!("put the mask back")
    }
}

pub struct IrqSpinLock {
    // Your fields go here.
}

impl IrqSpinLock {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        todo!("build a lock that nobody holds")
    }

    pub fn lock(&self) -> Saved {
        todo!("keep out handlers and the other CPU")
    }

    pub fn unlock(&self, _saved: Saved) {
        todo!("let them in again")
    }
}
