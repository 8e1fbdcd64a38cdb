//! The terms of a table: who may eat, and who may be kept waiting.

use super::{PHILOSOPHERS, left_of, neighbours, right_of};
use crate::contract::prelude::*;
use Call::{PickUp, PutDown};

/// A philosopher's call.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    /// Returns once she may eat.
    PickUp,
    /// Ends her meal.
    PutDown,
}

/// What a table promises besides being safe. A text is shown under a failure.
#[derive(Clone, Copy, Hash)]
pub enum Remedy {
    /// Nobody waits unless a neighbour is eating or hungry.
    Any,
    /// Nobody waits unless a neighbour is eating.
    MostEaters(&'static str),
    /// A hungry philosopher eats before her neighbours have had more than so many meals.
    Fair(u8),
    /// Each takes one chopstick and keeps it while she waits for the other.
    OneByOne {
        /// Who takes her left one first. The mirror image will do as well.
        left_first: [bool; PHILOSOPHERS],
        /// Whether one may be kept from the table while the other four sit.
        has_four_seats: bool,
        /// The remedy in words.
        why: &'static str,
    },
}

/// Neighbours never eat together, and write the data on their chopsticks as they eat.
#[derive(Clone, Hash)]
pub struct Dinner {
    remedy: Remedy,
    eating: ThreadSet,
    /// Whether left and right are swapped, which is settled at the first meal.
    is_mirrored: Option<bool>,
    /// Those who are sure to hold their first chopstick, or to have had the time to claim a turn.
    claimants: ThreadSet,
    /// The meals that each has sat out.
    meals: [u8; PHILOSOPHERS],
}

pub(super) fn eat_together(one: usize, other: usize) -> Violation {
    let (first, second) = (one.min(other), one.max(other));
    let message = format!("the neighbours P{first} and P{second} eat at the same time");
    Violation::new(Verdict::MutualExclusion, message)
        .explain("Both have taken the chopstick that lies between them.")
}

impl Dinner {
    pub(super) fn new(remedy: Remedy) -> Self {
        let (eating, is_mirrored, claimants, meals) = Default::default();
        Dinner { remedy, eating, is_mirrored, claimants, meals }
    }

    /// The neighbour with whom `me` shares the chopstick that she takes first, if there is an order.
    fn first_side(&self, me: usize) -> Option<usize> {
        let Remedy::OneByOne { left_first, .. } = self.remedy else { return None };
        Some(if left_first[me] != self.is_mirrored? { left_of(me) } else { right_of(me) })
    }

    /// Lets `me` eat ahead of a `rival` neighbour who has a claim.
    fn pass(&mut self, me: usize, rival: usize) -> Result<(), Violation> {
        match self.remedy {
            Remedy::OneByOne { why, .. } if self.first_side(rival) == Some(me) => {
                let side = if left_of(rival) == me { "left" } else { "right" };
                let message = format!("P{rival} does not take her {side} chopstick first");
                let evidence = format!("It was free while she waited, and yet P{me} eats with it.");
                Err(Violation::new(Verdict::WrongResult, message).explain(evidence).explain(why))
            }
            Remedy::Fair(most) if self.meals[rival] == most => {
                let message = format!(
                    "P{rival} starves: her neighbours have {} meals while she waits",
                    most + 1
                );
                Err(Violation::new(Verdict::Starvation, message).explain(
                    "Every meal ends, and she gets the CPU after each. But her chopsticks are never \
                     hers. Somebody has to wait beside two free ones, for her sake.",
                ))
            }
            Remedy::Fair(_) => {
                self.claimants.remove(rival);
                self.meals[rival] += 1;
                Ok(())
            }
            _ => Ok(()),
        }
    }
}

impl Terms for Dinner {
    type Call = Call;

    fn visit(&self, _: usize, _: &mut Draw) -> Vec<Call> {
        vec![PickUp, PutDown]
    }

    fn start(&mut self, _: Call, at: &mut Moment<Call>) {
        self.eating.remove(at.me());
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        let me = at.me();
        if call == PickUp {
            if let Some(other) = (self.eating & neighbours(me)).first() {
                return Err(eat_together(me, other));
            }
            if matches!(self.remedy, Remedy::OneByOne { .. }) && self.is_mirrored.is_none() {
                self.is_mirrored = Some(at.choose(2) == 1);
            }
            (self.claimants & neighbours(me)).iter().try_for_each(|rival| self.pass(me, rival))?;
            self.eating.insert(me);
            self.claimants.remove(me);
            self.meals[me] = 0;
            [me, right_of(me)].into_iter().for_each(|chopstick| at.writes(Data::shared(chopstick)));
        }
        Ok(Value::Nothing)
    }

    fn waits(&mut self, _: Call, at: &Moment<Call>) {
        let at_table = self.eating | at.others(|_| true);
        let has_first = self.first_side(at.me()).is_some_and(|side| !at_table.contains(side));
        if has_first || matches!(self.remedy, Remedy::Fair(_)) {
            self.claimants.insert(at.me());
        }
    }

    fn overdue(&self, call: Call, at: &Moment<Call>, may_eat: bool) -> Option<Violation> {
        let (me, hungry) = (at.me(), at.others(|_| true));
        if call == PutDown || self.eating.is_empty() {
            return Some(at.left_waiting());
        }
        let rivals = hungry & neighbours(me);
        let why = match self.remedy {
            _ if !(self.eating & neighbours(me)).is_empty() => return None,
            Remedy::MostEaters(why) => why,
            Remedy::OneByOne { has_four_seats, why, .. } => {
                let has_no_seat = has_four_seats && (hungry | self.eating).len() == PHILOSOPHERS - 1;
                let is_held_up = rivals.iter().any(|rival| self.first_side(rival) == Some(me));
                (may_eat && !has_no_seat && !is_held_up).then_some(why)?
            }
            Remedy::Any | Remedy::Fair(_) => rivals.is_empty().then_some(
                "Both her neighbours think, so her meal could delay nobody. Is there one lock or \
                 one queue for the whole table, or does somebody sleep while she holds such a lock?",
            )?,
        };
        Some(
            at.violation(Verdict::NoOverlap, "is kept waiting, though neither neighbour eats")
                .explain(why),
        )
    }

    fn lap(&self) -> Vec<Call> {
        // The first meal at a table with an order has two rulings, and a past has room for one.
        if matches!(self.remedy, Remedy::OneByOne { .. }) {
            Vec::new()
        } else {
            vec![PickUp, PutDown]
        }
    }

    fn words(call: Call) -> [Option<&'static str>; 2] {
        match call {
            PickUp => [Some("gets hungry"), Some("eats")],
            PutDown => [Some("stops eating"), Some("")],
        }
    }
}
