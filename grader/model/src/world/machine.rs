//! Simulated hardware. A check adds it to a scenario, and an answer reaches it through `workbook`.

mod interrupts;
mod transactions;

pub use interrupts::{CPUS, Interrupts};
pub use transactions::{Abort, Transactions};
