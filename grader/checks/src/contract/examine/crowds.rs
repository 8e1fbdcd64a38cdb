//! Searches programs in which several threads wait in one way, and two visits may release them.
//!
//! Wake-ups are lost and stolen there, and few of the small programs of that size are like that.

use super::{Catch, Examiner};
use crate::contract::generate::small_programs;
use crate::contract::plan::Plan;
use crate::contract::staging::Direction;
use crate::contract::{Draw, Property};
use std::collections::BTreeSet;

const MOST_PAIRS: usize = 4;
/// More steps than a visit takes that need not wait.
const STEPS_ALONE: usize = 200;
/// How many threads wait, and the threads after those that make the two other visits.
const SHAPES: [(usize, [usize; 2]); 2] = [(2, [2, 3]), (3, [3, 3])];

impl Examiner<'_> {
    /// Searches them until `limit` has been spent.
    pub(super) fn search_crowds(&mut self, limit: u64) -> Result<(), Box<Catch>> {
        let binding = &self.case.binding;
        let is_plain = !binding.manner.is_numbered
            && !binding.manner.visits_once
            && binding.manner.stop.is_none();
        if !is_plain
            || !binding.threads.contains(&4)
            || !self.case.properties.contains(&Property::Progress)
        {
            return Ok(());
        }
        let (waiting, going): (Vec<Plan>, Vec<Plan>) =
            self.kinds_of_visit().into_iter().partition(|plan| self.waits(plan));
        let pairs =
            waiting.iter().flat_map(|waiter| going.iter().map(move |waker| (waiter, waker)));
        let pairs = Vec::from_iter(pairs.take(MOST_PAIRS));
        let mut left = (SHAPES.len() * pairs.len()) as u64;
        for (waiters, wakers) in SHAPES {
            for &(waiter, waker) in &pairs {
                let visit = |thread, plan: &Plan| (thread, plan.visits[0].1.clone());
                let visits = (0..waiters)
                    .map(|thread| visit(thread, waiter))
                    .chain(wakers.map(|thread| visit(thread, waker)));
                let plan = Plan { threads: 4, visits: visits.collect(), ..waiter.clone() };
                let is_whole = self.search_one(&plan, limit.saturating_sub(self.spent) / left)?;
                self.small.count(plan.visits.len(), is_whole);
                left -= 1;
            }
        }
        Ok(())
    }

    /// A program of one visit for each different visit, with the lowest parameters.
    fn kinds_of_visit(&mut self) -> Vec<Plan> {
        let mut plans = small_programs(&self.case.binding, 1, &mut self.rng).0;
        let Some(first) = plans.first().cloned() else { return plans };
        let (terms, mut seen) = (self.case.terms(&first), BTreeSet::new());
        plans.retain(|plan| {
            let calls = || terms.visit(0, &mut Draw::scripted(plan.threads, &plan.visits[0].1));
            (plan.threads, &plan.parameters) == (first.threads, &first.parameters)
                && seen.insert(model::digest(calls()))
        });
        plans
    }

    fn waits(&self, plan: &Plan) -> bool {
        let scenario = self.case.stage(self.cx, plan, Direction::default()).scenario;
        let alone = |run: &mut model::Run| {
            let _ = (0..STEPS_ALONE).all(|_| run.step(0));
            !run.is_finished(0)
        };
        scenario.run(alone).unwrap_or(false)
    }
}
