//! Real runs that teach the automaton what the search does not know yet.

use super::cursor::{Cursor, Standings};
use super::guesses::Guesses;
use crate::program::schedule::Move;
use crate::program::thread_set::ThreadSet;
use crate::threads::automaton::{Automaton, Doubt};
use crate::threads::engine::Live;
use crate::world::{Halt, Setting, World};

const RUN_AHEAD: usize = 120;

/// Moves to play on the real threads.
pub(super) struct Lesson {
    pub moves: Vec<Move>,
    /// Whether to go on afterwards, as the search is about to.
    pub runs_ahead: bool,
}

/// Fails if a thread does not do as was learnt.
pub(super) fn learn(
    automaton: &mut Automaton,
    guesses: &mut Guesses,
    setting: &mut Setting,
    live: &mut Live,
    lesson: &Lesson,
) -> Result<(), Doubt> {
    automaton.learn_roots(live, setting.program.threads());
    let mut world = World::new(setting);
    let standings = Standings::at_roots(automaton);
    let mut cursor = Cursor::new(automaton, Some(live), standings, &world);
    let _ = play(&mut cursor, &mut world, setting, lesson);
    let Cursor { edges, stray, .. } = cursor;
    let thread = stray.as_ref().map_or(0, |&(thread, _)| thread);
    let merges = match automaton.merges() {
        true => guesses.witness(automaton, &edges, thread),
        false => Vec::new(),
    };
    stray.map_or(Ok(()), |(_, doubt)| {
        Err(if merges.is_empty() { doubt } else { Doubt::Merges(merges) })
    })
}

fn play(
    cursor: &mut Cursor,
    world: &mut World,
    setting: &mut Setting,
    Lesson { moves, runs_ahead }: &Lesson,
) -> Result<(), Halt> {
    world.complete(setting, cursor, world.everyone())?;
    for &step in moves {
        cursor.take(world, setting, step)?;
    }
    let mut last = moves.last().map_or(0, |step| step.thread());
    let mut spinning = ThreadSet::default();
    for _ in 0..if *runs_ahead { RUN_AHEAD } else { 0 } {
        // More laps would teach nothing, and might use up a loop's count.
        if cursor.passage.counted.is_some() {
            break;
        } else if cursor.passage.looped {
            spinning.insert(last);
        } else if cursor.passage.changed {
            spinning = ThreadSet::default();
        }
        let status = world.status(cursor);
        let movable =
            if status.runnable.is_empty() { status.settling } else { status.runnable - spinning };
        let Some(lowest) = movable.first() else { break };
        last = if movable.contains(last) { last } else { lowest };
        cursor.take(world, setting, Move::new(last, 0))?;
    }
    Ok(())
}
