//! The manner in which threads are scheduled for a stretch of a run.

use crate::program::thread_set::ThreadSet;
use fastrand::Rng;

/// Which of the threads that are awake takes the next step.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pace {
    /// The same one again, but for a switch in so many percent of the steps.
    Random(u8),
    /// Each in turn, as the symmetric failures need.
    Lockstep,
    /// The one of highest rank, which now and then drops to the lowest, as in PCT.
    Ranked,
}

/// Which of the threads that pause in the middle of a visit goes on first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Leaving {
    Any,
    Oldest,
    Newest,
}

/// How one thread is kept from returning while the others come and go.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Siege {
    /// It runs only when nobody else can, and is woken last.
    Slowest,
    /// It does not run at all once it waits.
    Stopped,
    /// It runs up to its next update, and then others make a call or two.
    Thwarted,
    /// It stops before it compares a word, until that has changed and changed back.
    Ambushed,
}

/// Chances are in percent.
#[derive(Clone, Copy)]
pub(super) struct Episode {
    pub calls: usize,
    /// The threads that may start calls. The others stay where they are, inside or out.
    pub cast: ThreadSet,
    pub pace: Pace,
    /// The chance, at each step, that a call starts though others have not come to rest.
    pub haste: u8,
    /// The most calls that are awake at once.
    pub width: usize,
    /// The chance that a new visit comes before the next call of one under way.
    pub crowding: u8,
    /// Whether visits begin in the order of the threads' numbers.
    pub comes_in_order: bool,
    pub leaving: Leaving,
    /// The chance that a thread which ends a visit starts its next in the same breath.
    pub greed: u8,
    /// The chance that a thread is held after a step, and that one is held as it wakes.
    pub stalls: u8,
    pub drowsiness: u8,
    /// Whether every thread is held at one line of the answer, until nobody else can move.
    pub has_trap: bool,
    pub siege: Option<Siege>,
    /// The thread that the siege picks on, if that is not left to chance.
    pub victim: Option<usize>,
    pub is_tide: bool,
}

pub(super) fn pick<T: Copy>(rng: &mut Rng, among: &[T]) -> T {
    among[rng.u32(..among.len() as u32) as usize]
}

/// The kinds of episode. A run's theme is the kind of its longest.
pub(super) const KINDS: usize = 8;

impl Episode {
    /// One call at a time, each to its rest.
    pub fn calm(calls: usize, cast: ThreadSet) -> Self {
        Episode {
            calls,
            cast,
            pace: Pace::Random(20),
            haste: 0,
            width: 1,
            crowding: 0,
            leaving: Leaving::Any,
            greed: 0,
            stalls: 0,
            drowsiness: 0,
            has_trap: false,
            siege: None,
            victim: None,
            is_tide: false,
            comes_in_order: false,
        }
    }

    pub fn tide(rng: &mut Rng, calls: usize, everyone: ThreadSet) -> Self {
        let leaving = pick(rng, &[Leaving::Any, Leaving::Oldest]);
        Episode { is_tide: true, crowding: 100, leaving, ..Episode::calm(calls, everyone) }
    }

    /// The same, with visits that begin in the middle of others, and pile up there.
    pub fn hastened(self, rng: &mut Rng, everyone: ThreadSet) -> Self {
        let (haste, comes_in_order) = (pick(rng, &[10, 20, 35]), rng.u8(..4) > 0);
        Episode { haste, comes_in_order, width: usize::MAX, cast: everyone, siege: None, ..self }
    }

    pub fn draw(rng: &mut Rng, kind: usize, calls: usize, everyone: ThreadSet) -> Self {
        let share = pick(rng, &[100, 100, 100, 70, 40, 0, 0]);
        let some = everyone.filter(|_| rng.u8(..100) < share);
        let all = Vec::from_iter(everyone.iter());
        let (first, anyone) = (rng.u32(..all.len() as u32) as usize, pick(rng, &all));
        let one = ThreadSet::only(all[first]);
        // Neighbours by number are the nearest one way round, and the furthest the other way.
        let another = ThreadSet::only(pick(rng, &[anyone, all[(first + 1) % all.len()]]));
        let paces = [Pace::Random(0), Pace::Random(15), Pace::Random(50), Pace::Ranked];
        let staged = Episode {
            pace: pick(rng, &paces),
            crowding: pick(rng, &[20, 50, 80, 100]),
            leaving: pick(rng, &[Leaving::Any, Leaving::Any, Leaving::Oldest, Leaving::Newest]),
            comes_in_order: rng.u8(..6) == 0,
            greed: pick(rng, &[0, 0, 40]),
            ..Episode::calm(calls, some | one | another)
        };
        let racing =
            Episode { haste: pick(rng, &[5, 15, 40, 100]), width: pick(rng, &[2, 3, 4]), ..staged };
        let relay = Episode { crowding: 100, leaving: Leaving::Oldest, greed: 0, ..staged };
        let either = pick(rng, &[staged, racing]);
        match kind % KINDS {
            0 => Episode { cast: everyone, ..relay },
            1 => Episode {
                siege: Some(pick(rng, &[Siege::Slowest, Siege::Slowest, Siege::Stopped])),
                greed: pick(rng, &[0, 100, 100]),
                pace: Pace::Random(0),
                ..pick(rng, &[relay, relay, staged])
            },
            2 => Episode { siege: Some(pick(rng, &[Siege::Ambushed, Siege::Thwarted])), ..staged },
            3 => racing,
            4 => Episode {
                stalls: pick(rng, &[4, 10, 20]),
                drowsiness: pick(rng, &[0, 60]),
                ..either
            },
            5 => Episode {
                has_trap: true,
                cast: everyone,
                drowsiness: pick(rng, &[0, 60]),
                ..either
            },
            6 => Episode { drowsiness: pick(rng, &[0, 40, 90]), ..staged },
            _ if rng.bool() => Episode::calm(calls, one),
            _ => Episode { pace: Pace::Lockstep, haste: 100, width: usize::MAX, ..relay },
        }
    }
}
