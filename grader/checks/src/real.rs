//! Runs an answer on real threads and real processes.
//!
//! These runs add only failures that really happened: a slow machine shortens them and never
//! fails them. Threads run in a forked process too, so that a hung one can be ended. On systems
//! other than Linux the check is skipped.

mod board;
mod lock;
mod stall;
mod worker;

pub use lock::{lock, sleeping_lock};
pub use worker::{Waiting, Worker};

use crate::harness::context::{Context, Outcome};
use crate::harness::{grader_error, runaway};
use board::{Board, State};
use model::Scenario;
use os::system::{self, Process};
use report::Failure;
use stall::Stall;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

/// What the workers are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum On {
    /// Threads of one process.
    Threads,
    /// Processes that share a mapping. Each has its own copy of every `static`.
    Processes,
}

impl On {
    fn one(self) -> &'static str {
        match self {
            On::Threads => "thread",
            On::Processes => "process",
        }
    }

    fn many(self) -> &'static str {
        match self {
            On::Threads => "threads",
            On::Processes => "processes",
        }
    }
}

/// Said when a run on processes fails in a way that a `static` would explain.
pub const STATICS: &str = "Does the answer keep state in a `static`? Each process has its own copy of \
                       that. Only the value that the constructor returns, with any `Vec` or `Box` \
                       in it, is in shared memory: keep the state in its fields.";

impl Context {
    /// Explores `scenario` as if its threads were processes, when the answer has a `static`.
    ///
    /// Real processes show such a fault only if they happen to meet at the right step.
    pub fn explore_as_processes<S: Sync + 'static>(&mut self, scenario: Scenario<S>) -> Outcome {
        let name = format!("{}, as processes", scenario.name());
        self.as_processes(|cx| cx.explore(scenario.named(name).separate_statics()).map(drop))
    }

    /// Lets `explore` try one scenario or trial, if the answer has a `static`.
    pub(crate) fn as_processes(&mut self, explore: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        if !self.has_statics() {
            self.pass_over_scenario();
            return Ok(());
        }
        explore(self).map_err(|failure| failure.explain(STATICS))
    }
}

/// Runs `work` in `workers` threads or processes on what `build` made, then `finish` on its own.
///
/// The workers share the state and all that it allocates. What the closures capture is copied,
/// so results go in the state. The first failure ends the run; so does a panic, a crash, or a
/// stall in which no worker [ticks](Worker::tick). The state is never dropped.
///
/// ```no_run
/// use checks::hardware::{self, On};
/// use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
///
/// fn counts(cx: &mut checks::Context) -> checks::Outcome {
///     let work = |count: &AtomicU32, worker: &hardware::Worker| {
///         for _ in worker.rounds(10_000) {
///             count.fetch_add(1, Relaxed);
///         }
///         Ok(())
///     };
///     hardware::run(cx, On::Processes, 3, || AtomicU32::new(0), work, |_| Ok(()))
/// }
/// ```
pub fn run<S: Sync>(
    cx: &mut Context,
    on: On,
    workers: usize,
    build: impl FnOnce() -> S,
    work: impl Fn(&S, &Worker) -> Outcome + Sync,
    finish: impl Fn(&S) -> Outcome,
) -> Outcome {
    if !cx.is_grading() {
        return Ok(());
    }
    let board = open_board(on, workers)?;
    let state: &S = placed(on, || Box::leak(Box::new(build())));
    run_workers(cx, board, &|worker| work(state, worker), &|| finish(state))
}

fn open_board(on: On, workers: usize) -> Result<&'static Board, Box<Failure>> {
    // SAFETY: `set_shared_region` asks for just what `share_heap` gives, and only it calls it.
    unsafe { system::share_heap(model::heap::set_shared_region) }?;
    // The output buffer is made on first use, and must not end up shared.
    let _ = std::io::stdout();
    model::heartbeat::resumed_from(None);
    Ok(Board::new(on, workers))
}

fn run_workers(
    cx: &mut Context,
    board: &'static Board,
    work: &(dyn Fn(&Worker) -> Outcome + Sync),
    finish: &dyn Fn() -> Outcome,
) -> Outcome {
    let (on, workers) = (board.on, board.workers());
    let serve = |me| {
        board.attend(me, || {
            let worker = Worker::new(board, me);
            worker.meet();
            placed(on, || work(&worker))
        });
    };
    let conclude = || board.attend(workers, || placed(on, finish));
    let _pause = cx.watchdog.pause();
    match on {
        On::Threads => {
            let all = || {
                std::thread::scope(|scope| {
                    (0..workers).for_each(|me| drop(scope.spawn(move || serve(me))))
                });
                conclude();
            };
            let process = cx.watchdog.without_thread(|| system::fork(all))?;
            supervise(board, vec![(process, 0..workers + 1)])?;
        }
        On::Processes => {
            let start = |me| Ok((system::fork(|| serve(me))?, me..me + 1));
            let started: Result<_, Box<_>> =
                cx.watchdog.without_thread(|| (0..workers).map(start).collect());
            supervise(board, started?)?;
            let process = cx.watchdog.without_thread(|| system::fork(conclude))?;
            supervise(board, vec![(process, workers..workers + 1)])?;
        }
    }
    cx.cover(coverage(board));
    Ok(())
}

/// Runs `work` with its allocations where all workers can reach them.
fn placed<T>(on: On, work: impl FnOnce() -> T) -> T {
    match on {
        On::Threads => work(),
        On::Processes => model::heap::shared(work),
    }
}

/// Waits for processes, each of which runs some of the board's slots. None is left on return.
fn supervise(board: &Board, mut running: Vec<(Process, Range<usize>)>) -> Outcome {
    let mut stall = Stall::default();
    loop {
        let mut crash = None;
        running.retain_mut(|(process, slots)| {
            let slots = &board.slots[slots.clone()];
            if slots[0].state() == State::Doomed {
                process.kill();
                slots[0].set_state(State::Killed);
                return false;
            }
            let Some(ending) = process.poll() else { return true };
            match slots[0].state() {
                State::Doomed => slots[0].set_state(State::Killed),
                _ if slots.iter().all(|slot| slot.state() == State::Done) => {}
                _ => crash = Some(runaway::crash(ending, "")),
            }
            false
        });
        if let Some(failure) = board.failure().or(crash) {
            return Err(failure);
        }
        if running.is_empty() {
            return Ok(());
        }
        stall.wait(board)?;
        if stall.is_hopeless() {
            return Err(grader_error(format!(
                "the run on real {} did not end in two minutes. Run it again on a quieter machine.",
                board.on.many()
            )));
        }
    }
}

fn coverage(board: &Board) -> String {
    let workers = board.workers();
    let kind = if workers == 1 { board.on.one() } else { board.on.many() };
    let rounds: u64 = board.slots.iter().map(|slot| slot.rounds.load(Relaxed)).sum();
    let cut = if board.was_cut_short.load(Relaxed) { ", cut short to save time" } else { "" };
    match rounds {
        0 => format!("{workers} real {kind}"),
        _ => format!("{workers} real {kind}: {rounds} rounds in all{cut}"),
    }
}
