use checks::Failure;
use checks::contract::prelude::*;
use checks::hardware::{self, Worker};
use checks::monitors::{Baton, Call, Scope};
use ex29_hoare_monitor::Monitor;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const JUDGED: &[Property] = &[Progress, Overlap, Sleep, Visibility];

fn monitor(scope: Scope) -> Trial<Baton> {
    let perform = |monitor: &Monitor, call, _| match call {
        Call::Enter => monitor.enter(),
        Call::Leave => monitor.leave(),
        Call::Wait(condition) => monitor.wait(condition),
        Call::Signal(condition) => monitor.signal(condition),
        Call::SignalAndLeave(condition) => monitor.signal_and_leave(condition),
    };
    Trial::new(
        move |draw| Baton::draw(draw, scope),
        |baton| Monitor::new(baton.conditions),
        perform,
    )
    .acting_on_return()
}

/// A buffer of one slot whose users wait with `if`, which only a hand-over makes safe.
fn real_threads(cx: &mut Context) -> Outcome {
    monitor(Scope::Everything).check_long_past(cx, JUDGED)?;
    let work = |(monitor, is_full): &(Monitor, AtomicBool), worker: &Worker| {
        let fills = worker.me().is_multiple_of(2);
        let (mine, theirs) = (usize::from(fills), usize::from(!fills));
        for round in worker.rounds_together(400) {
            monitor.enter();
            if is_full.load(Relaxed) == fills {
                monitor.wait(mine);
            }
            if is_full.swap(fills, Relaxed) == fills {
                let message = "a real thread woke to find its condition false again";
                return Err(Failure::new(Verdict::WrongResult, message));
            }
            if round % 3 == 0 {
                monitor.signal_and_leave(theirs);
            } else {
                monitor.signal(theirs);
                monitor.leave();
            }
        }
        Ok(())
    };
    let build = || (Monitor::new(2), AtomicBool::new(false));
    hardware::run(cx, On::Threads, 4, build, work, |_| Ok(()))
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("mutual_exclusion", |cx| monitor(Scope::Visits).check(cx, JUDGED)),
            ("signal_without_waiter", |cx| monitor(Scope::IdleSignals).check(cx, JUDGED)),
            ("waiter_runs_next", |cx| monitor(Scope::Handovers).check(cx, JUDGED)),
            ("signaller_before_newcomers", |cx| monitor(Scope::Signals).check(cx, JUDGED)),
            ("signal_and_exit", |cx| monitor(Scope::Exits).check(cx, JUDGED)),
            ("both_signals", |cx| monitor(Scope::Everything).check(cx, JUDGED)),
            ("real_threads", real_threads),
        ],
    )
}
