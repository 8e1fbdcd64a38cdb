//! How the threads have been seen to use their mutexes, which says what steps may be fused.

use crate::program::hash::{Map, Set};
use crate::program::op::Op;
use crate::program::primitive::{LocationId, Primitive};

#[derive(Default)]
pub(crate) struct Manners {
    tried: Set<LocationId>,
    locked: Set<LocationId>,
    /// For each condition variable, the mutexes that were held at every use of it.
    guards: Map<LocationId, Vec<LocationId>>,
    /// Something that a search may have relied on has turned out to be false.
    pub have_changed: bool,
}

impl Manners {
    /// Hears of an operation by a thread that holds these mutexes.
    pub fn note(&mut self, op: &Op, held: impl Iterator<Item = LocationId> + Clone) {
        match op.primitive() {
            Some(Primitive::Lock) => _ = self.locked.insert(op.location),
            Some(Primitive::TryLock) => {
                self.have_changed |=
                    self.tried.insert(op.location) && self.locked.contains(&op.location)
            }
            Some(Primitive::CondvarWait | Primitive::Notify { .. }) => {
                let guards =
                    self.guards.entry(op.location).or_insert_with(|| held.clone().collect());
                let was_guarded = !guards.is_empty();
                guards.retain(|&guard| held.clone().any(|mutex| mutex == guard));
                self.have_changed |= was_guarded && guards.is_empty();
            }
            _ => {}
        }
    }

    /// Whether a `try_lock` can see that `mutex` is held.
    pub fn is_tried(&self, mutex: LocationId) -> bool {
        self.tried.contains(&mutex)
    }

    /// Whether all who use `condvar` hold the same mutex.
    pub fn is_guarded(&self, condvar: LocationId) -> bool {
        self.guards.get(&condvar).is_some_and(|guards| !guards.is_empty())
    }
}
