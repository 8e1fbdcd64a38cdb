use checks::contract::prelude::*;
use checks::semaphores::{Discipline, Semaphore};
use ex20_fifo_semaphore::FifoSemaphore;
use workbook::kernel::{Thread, block, current, wakeup};
use workbook::sync::Mutex;

const FIFO: Semaphore<FifoSemaphore> =
    Semaphore { new: FifoSemaphore::new, wait: |s| s.wait(), signal: |s| s.signal() };

/// A semaphore that serves the newest waiter first: its permits, and a stack.
const LIFO: Semaphore<Mutex<(u32, Vec<Thread>)>> = Semaphore {
    new: |permits| Mutex::new((permits, Vec::new())),
    wait: |lifo| {
        match &mut *lifo.lock().unwrap() {
            (0, stack) => stack.push(current()),
            (permits, _) => return *permits -= 1,
        }
        block();
    },
    signal: |lifo| {
        let (permits, stack) = &mut *lifo.lock().unwrap();
        stack.pop().map_or_else(|| *permits += 1, wakeup);
    },
};

fn no_starvation(cx: &mut Context) -> Outcome {
    FIFO.keeps(cx, Discipline::NoStarvation)?;
    if let Some(starved) = LIFO.trial(Discipline::NoStarvation).counterexample(cx, &[Order]) {
        cx.note(format!("With a stack in place of the queue, {}.", starved.message));
    }
    Ok(())
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("permits_conserved", |cx| FIFO.publishes(cx)),
            ("no_lost_wakeup", |cx| FIFO.no_lost_wakeup(cx)),
            ("sleeps", |cx| FIFO.sleeps(cx)),
            ("first_in_first_out", |cx| FIFO.keeps(cx, Discipline::FirstInFirstOut)),
            ("no_barging", |cx| FIFO.keeps(cx, Discipline::NoBarging)),
            ("no_starvation", no_starvation),
            ("real_threads", |cx| FIFO.on_hardware(cx, On::Threads)),
        ],
    )
}
