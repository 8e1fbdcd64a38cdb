//! Spends a check's share of the allowance: small programs are searched, and larger ones drawn.

mod small;
mod tokens;

use super::Property;
use super::aging::{LONG_BRINKS, SHORT_BRINKS};
use super::generate::Stream;
use super::plan::Plan;
use super::shrink::{self, Failing};
use super::staging::{Case, Direction};
use super::trial::Binding;
use crate::context::Mode;
use crate::{Context, Failure, Outcome};
use fastrand::Rng;
use model::{Outing, Witness};
use std::cell::RefCell;
use std::rc::Rc;

/// The part of a check's share that a [`super::Trial::aside`] gets.
const ASIDE: u64 = 6;
/// The search of the shrunk program that tells a fault of logic from one of memory ordering.
const EXPLAINING_BUDGET: u64 = 40_000;

/// What comes next, and the percent of the share that it may bring the spending up to. A failure
/// should come at once, so what finds most comes first. What one stage leaves goes to the next.
pub(super) const USUAL: Stages = &[
    (Stage::Small(1), 2),
    (Stage::Small(2), 12),
    (Stage::Drawn(SHORT), 22),
    (Stage::Small(3), 40),
    (Stage::Drawn(LONG), 56),
    (Stage::Small(4), 68),
    (Stage::Small(5), 72),
    (Stage::Drawn(MEDIUM), 82),
    (Stage::Drawn(SHORT), 100),
];

pub(super) const LONG_PAST: Stages = &[(Stage::Aged, 0)];
/// The runs after a long past. Most of their time goes into that past.
const AGED_RUNS: u64 = 8;

type Stages = &'static [(Stage, u64)];

/// The calls of a drawn run, roughly.
const SHORT: usize = 30;
const MEDIUM: usize = 150;
const LONG: usize = 800;

#[derive(Clone, Copy)]
pub(super) enum Stage {
    /// Programs with so many visits.
    Small(usize),
    /// Runs of about so many calls.
    Drawn(usize),
    /// Short runs across the brink of a 16-bit count.
    Aged,
}

/// All that a drawn run comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Lot {
    outing: Outing,
    age: u32,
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
    drawn: Drawn,
}

#[derive(Default)]
struct Drawn {
    runs: u64,
    given_up: u64,
    most_threads: usize,
    most_visits: usize,
    greatest_age: u32,
}

pub(super) fn check(
    cx: &mut Context,
    binding: Rc<Binding>,
    properties: &[Property],
    stages: Stages,
) -> Outcome {
    let case = Case { binding, properties: properties.to_vec() };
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
    let lines = [examiner.small.summary(), examiner.drawn.summary()];
    lines.into_iter().flatten().for_each(|line| cx.cover(line));
    Ok(())
}

pub(super) fn counterexample(
    cx: &Context,
    binding: Rc<Binding>,
    properties: &[Property],
) -> Option<Box<Failure>> {
    let mut examiner = Examiner::new(Case { binding, properties: properties.to_vec() }, cx, 0);
    let catch = cx.is_grading().then(|| examiner.examine(USUAL).err())??;
    Some(examiner.explain(*catch).1)
}

impl Case {
    pub fn can_age(&self, plan: &Plan) -> bool {
        !self.terms(plan).lap().is_empty()
    }
}

impl<'a> Examiner<'a> {
    fn new(case: Case, cx: &'a Context, seed: u64) -> Self {
        let (small, drawn) = Default::default();
        Examiner { case, cx, rng: Rng::with_seed(seed), spent: 0, small, drawn }
    }

    fn examine(&mut self, stages: Stages) -> Result<(), Box<Catch>> {
        let Binding { manner, threads, .. } = &*Rc::clone(&self.case.binding);
        let share = self.cx.share() / if manner.is_aside { ASIDE } else { 1 };
        let is_all_small = manner.visits_once && *threads.end() <= 2;
        for &(stage, percent) in stages {
            let limit = share * percent / 100;
            match stage {
                Stage::Small(visits) => self.search(visits, limit)?,
                Stage::Drawn(_) if is_all_small => {}
                Stage::Drawn(calls) => self.draw(calls, limit)?,
                Stage::Aged => self.draw_aged()?,
            }
        }
        for &seed in self.cx.seeds.iter().filter(|_| !is_all_small) {
            self.rng = Rng::with_seed(seed);
            self.draw(SHORT, self.spent + share / 4)?;
        }
        Ok(())
    }

    /// Makes runs of about so many `calls` until `limit` has been spent.
    fn draw(&mut self, calls: usize, limit: u64) -> Result<(), Box<Catch>> {
        // Runs take the kinds of episode in turn, from the first.
        let first = u64::from(self.rng.u32(..)) << 8;
        // Some runs are too important to be left out because an answer takes many steps.
        let fewest = if self.case.binding.manner.is_aside { 1 } else { 3 };
        for run in 0.. {
            if self.spent >= limit && run >= fewest {
                break;
            }
            let age = match calls {
                SHORT if run % 5 == 4 => self.before(SHORT_BRINKS[usize::from(run % 3 == 0)]),
                _ => 0,
            };
            let calls =
                if calls == SHORT { 6 + self.rng.u32(..2 * SHORT as u32) as usize } else { calls };
            self.try_lot(Lot { outing: Outing { seed: first + run, calls }, age })?;
        }
        Ok(())
    }

    fn before(&mut self, brink: u32) -> u32 {
        brink - 1 - self.rng.u32(..3)
    }

    fn draw_aged(&mut self) -> Result<(), Box<Catch>> {
        let case = self.case.clone();
        let can_age = |&seed: &u64| case.can_age(&Stream::new(&case.binding, seed, SHORT).plan);
        // A relay has others waiting at every entry, so also at the one that wraps round.
        let seeds = (0..2000).map(|run| (run << 8) + if run % 2 == 0 { 0 } else { run / 2 });
        for (seed, run) in seeds.filter(can_age).zip(0..AGED_RUNS) {
            let age = self.before(LONG_BRINKS[usize::from(run % 4 == 2)]);
            self.try_lot(Lot { outing: Outing { seed, calls: 2 * SHORT }, age })?;
        }
        Ok(())
    }

    fn try_lot(&mut self, lot: Lot) -> Result<(), Box<Catch>> {
        let mut stream = Stream::new(&self.case.binding, lot.outing.seed, lot.outing.calls);
        if lot.age > 0 && self.case.can_age(&stream.plan) {
            stream.plan.age = lot.age;
        }
        let (start, stream) = (stream.plan.clone(), Rc::new(RefCell::new(stream)));
        let direction = Direction {
            misbehaviours: u8::MAX,
            notes_service: false,
            stream: Some(Rc::clone(&stream)),
        };
        let staged = self.case.stage(self.cx, &start, direction);
        let attempt = staged.scenario.wander(lot.outing);
        let plan = stream.borrow().plan.clone();
        self.spent += attempt.work + staged.cost + staged.court.brief.rulings.get();
        self.drawn.count(&plan, staged.court.has_given_up.get());
        let confirm = |schedule| self.replayable(&plan).confirm(&schedule);
        match attempt.found.and_then(confirm) {
            Some(witness) => Err(Box::new(Catch { plan, witness, lot: Some(lot) })),
            None => Ok(()),
        }
    }

    /// The scenario of `plan` in which any schedule can be played.
    fn replayable(&self, plan: &Plan) -> model::Scenario<model::Erased> {
        let direction = Direction { misbehaviours: u8::MAX, ..Direction::default() };
        self.case.stage(self.cx, plan, direction).scenario
    }

    /// Shrinks the program and then the schedule.
    fn explain(&self, Catch { plan, witness, .. }: Catch) -> (Plan, Box<Failure>) {
        let mut failing = Failing { plan, witness };
        if failing.witness.verdict() != crate::Verdict::Unimplemented {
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
                .filter(|_| failure.verdict != crate::Verdict::Unimplemented);
        failure
    }
}

impl Drawn {
    fn count(&mut self, plan: &Plan, is_given_up: bool) {
        self.runs += 1;
        self.given_up += u64::from(is_given_up);
        self.most_threads = self.most_threads.max(plan.threads);
        self.most_visits = self.most_visits.max(plan.visits.len());
        self.greatest_age = self.greatest_age.max(plan.age);
    }

    fn summary(&self) -> Option<String> {
        let Drawn { runs, given_up, most_threads, most_visits, greatest_age } = self;
        let mut line = format!("up to {most_threads} threads and {most_visits} visits");
        if *greatest_age > 0 {
            line += &format!(", after up to {greatest_age} rounds");
        }
        line += &format!(": {runs} runs sampled");
        if *given_up > 0 {
            line += &format!(", {given_up} of them in part");
        }
        (*runs > 0).then_some(line)
    }
}
