//! What the director is told of the threads' parts, and what it tells them.

use std::cell::Cell;
use std::rc::Rc;

/// The special parts in a run. The default has none.
#[derive(Clone, Default)]
pub struct Casting {
    /// Whether some surges of a tide are of 256 visits, which bring a count of 8 bits full circle.
    pub goes_full_circle: bool,
    /// If not 0, it starts with so many neighbours picking on each other thread in turn.
    pub rivals: usize,
    /// Whether each surge of a tide is one visit, so that the crowd never runs dry.
    pub trickles: bool,
    /// Whether the run is one ambush of a thread that is about to compare a word.
    pub is_ambush: bool,
    /// A thread each of whose visits stops the [target](Cues::target) for good.
    pub striker: Option<usize>,
    /// The most calls that may start while a besieged thread is kept from running.
    pub longest_stall: Option<usize>,
    /// Whether visits always begin while others are in full swing, since theirs never pause.
    pub is_hasty: bool,
    /// Shared with whoever draws the visits.
    pub cues: Rc<Cues>,
}

/// What the director and whoever draws the visits tell each other.
#[derive(Default)]
pub struct Cues {
    /// In a tide, the thread that stays away until the others can go no further, and then makes a
    /// surge of visits. Another takes its place if it has to wait.
    pub lone: Cell<Option<usize>>,
    /// Set as the lone thread begins a surge.
    pub is_surging: Cell<bool>,
    /// How many surges in a row have found the crowd waiting, and moved it.
    pub streak: Cell<usize>,
    /// Set just before the striker's visit.
    pub target: Cell<Option<usize>>,
}
