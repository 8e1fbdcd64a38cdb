//! Shortens a failing schedule: fewer steps, fewer switches, fewer unusual choices.

use crate::program::scenario::Program;
use crate::program::schedule::{Move, Schedule};
use crate::program::thread_set::MAX_THREADS;
use crate::run::{Finding, Run};
use crate::threads::engine;
use std::ops::ControlFlow;

/// The steps that shrinking may spend.
const BUDGET: u64 = 250_000;

/// The lightest schedule found that fails with the same verdict.
pub(crate) fn shrink(program: &Program, finding: &Finding) -> Schedule {
    let mut best = finding.schedule.clone();
    let mut candidates = simpler(&best);
    let mut spent = 0;
    let _ = engine::serve(program, |live| {
        let Some(candidate) = candidates.next().filter(|_| spent < BUDGET) else {
            return ControlFlow::Break(());
        };
        let result = Run::new(program, live, None).play(&candidate);
        spent += live.work + 30;
        if let Some(found) = result.filter(|found| found.verdict() == finding.verdict())
            && found.schedule.weight() < best.weight()
        {
            best = found.schedule;
            candidates = simpler(&best);
        }
        ControlFlow::Continue(())
    });
    best
}

/// Variations on `schedule`, the boldest first.
fn simpler(schedule: &Schedule) -> Box<dyn Iterator<Item = Schedule>> {
    let Schedule { moves, cycle } = schedule.clone();
    let without = |moves: &[Move], thread: u8| {
        moves.iter().copied().filter(|step| step.thread != thread).collect()
    };
    let mut bold: Vec<Schedule> = (0..MAX_THREADS as u8)
        .map(|thread| Schedule { moves: without(&moves, thread), cycle: without(&cycle, thread) })
        .filter(|candidate| candidate != schedule)
        .collect();
    if !cycle.is_empty() {
        bold.insert(0, Schedule::of(moves.clone()));
    }
    let (same_moves, same_cycle) = (moves.clone(), cycle.clone());
    let new_moves = edits(moves).map(move |moves| Schedule { moves, cycle: same_cycle.clone() });
    let new_cycles = edits(cycle).map(move |cycle| Schedule { moves: same_moves.clone(), cycle });
    Box::new(bold.into_iter().chain(new_moves).chain(new_cycles))
}

#[derive(Clone, Copy)]
enum Edit {
    Delete {
        start: usize,
        len: usize,
    },
    /// Deletes a thread's first steps wherever they are, so that its later ones take their place.
    DeleteFirst {
        thread: u8,
        count: usize,
    },
    MakeOrdinary(usize),
    /// Swaps the neighbouring stretches `start..middle` and `middle..end`.
    Swap {
        start: usize,
        middle: usize,
        end: usize,
    },
}

fn edits(moves: Vec<Move>) -> impl Iterator<Item = Vec<Move>> {
    let mut edits = Vec::new();
    let mut len = moves.len();
    while len > 0 {
        let stride = if moves.len() <= 40 { 1 } else { len.div_ceil(2) };
        edits.extend(
            (0..=moves.len() - len).rev().step_by(stride).map(|start| Edit::Delete { start, len }),
        );
        len = if len > 8 { len / 2 } else { len - 1 };
    }
    edits
        .extend((0..moves.len()).filter(|&index| moves[index].choice != 0).map(Edit::MakeOrdinary));
    for thread in 0..MAX_THREADS as u8 {
        let steps = moves.iter().filter(|step| step.thread == thread).count();
        edits.extend((2..steps.min(24)).map(|count| Edit::DeleteFirst { thread, count }));
    }
    let switches = (0..=moves.len())
        .filter(|&i| i == 0 || i == moves.len() || moves[i].thread != moves[i - 1].thread);
    let switches: Vec<usize> = switches.collect();
    for (a, b) in [(1, 2), (1, 3), (2, 3)] {
        edits.extend(switches.windows(b + 1).map(|at| Edit::Swap {
            start: at[0],
            middle: at[a],
            end: at[b],
        }));
    }
    edits.into_iter().map(move |edit| {
        let mut moves = moves.clone();
        match edit {
            Edit::Delete { start, len } => _ = moves.drain(start..start + len),
            Edit::DeleteFirst { thread, count } => {
                let mut seen = 0..;
                moves.retain(|step| step.thread != thread || seen.next() >= Some(count));
            }
            Edit::MakeOrdinary(index) => moves[index].choice = 0,
            Edit::Swap { start, middle, end } => moves[start..end].rotate_left(middle - start),
        }
        moves
    })
}
