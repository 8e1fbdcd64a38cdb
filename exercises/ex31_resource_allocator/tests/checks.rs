mod condition;

use Call::{Acquire, Release};
use checks::contract::prelude::*;
use checks::hardware;
use ex31_resource_allocator::Allocator;

/// The few priorities or times of one program, so that some are equal and some are not.
fn numbers(draw: &mut Draw) -> Vec<u32> {
    let count = 2 + draw.value(0..=4) as u32;
    (0..count).map(|least| least.saturating_add(draw.value(0..=u32::MAX.into()) as u32)).collect()
}

fn out_of_order<C: Copy + 'static>(
    at: &Moment<C>,
    unit: &str,
    own: u32,
    (least, passed): (u32, usize),
) -> Violation {
    let why = if least == own {
        "came first with the same".to_owned()
    } else {
        format!("waits with {least}")
    };
    let message = format!("{}, with {unit} {own}, goes ahead of P{passed}, which {why}", at.who());
    Violation::new(Verdict::WrongResult, message)
}

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
enum Call {
    Acquire(u32),
    Release,
}

#[derive(Clone, Hash)]
struct Resource {
    times: Vec<u32>,
    has_ties_in_order: bool,
    holder: Option<usize>,
}

impl Terms for Resource {
    type Call = Call;

    fn visit(&self, _: usize, draw: &mut Draw) -> Vec<Call> {
        vec![Acquire(draw.pick(&self.times)), Release]
    }

    fn start(&mut self, call: Call, _: &mut Moment<Call>) {
        self.holder = self.holder.filter(|_| call != Release);
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        let Acquire(time) = call else { return Ok(Value::Nothing) };
        if let Some(holder) = self.holder.replace(at.me()) {
            return Err(at.violation(
                Verdict::MutualExclusion,
                format!("gets the resource while P{holder} has it"),
            ));
        }
        for waiter in (at.waiting() | at.ahead()).iter() {
            if let Some(Acquire(least)) = at.call_of(waiter)
                && (least < time
                    || (least == time && self.has_ties_in_order && at.ahead().contains(waiter)))
            {
                return Err(out_of_order(at, "time", time, (least, waiter)));
            }
        }
        at.writes(Data::shared(0));
        Ok(Value::Nothing)
    }

    fn lap(&self) -> Vec<Call> {
        vec![Acquire(self.times[0]), Release]
    }
}

fn allocator(has_ties_in_order: bool) -> Trial<Resource> {
    let draw =
        move |draw: &mut Draw| Resource { times: numbers(draw), has_ties_in_order, holder: None };
    let trial = Trial::new(
        draw,
        |_| Allocator::new(),
        |allocator, call, _| match call {
            Acquire(time) => allocator.acquire(time),
            Release => allocator.release(),
        },
    );
    trial.acting_on_return()
}

fn real_threads(cx: &mut Context) -> Outcome {
    allocator(true).check_long_past(cx, &[Progress, Order])?;
    let acquire = |allocator: &Allocator, me| allocator.acquire(me as u32 / 2);
    hardware::sleeping_lock(cx, On::Threads, 3, Allocator::new, acquire, |a, _| a.release())
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("conditional_wait", |cx| condition::trial().check(cx, &[Progress, Sleep])),
            ("mutual_exclusion", |cx| allocator(false).check(cx, &[Progress, Sleep, Visibility])),
            ("shortest_first", |cx| allocator(false).check(cx, &[Progress, Order])),
            ("ties", |cx| allocator(true).check(cx, &[Progress, Order])),
            ("real_threads", real_threads),
        ],
    )
}
