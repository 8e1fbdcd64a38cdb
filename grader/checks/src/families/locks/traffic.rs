//! What a lock's waiters cost the bus.

use crate::contract::MOST_THREADS;
use crate::contract::prelude::*;
use crate::families::locks::cache::{self, Workload};
use crate::families::locks::{Lock, LockCall};
use crate::written::meter::Meter;
use report::Failure;

const MOST_WRITES: u8 = 3;
/// The graded workload. Its sections are long, so what counts is how a thread waits.
const LONG: Workload = Workload { section: 800, honours_pauses: true };
/// Here the stampede at each release is what counts. It is only shown.
const SHORT: Workload = Workload { section: 40, honours_pauses: true };

fn too_many_writes(waiter: usize, _: u8) -> Violation {
    let message = format!("P{waiter} keeps writing while another thread holds the lock");
    Violation::new(Verdict::Cost, message).explain(
        "A swap or compare-and-swap takes the line from every other cache, even when it fails. \
         While the lock is held, wait with loads, and go back to them after a lost race.",
    )
}

/// The waiters of the lock called `name` spin on loads, and make less than half the traffic of test-and-set.
pub fn spares_the_bus<L: Sync + 'static>(cx: &mut Context, name: &str, lock: Lock<L>) -> Outcome {
    let trial = lock.watched(|call, _, perform| {
        let everyone = (0..MOST_THREADS).collect();
        if call == LockCall::Lock {
            perform();
            Meter::limit(everyone, Some(MOST_WRITES));
        } else {
            Meter::limit(everyone, None);
            perform();
        }
    });
    let meter = Meter::new(cache::is_write, too_many_writes);
    trial.setup(move |scenario, _| scenario.device(meter.clone()).fresh_reads()).check(cx, &[])?;
    if !cx.is_grading() {
        return Ok(());
    }
    let measure = |workload| -> Result<_, Box<Failure>> {
        let plain = cache::traffic_of_test_and_set(cx, workload)?;
        let yours = cache::traffic(cx, lock, workload)?;
        Ok((plain, yours, cache::table(workload, &[("plain test-and-set", plain), (name, yours)])))
    };
    let ([.., plain], [.., yours], table) = measure(LONG)?;
    if yours > plain / 2.0 {
        let message = format!("on 8 CPUs, {name} makes more than half the traffic of test-and-set");
        return Err(Failure::new(Verdict::Cost, message).explain(table));
    }
    let (.., second_table) = measure(SHORT)?;
    cx.note(format!("{table}\n{second_table}"));
    Ok(())
}
