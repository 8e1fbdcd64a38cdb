//! Two producers and two consumers on the hardware.

use super::Buffer;
use crate::harness::context::{Context, Outcome};
use crate::real::{self, On, Worker};
use report::{Failure, Verdict};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

const CAPACITY: usize = 3;
/// The workers below this number produce, and as many consume.
const PRODUCERS: usize = 2;
/// More than 16 bits can count.
const ITEMS_ALONE: u64 = 66_000;
/// Only a buffer that sleeps when it need not takes a tenth of this.
const TIME_ALONE: Duration = Duration::from_secs(2);
const ROUNDS: u64 = 3000;

struct State<B> {
    methods: Buffer<B>,
    buffer: B,
    /// The fingerprints of all that was put, less those of all that was taken.
    balance: AtomicU64,
}

impl<B> State<B> {
    fn put(&self, item: u64) {
        (self.methods.put)(&self.buffer, item);
    }

    fn take(&self) -> u64 {
        (self.methods.take)(&self.buffer)
    }
}

fn fingerprint(item: u64) -> u64 {
    item.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(31).wrapping_mul(item | 1)
}

fn fault(on: On, what: String) -> Outcome {
    let (workers, advice) = match on {
        On::Threads => ("threads", "It may take many items: look for a count that wraps round."),
        On::Processes => ("processes", real::STATICS),
    };
    Err(Failure::new(Verdict::WrongResult, format!("on real {workers}, {what}")).explain(advice))
}

fn expect<B>(on: On, buffer: &State<B>, oldest: u64) -> Outcome {
    let item = buffer.take();
    if item == oldest {
        Ok(())
    } else {
        fault(on, format!("{item} comes out in place of {oldest}"))
    }
}

/// One worker at a time, so that a failure here is the same on every run.
fn take_turns<B>(on: On, buffer: &State<B>, worker: &Worker) -> Outcome {
    if worker.me() == 0 {
        buffer.put(0);
        let mut oldest = 0;
        // A count wraps round in the same way among processes, so they need fewer.
        let items = if on == On::Threads { ITEMS_ALONE } else { ROUNDS };
        for _ in worker.rounds_within(items, TIME_ALONE) {
            buffer.put(oldest + 1);
            expect(on, buffer, oldest)?;
            oldest += 1;
        }
        expect(on, buffer, oldest)?;
    }
    for turn in 0..2 * PRODUCERS {
        worker.meet();
        match turn.checked_sub(PRODUCERS) {
            _ if turn != worker.me() => {}
            None => buffer.put(turn as u64),
            Some(oldest) => expect(on, buffer, oldest as u64)?,
        }
    }
    worker.meet();
    Ok(())
}

fn all_at_once<B>(on: On, state: &State<B>, worker: &Worker) -> Outcome {
    let mut latest = [None; PRODUCERS];
    for round in worker.rounds_together(ROUNDS) {
        if worker.me() < PRODUCERS {
            let item = round * PRODUCERS as u64 + worker.me() as u64;
            state.put(item);
            state.balance.fetch_add(fingerprint(item), Relaxed);
            continue;
        }
        let item = state.take();
        state.balance.fetch_sub(fingerprint(item), Relaxed);
        if latest[item as usize % PRODUCERS].replace(item) >= Some(item) {
            return fault(on, "one producer's items come out twice or out of order".to_owned());
        }
    }
    Ok(())
}

pub(super) fn run<B: Sync + 'static>(cx: &mut Context, methods: Buffer<B>, on: On) -> Outcome {
    let build = || State { methods, buffer: (methods.new)(CAPACITY), balance: AtomicU64::new(0) };
    let work = |state: &State<B>, worker: &Worker| {
        take_turns(on, state, worker)?;
        all_at_once(on, state, worker)
    };
    let finish = |state: &State<B>| match state.balance.load(Relaxed) {
        0 => Ok(()),
        _ => fault(on, "an item was lost and another came out in its place".to_owned()),
    };
    real::run(cx, on, 2 * PRODUCERS, build, work, finish)
}
