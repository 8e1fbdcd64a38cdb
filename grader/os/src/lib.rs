//! All that is particular to Linux, beside a fallback with the same interface for other systems.

mod confinement;
pub mod system;
mod tap;
mod terminal;

pub use confinement::{Confinement, Member};
pub use tap::Tap;
pub use terminal::terminal_columns;

#[cfg(all(target_os = "linux", not(feature = "portable")))]
mod linux;
#[cfg(all(target_os = "linux", not(feature = "portable")))]
use linux as native;

#[cfg(not(all(target_os = "linux", not(feature = "portable"))))]
mod portable;
#[cfg(not(all(target_os = "linux", not(feature = "portable"))))]
use portable as native;

pub use native::*;
