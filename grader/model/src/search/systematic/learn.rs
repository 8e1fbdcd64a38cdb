//! Real runs that teach the automaton what the search does not know yet.

use super::cursor::{Cursor, Standings};
use crate::program::schedule::Move;
use crate::program::thread_set::ThreadSet;
use crate::threads::automaton::Automaton;
use crate::threads::engine::Live;
use crate::world::{Halt, Setting, World};

const RUN_AHEAD: usize = 120;

/// Plays `moves` on the real threads, and then goes on as the search is about to.
pub(super) fn learn(
    automaton: &mut Automaton,
    setting: &mut Setting,
    live: &mut Live,
    moves: &[Move],
) -> Result<(), Halt> {
    automaton.learn_roots(live, setting.program.threads());
    let mut world = World::new(setting);
    let standings = Standings::at_roots(automaton);
    let mut cursor = Cursor::new(automaton, Some(live), standings, &world);
    world.complete(setting, &mut cursor, world.everyone())?;
    for &step in moves {
        cursor.take(&mut world, setting, step)?;
    }
    let mut last = moves.last().map_or(0, |step| step.thread());
    let mut spinning = ThreadSet::default();
    for _ in 0..RUN_AHEAD {
        // More laps would teach nothing, and might use up a loop's count.
        if cursor.passage.counted.is_some() {
            break;
        } else if cursor.passage.looped {
            spinning.insert(last);
        } else if cursor.passage.changed {
            spinning = ThreadSet::default();
        }
        let status = world.status(&cursor);
        let movable =
            if status.runnable.is_empty() { status.settling } else { status.runnable - spinning };
        let Some(lowest) = movable.first() else { break };
        last = if movable.contains(last) { last } else { lowest };
        cursor.take(&mut world, setting, Move::new(last, 0))?;
    }
    Ok(())
}
