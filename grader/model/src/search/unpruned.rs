//! Plain depth-first enumeration of schedules on the real threads: the yardstick for the search.

use crate::program::coverage::{Coverage, Extent};
use crate::program::scenario::Program;
use crate::program::schedule::Move;
use crate::program::violation::Violation;
use crate::run::{Finding, Run};
use crate::threads::engine;
use crate::world::Threads;
use std::ops::ControlFlow;

/// A loop is left after this many laps, or there would be no end of schedules.
const MOST_TRIES: usize = 3;

pub(crate) fn enumerate(program: &Program) -> Result<Result<Coverage, Finding>, Violation> {
    let mut coverage = Coverage { extent: Extent::Exhaustive, ..Coverage::default() };
    // At each depth, the moves still to try. The last is the one being tried.
    let mut untried: Vec<Vec<Move>> = Vec::new();
    let found = engine::serve(program, |live| {
        let mut run = Run::new(program, live, None);
        for depth in 0.. {
            if depth == untried.len() {
                untried.push(options(&run));
            }
            let Some(&step) = untried[depth].last() else { break };
            run.try_move(step);
        }
        coverage.samples += 1;
        coverage.outcomes.extend(run.setting.outcomes.iter().map(ToString::to_string));
        if (run.fault.is_some() || run.status().runnable.is_empty())
            && let Some(finding) = run.conclude()
        {
            return ControlFlow::Break(Some(finding));
        }
        while untried.last().is_some_and(|moves| moves.len() <= 1) {
            untried.pop();
        }
        match untried.last_mut() {
            Some(moves) => _ = moves.pop(),
            None => return ControlFlow::Break(None),
        }
        ControlFlow::Continue(())
    })?;
    Ok(found.map_or(Ok(coverage), Err))
}

fn options(run: &Run) -> Vec<Move> {
    let status = run.status();
    let mut moves = Vec::new();
    let may_move = |thread| run.fault.is_none() && run.actors.tries(thread) < MOST_TRIES;
    for thread in (status.runnable | status.light_sleepers).filter(may_move).iter() {
        let op = run.actors.pending(thread);
        let fair = if status.runnable.contains(thread) {
            run.world.fair_choices(&run.setting, op)
        } else {
            0
        };
        let choices = (0..fair).chain(run.world.unfair_choices(&run.setting, thread, op));
        moves.extend(choices.map(|choice| Move::new(thread, choice)));
    }
    moves
}
