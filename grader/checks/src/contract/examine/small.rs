//! Searches the small programs, those with the fewest visits first.

use super::{Catch, Examiner, STAGING_COST};
use crate::contract::Property;
use crate::contract::generate::small_programs;
use crate::contract::judge::Service;
use crate::contract::plan::Plan;
use crate::contract::staging::Direction;
use crate::harness::explore::MANY_MISBEHAVIOURS;
use model::Extent;

/// A search with fewer steps gets nowhere.
const LEAST_BUDGET: u64 = 2_500;
/// Runs by shuttle's schedulers after each search, which also hold it against the real threads.
const SAMPLES: usize = 3;
/// The programs in which a call that has had to wait must be seen to return.
const VISITS_TO_END_A_WAIT: usize = 2;

#[derive(Default)]
pub(super) struct Tally {
    programs: usize,
    exhausted: usize,
    most_visits: usize,
    /// Every program with at most so many visits was searched to the end.
    whole_up_to: usize,
    service: Service,
    /// Whether progress is judged though the check is not about it.
    pub has_become_strict: bool,
}

impl Tally {
    pub fn count(&mut self, visits: usize, is_whole: bool) {
        self.programs += 1;
        self.exhausted += usize::from(is_whole);
        self.most_visits = self.most_visits.max(visits);
    }

    pub fn summary(&self) -> Option<String> {
        let Tally { programs, exhausted, most_visits, whole_up_to, .. } = self;
        let line =
            format!("{programs} programs of up to {most_visits} visits: {exhausted} exhaustive");
        match whole_up_to {
            _ if *programs == 0 => None,
            0 | 1 => Some(line),
            whole => Some(format!("{line}, among them all of up to {whole}")),
        }
    }
}

/// How much more a search of `plan` is worth than that of one thread alone.
fn weight(plan: &Plan) -> u64 {
    [1, 1, 4, 24][plan.visitors().min(3)]
}

impl Examiner<'_> {
    /// Searches programs with so many `visits` until `limit` has been spent.
    pub(super) fn search(&mut self, visits: usize, limit: u64) -> Result<(), Box<Catch>> {
        self.search_size(visits, limit)?;
        // An object that lets nobody through must not earn points for letting nobody through wrongly.
        let is_unserved = matches!(self.small.service, Service::None | Service::Withheld);
        if visits == VISITS_TO_END_A_WAIT && is_unserved {
            self.case.properties.push(Property::Progress);
            self.small = Tally { has_become_strict: true, ..Tally::default() };
            (1..=visits).try_for_each(|visits| self.search_size(visits, self.spent + limit))?;
        }
        Ok(())
    }

    fn search_size(&mut self, visits: usize, limit: u64) -> Result<(), Box<Catch>> {
        let (mut plans, is_all) = small_programs(&self.case.binding, visits, &mut self.rng);
        let count = plans.len();
        // The smallest are all searched, whatever that costs, if they are few.
        let affordable = (limit.saturating_sub(self.spent) / LEAST_BUDGET) as usize;
        let is_affordable = count <= affordable || (visits <= 2 && count <= 24);
        if is_affordable {
            plans.sort_by_key(|plan| (plan.visitors(), plan.threads));
        } else {
            plans.sort_by_cached_key(|plan| self.rng.u64(..1 << 32) / weight(plan).min(4));
        }
        let (mut weights, mut exhausted) = (plans.iter().map(weight).sum::<u64>(), 0);
        for plan in plans {
            let left = limit.saturating_sub(self.spent);
            if left == 0 && !is_affordable {
                break;
            }
            let budget = (left * weight(&plan) / weights).max(LEAST_BUDGET);
            weights -= weight(&plan);
            let is_whole = self.search_one(&plan, budget)?;
            exhausted += usize::from(is_whole);
            self.small.count(visits, is_whole);
        }
        if is_all && exhausted == count && count > 0 && self.small.whole_up_to + 1 == visits {
            self.small.whole_up_to = visits;
        }
        Ok(())
    }

    /// Gives whether the search was exhaustive.
    pub(super) fn search_one(&mut self, plan: &Plan, budget: u64) -> Result<bool, Box<Catch>> {
        let misbehaviours = if plan.visitors() == 1 { MANY_MISBEHAVIOURS } else { 1 };
        let notes_service = self.small.service != Service::Rendered
            && !self.case.properties.contains(&Property::Progress);
        let staged = self.case.stage(
            self.cx,
            plan,
            Direction { misbehaviours, notes_service, stream: None },
        );
        let mut scenario = staged.scenario.budget(budget).samples(SAMPLES.min(plan.visitors()));
        if plan.visitors() <= 2 && plan.visits.len() <= 3 {
            scenario = scenario.unroll_loops();
        }
        let found = scenario.find();
        let coverage = found.map_err(|witness| Catch { plan: plan.clone(), witness, lot: None })?;
        self.spent += STAGING_COST + coverage.work + staged.court.brief.rulings.get();
        let service = match staged.court.service.get() {
            // In another schedule the same calls all return.
            Service::Withheld if coverage.has_completed => Service::Rendered,
            service => service,
        };
        self.small.service = self.small.service.max(service);
        Ok(coverage.extent == Extent::Exhaustive && !staged.court.has_given_up.get())
    }
}
