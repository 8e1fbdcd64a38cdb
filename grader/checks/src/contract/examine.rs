//! Spends a check's share of the allowance: small programs are searched, and larger ones drawn.

mod cast;
mod crowds;
mod drawn;
mod small;
mod tokens;

use super::Property;
use super::binding::Binding;
use super::case::Case;
use super::plan::Plan;
use super::shrink::{self, Failing};
use super::staging::Direction;
use super::stream::Lot;
use crate::harness::context::{Context, Mode, Outcome};
use crate::harness::panics;
use drawn::{LONG, LOSSES, MARATHON, MEDIUM, SHORT};
use fastrand::Rng;
use model::Witness;
use report::{Failure, Verdict};
use std::rc::Rc;

/// The part of a check's share that a [`super::Trial::aside`] gets.
const ASIDE: u64 = 6;
/// The steps that take as long as making a scenario of a plan.
const STAGING_COST: u64 = 100;
/// The search of the shrunk program that tells a fault of logic from one of memory ordering.
const EXPLAINING_BUDGET: u64 = 40_000;

/// What comes next, and the percent of the share that it may bring the spending up to. A failure
/// should come at once, so what finds most comes first. What one stage leaves goes to the next.
pub(super) const USUAL: Stages = &[
    (Stage::Small(1), 2),
    (Stage::Small(2), 10),
    (Stage::Drawn(SHORT), 24),
    (Stage::Small(3), 36),
    (Stage::Duels, 36),
    (Stage::Drawn(MARATHON), 46),
    (Stage::Drawn(LONG), 56),
    (Stage::Small(4), 62),
    (Stage::Small(5), 64),
    (Stage::Drawn(MEDIUM), 76),
    (Stage::Drawn(SHORT), 100),
    (Stage::Crowds, 133),
    (Stage::Queues, 140),
    (Stage::Losses, 150),
];

pub(super) const AMBUSHES: Stages = &[(Stage::Ambushes, 0)];
pub(super) const LONG_PAST: Stages = &[(Stage::Aged, 0)];

type Stages<'a> = &'a [(Stage, u64)];

#[derive(Clone, Copy)]
pub(super) enum Stage {
    /// Programs with so many visits.
    Small(usize),
    /// Runs of about so many calls.
    Drawn(usize),
    /// One run in which each thread picks on each other, where numbers and order matter.
    Duels,
    /// Programs in which several wait alike, and two visits may release them.
    Crowds,
    /// Where order matters, runs in which the queue is never empty.
    Queues,
    /// Where threads are stopped, runs in which one first loses race after race.
    Losses,
    /// Runs in which a word changes and changes back behind a thread that is about to compare it.
    Ambushes,
    /// Short runs across the brink of a 16-bit count.
    Aged,
    /// The program of this name in which each thread plays its part so often, or for ever.
    Cast(&'static str, Option<usize>),
}

/// A program that fails, and the lot that it was drawn from, if it was.
struct Catch {
    plan: Plan,
    witness: Witness,
    lot: Option<Lot>,
}

struct Examiner<'a> {
    case: Case,
    cx: &'a Context,
    rng: Rng,
    spent: u64,
    small: small::Tally,
    drawn: drawn::Tally,
    /// How far a cast was searched.
    cast: Option<String>,
}

pub(super) fn check(
    cx: &mut Context,
    binding: Rc<Binding>,
    properties: &[Property],
    stages: Stages,
) -> Outcome {
    let case = Case::new(cx, binding, properties);
    panics::blaming_the_author(|| examine_or_follow(cx, case, stages))
}

fn examine_or_follow(cx: &mut Context, case: Case, stages: Stages) -> Outcome {
    let index = cx.scenarios_seen;
    cx.scenarios_seen += 1;
    if cx.mode != Mode::Grade {
        return tokens::follow(cx, &case, index);
    }
    let seed = model::digest((cx.check_number as u64, index as u64));
    let mut examiner = Examiner::new(case, cx, seed);
    if let Err(catch) = examiner.examine(stages) {
        return Err(examiner.report(*catch, index));
    }
    let lines = [examiner.small.summary(), examiner.drawn.summary(), examiner.cast];
    lines.into_iter().flatten().for_each(|line| cx.cover(line));
    Ok(())
}

pub(super) fn counterexample(
    cx: &Context,
    binding: Rc<Binding>,
    properties: &[Property],
) -> Option<Box<Failure>> {
    let mut examiner = Examiner::new(Case::new(cx, binding, properties), cx, 0);
    let catch = cx.is_grading().then(|| examiner.examine(USUAL).err())??;
    Some(examiner.explain(*catch).1)
}

impl<'a> Examiner<'a> {
    fn new(case: Case, cx: &'a Context, seed: u64) -> Self {
        let (small, drawn) = Default::default();
        Examiner { case, cx, rng: Rng::with_seed(seed), spent: 0, small, drawn, cast: None }
    }

    fn examine(&mut self, stages: Stages) -> Result<(), Box<Catch>> {
        let Binding { manner, threads, parts, .. } = &*Rc::clone(&self.case.binding);
        let share = self.cx.share() / if manner.is_aside { ASIDE } else { 1 };
        let is_all_small = manner.visits_once && *threads.end() <= 2;
        let seed = self.rng.get_seed();
        for &(stage, percent) in stages {
            // What one stage draws does not depend on how far the earlier ones got.
            self.rng =
                Rng::with_seed(model::digest((seed, percent, matches!(stage, Stage::Duels))));
            let limit = share * percent / 100;
            match stage {
                Stage::Small(visits) => self.search(visits, limit)?,
                Stage::Drawn(_) if is_all_small => {}
                // Visits that never pause are long, and make no tide.
                Stage::Drawn(LONG | MARATHON) if manner.is_hasty => {}
                Stage::Drawn(calls) => self.draw(calls, limit)?,
                Stage::Duels
                    if manner.is_numbered && self.case.properties.contains(&Property::Order) =>
                {
                    self.draw_duels()?
                }
                Stage::Crowds => self.search_crowds(limit)?,
                Stage::Queues
                    if self.case.properties.contains(&Property::Order) && !is_all_small =>
                {
                    self.draw_queues()?
                }
                Stage::Losses if manner.stop.is_some() => self.draw_ambushes(&LOSSES)?,
                Stage::Duels | Stage::Queues | Stage::Losses => {}
                Stage::Ambushes => self.draw_ambushes(&drawn::AMBUSHES)?,
                Stage::Cast(name, rounds) => self.search_cast(name, rounds)?,
                Stage::Aged => self.draw_aged()?,
            }
        }
        for &seed in self.cx.seeds.iter().filter(|_| !is_all_small && parts.is_empty()) {
            self.rng = Rng::with_seed(seed);
            self.draw(SHORT, self.spent + share / 4)?;
        }
        Ok(())
    }

    /// The scenario of `plan` in which any schedule can be played.
    fn replayable(&self, plan: &Plan) -> model::Scenario<model::Erased> {
        let direction = Direction { misbehaviours: u8::MAX, ..Direction::default() };
        self.case.stage(self.cx, plan, direction).scenario
    }

    /// Shrinks the program and then the schedule.
    fn explain(&self, Catch { plan, witness, .. }: Catch) -> (Plan, Box<Failure>) {
        let mut failing = Failing { plan, witness };
        let is_endless = self.case.binding.manner.is_endless;
        if !is_endless
            && !matches!(failing.witness.verdict(), Verdict::Unimplemented | Verdict::GraderError)
        {
            let (plan, schedule) = (failing.plan.clone(), failing.witness.schedule());
            let shrunk = shrink::shrink(&self.case, self.cx, &plan, failing.witness);
            // Shrinking gives a loop only a short look, so what it ends with may not hold up.
            let confirm = |plan: Plan, schedule| {
                Some(Failing { witness: self.replayable(&plan).confirm(&schedule)?, plan })
            };
            let (small, short) = (shrunk.plan.clone(), shrunk.witness.schedule());
            failing = confirm(small, short).or_else(|| confirm(plan, schedule)).unwrap_or(shrunk);
        }
        let Failing { plan, witness } = failing;
        let misbehaviours = witness.schedule().misbehaviours().clamp(1, u8::MAX.into()) as u8;
        let staged =
            self.case.stage(self.cx, &plan, Direction { misbehaviours, ..Direction::default() });
        let is_small = plan.visits.len() <= 8 && plan.age == 0;
        let scenario = staged.scenario.budget(if is_small { EXPLAINING_BUDGET } else { 0 });
        let scenario = scenario.samples(if is_small { 12 } else { 0 });
        let failure = tokens::fit(scenario.explain(witness), &plan, scenario.name());
        (plan, failure)
    }

    fn report(&self, catch: Catch, index: usize) -> Box<Failure> {
        let lot = catch.lot;
        let (plan, mut failure) = self.explain(catch);
        let is_strict = self.small.has_become_strict;
        failure.replay =
            Some(tokens::spell(index, is_strict, &plan, failure.replay.as_deref(), lot))
                .filter(|_| failure.verdict != Verdict::Unimplemented);
        failure
    }
}
