mod count;

use checks::Failure;
use checks::contract::prelude::*;
use checks::events;
use checks::hardware::{self, Worker};
use ex34_events::{AutoResetEvent, EventCount, ManualResetEvent, Sequencer};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const JUDGED: &[Property] = &[Progress, Sleep, Order, Visibility];

fn manual_reset() -> Trial<events::Event> {
    events::trial(false, ManualResetEvent::new, [|e| e.wait(), |e| e.set(), |e| e.reset()])
}

fn auto_reset() -> Trial<events::Event> {
    events::trial(true, AutoResetEvent::new, [|e| e.wait(), |e| e.set(), |e| e.reset()])
}

/// Two threads take turns. One is called by a manual-reset event, the other by an auto-reset one.
fn events_on_threads(cx: &mut Context) -> Outcome {
    let work = |(ping, pong, turns): &(ManualResetEvent, AutoResetEvent, AtomicU64),
                worker: &Worker| {
        for round in worker.rounds_together(500) {
            if worker.me() == 0 {
                take_turn(turns, 2 * round)?;
                ping.set();
                pong.wait();
            } else {
                ping.wait();
                ping.reset();
                take_turn(turns, 2 * round + 1)?;
                pong.set();
            }
        }
        Ok(())
    };
    let build = || (ManualResetEvent::new(), AutoResetEvent::new(), AtomicU64::new(0));
    hardware::run(cx, On::Threads, 2, build, work, |_| Ok(()))
}

/// A ticket lock that sleeps.
fn counts_on_threads(cx: &mut Context) -> Outcome {
    let work = |(tickets, served, turns): &(Sequencer, EventCount, AtomicU64), worker: &Worker| {
        for _ in worker.rounds(500) {
            let ticket = tickets.ticket();
            served.wait_for(ticket);
            take_turn(turns, ticket)?;
            served.advance();
        }
        Ok(())
    };
    let build = || (Sequencer::new(), EventCount::new(), AtomicU64::new(0));
    hardware::run(cx, On::Threads, 3, build, work, |_| Ok(()))
}

fn take_turn(turns: &AtomicU64, mine: u64) -> Outcome {
    match turns.fetch_add(1, Relaxed) {
        turn if turn == mine => Ok(()),
        turn => {
            let message = format!("a real thread that waited for turn {mine} went at turn {turn}");
            Err(Failure::new(Verdict::WrongResult, message))
        }
    }
}

fn real_threads(cx: &mut Context) -> Outcome {
    [manual_reset(), auto_reset()].into_iter().try_for_each(|t| t.check_long_past(cx, JUDGED))?;
    [count::event_count(), count::sequencer()]
        .into_iter()
        .try_for_each(|t| t.check_long_past(cx, JUDGED))?;
    events_on_threads(cx).and_then(|()| counts_on_threads(cx))
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("manual_reset", |cx| manual_reset().check(cx, JUDGED)),
            ("auto_reset", |cx| auto_reset().check(cx, JUDGED)),
            ("event_count", |cx| count::event_count().check(cx, JUDGED)),
            ("sequencer", |cx| count::sequencer().check(cx, JUDGED)),
            ("real_threads", real_threads),
        ],
    )
}
