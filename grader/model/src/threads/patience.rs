//! How long a loop is run before it is believed to be endless.
//!
//! A loop may hold a counter that the model cannot see. The first time a loop is met it is run
//! for a long time, and for less and less each time it proves endless again.

use crate::program::hash::{Map, digest};
use crate::program::op::{Op, site_key};
use std::cell::{Cell, RefCell};

const FIRST_LOOK: usize = 1 << 18;
const LATER_LOOKS: usize = 1 << 9;
const SHORTEST_LOOK: usize = 1 << 4;
/// Operations that a loop is given before a verdict rests on its never ending.
pub(crate) const LAST_LOOK: usize = 1 << 21;

#[derive(Default)]
struct Experience {
    times_endless: u32,
    longest_count: usize,
}

thread_local! {
    static LOOPS: RefCell<Map<Shape, Experience>> = RefCell::default();
    static SURPRISED: Cell<bool> = const { Cell::new(false) };
}

/// A loop, as the set of its lines.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Shape(u64);

impl Shape {
    pub fn of<'a>(lap: impl Iterator<Item = &'a Op>) -> Self {
        let mut sites: Vec<u64> = lap.map(|op| site_key(op.site)).collect();
        sites.sort_unstable();
        sites.dedup();
        Shape(digest(sites))
    }

    /// The operations to run it for.
    pub fn patience(self) -> usize {
        LOOPS.with_borrow_mut(|loops| loops.entry(self).or_default().patience())
    }

    /// Whether it still gets one of the long looks that every loop starts with.
    pub fn is_new(self) -> bool {
        LOOPS.with_borrow_mut(|loops| loops.entry(self).or_default().decayed() > LATER_LOOKS)
    }

    /// Records that it ended after `count` operations, or did not end.
    pub fn record(self, count: Option<usize>) {
        LOOPS.with_borrow_mut(|loops| {
            let experience = loops.entry(self).or_default();
            match count {
                None => experience.times_endless += 1,
                Some(count) => {
                    SURPRISED.set(SURPRISED.get() || count > experience.patience());
                    experience.longest_count = experience.longest_count.max(count);
                }
            }
        });
    }
}

impl Experience {
    fn decayed(&self) -> usize {
        FIRST_LOOK.checked_shr(3 * self.times_endless.min(16)).unwrap_or(0)
    }

    fn patience(&self) -> usize {
        self.decayed().max(LATER_LOOKS).max(2 * self.longest_count)
    }
}

/// The operations that any loop is run for, even one whose pauses make it slow to run.
pub(crate) fn least() -> usize {
    let longest = LOOPS.with_borrow(|loops| loops.values().map(|seen| seen.longest_count).max());
    SHORTEST_LOOK.max(2 * longest.unwrap_or(0))
}

/// Whether a loop that was believed endless has ended since the last call.
pub(crate) fn take_surprise() -> bool {
    SURPRISED.take()
}

/// Like [`take_surprise`], but leaves the news for the next to ask.
pub(crate) fn is_surprised() -> bool {
    SURPRISED.get()
}
