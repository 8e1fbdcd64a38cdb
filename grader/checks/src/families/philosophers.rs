//! The checks that every table of five philosophers gets.

mod dinner;
mod written;

pub use dinner::{Dinner, Remedy};
pub use written::Laid;

use crate::contract::prelude::*;
use dinner::Call;

/// How many sit at the table.
pub const PHILOSOPHERS: usize = 5;

/// The neighbour who shares chopstick `me`.
pub fn left_of(me: usize) -> usize {
    (me + PHILOSOPHERS - 1) % PHILOSOPHERS
}

/// The neighbour who shares chopstick `me + 1`.
pub fn right_of(me: usize) -> usize {
    (me + 1) % PHILOSOPHERS
}

/// Both neighbours.
pub fn neighbours(me: usize) -> ThreadSet {
    [left_of(me), right_of(me)].into_iter().collect()
}

/// How to build and use the table under test.
pub struct Table<T> {
    /// Builds it.
    pub new: fn() -> T,
    /// Returns once the philosopher with this number may eat.
    pub pick_up: fn(&T, usize),
    /// Ends her meal.
    pub put_down: fn(&T, usize),
}

impl<T> Clone for Table<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Table<T> {}

impl<T: Sync + 'static> Table<T> {
    /// The table under the terms of a [`Dinner`] with that `remedy`.
    pub fn trial(self, remedy: Remedy) -> Trial<Dinner> {
        let perform = move |table: &T, call, me| match call {
            Call::PickUp => (self.pick_up)(table, me),
            Call::PutDown => (self.put_down)(table, me),
        };
        Trial::new(move |_| Dinner::new(remedy), move |_| (self.new)(), perform)
            .threads(PHILOSOPHERS..=PHILOSOPHERS)
            .numbered()
            .acting_on_return()
    }

    /// Neighbours never eat together, there is no deadlock or livelock, and who waits sleeps.
    pub fn safe_and_live(self, cx: &mut Context) -> Outcome {
        self.trial(Remedy::Any).check(cx, &[Progress, Sleep, Visibility])?;
        self.trial(Remedy::Any).check_long_past(cx, &[Progress])?;
        self.for_ever(cx, &[Progress, Sleep])
    }

    /// Nobody starves, and nobody waits for more than so many of her neighbours' `meals`.
    pub fn nobody_starves(self, cx: &mut Context, meals: u8) -> Outcome {
        self.for_ever(cx, &[Progress, Fairness])?;
        self.trial(Remedy::Fair(meals)).check(cx, &[Progress])
    }

    fn for_ever(self, cx: &mut Context, properties: &[Property]) -> Outcome {
        let (terms, parts) =
            (Dinner::new(Remedy::Any), vec![vec![Call::PickUp, Call::PutDown]; PHILOSOPHERS]);
        let cast = Cast { name: "five philosophers", terms, parts, rounds: None };
        self.trial(Remedy::Any).exhaust(cx, cast, properties)
    }

    /// There is no deadlock, however late a philosopher comes. [`Table::safe_and_live`] includes it.
    pub fn survives_a_latecomer(self, cx: &mut Context) -> Outcome {
        self.trial(Remedy::Any).check(cx, &[Progress])
    }

    /// Nobody waits unless a neighbour is eating or hungry.
    pub fn others_can_eat(self, cx: &mut Context) -> Outcome {
        self.follows(cx, Remedy::Any)
    }

    /// Whenever the table is at rest, each hungry philosopher has a neighbour who eats.
    /// `why` is shown under a failure.
    pub fn most_eaters(self, cx: &mut Context, why: &'static str) -> Outcome {
        self.follows(cx, Remedy::MostEaters(why))
    }

    /// Who eats and who waits is as `remedy` says.
    pub fn follows(self, cx: &mut Context, remedy: Remedy) -> Outcome {
        self.trial(remedy).check(cx, &[Progress, Overlap, Visibility])
    }
}
