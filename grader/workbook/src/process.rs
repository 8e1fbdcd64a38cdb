//! Who the calling process is, and whether another is still there.
//!
//! In the model each thread of a scenario stands for a process.

use model::kernel::{Killed, first_process_id};

/// The caller's process id. It is never 0, and is less than 2³⁰.
pub fn id() -> u32 {
    if model::is_running() { first_process_id() + model::me() as u32 } else { std::process::id() }
}

/// Whether the process `id` exists. Once this says no, all that the process wrote can be seen.
///
/// A real process that has been killed exists until its parent has collected it.
#[track_caller]
pub fn is_alive(id: u32) -> bool {
    if !model::is_running() {
        return os::system::process_exists(id);
    }
    let thread = id.checked_sub(first_process_id()).map(|thread| thread as usize);
    let thread = thread.filter(|&thread| thread < model::MAX_THREADS);
    let is_alive = model::step(format!("is_alive({id})"), move |killed: &mut Killed| {
        thread.is_some_and(|thread| !killed.0.contains(thread))
    });
    model::remark(|| format!("-> {is_alive}"));
    is_alive
}
