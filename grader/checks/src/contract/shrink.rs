//! Shrinks a failing program: fewer visits, fewer threads and lower numbers, with the same verdict.

use super::case::Case;
use super::plan::{MOST_LAPS, Plan};
use super::staging::Direction;
use crate::harness::context::Context;
use model::{Course, Verdict, Witness};

/// The steps that shrinking a program may spend.
const BUDGET: u64 = 400_000;
/// A program with no more visits is also searched, since another schedule may need less of it.
const SEARCHED_VISITS: usize = 6;
/// A longer past is kept whole, or dropped.
const BISECTED_AGE: u32 = 2_000;
const SEARCH_BUDGET: u64 = 3_000;

/// A program that fails, with its visits in the order in which they began.
pub(super) struct Failing {
    pub plan: Plan,
    pub witness: Witness,
}

/// A change to a program: the new plan, and the thread that each old visit goes to.
struct Candidate {
    plan: Plan,
    visitors: Vec<Option<usize>>,
}

impl Failing {
    /// Leaves out the visits that the failure did not come to, unless it needs them to be waiting.
    fn new(plan: &Plan, witness: Witness) -> Self {
        let mut rounds = Vec::from_iter((0..=plan.threads).map(|thread| plan.visits_of(thread)));
        let begun = witness.course().visitors().into_iter();
        let mut visits = Vec::from_iter(
            begun.filter_map(|thread| Some((thread, rounds.get_mut(thread)?.next()?.clone()))),
        );
        for (thread, rest) in rounds.into_iter().enumerate() {
            visits.extend(rest.map(|choices| (thread, choices.clone())));
        }
        Failing { plan: Plan { visits, ..plan.clone() }, witness }
    }
}

struct Shrinker<'a> {
    case: &'a Case,
    cx: &'a Context,
    best: Failing,
    course: Course,
    spent: u64,
}

pub(super) fn shrink(case: &Case, cx: &Context, plan: &Plan, witness: Witness) -> Failing {
    let best = Failing::new(plan, witness);
    let mut shrinker = Shrinker { case, cx, course: best.witness.course(), best, spent: 0 };
    loop {
        let before = shrinker.best.plan.clone();
        shrinker.drop_age();
        shrinker.drop_threads();
        shrinker.drop_visits();
        shrinker.drop_threads();
        shrinker.lower_numbers();
        shrinker.merge_threads();
        if shrinker.best.plan == before || shrinker.spent > BUDGET {
            return shrinker.best;
        }
    }
}

impl Shrinker<'_> {
    /// The best plan, with each visit given to the thread that `to` names for it, or left out.
    fn recast(&self, to: impl Fn(usize, usize) -> Option<usize>) -> Candidate {
        let old = &self.best.plan;
        let visitors =
            Vec::from_iter(old.visits.iter().enumerate().map(|(index, visit)| to(index, visit.0)));
        let visits = visitors.iter().zip(&old.visits);
        let visits = visits.filter_map(|(thread, visit)| Some(((*thread)?, visit.1.clone())));
        Candidate { plan: Plan { visits: visits.collect(), ..old.clone() }, visitors }
    }

    /// Makes `candidate` the best if it fails in the same way. Gives whether it does.
    fn accepts(&mut self, Candidate { plan, visitors }: Candidate) -> bool {
        if self.spent > BUDGET || plan == self.best.plan {
            return false;
        }
        let verdict = self.best.witness.verdict();
        let is_alike = |witness: &Witness| {
            witness.verdict() == verdict
                || (verdict, witness.verdict()) == (Verdict::Deadlock, Verdict::Progress)
        };
        let stage = |misbehaviours| {
            self.case.stage(self.cx, &plan, Direction { misbehaviours, ..Direction::default() })
        };
        let staged = stage(u8::MAX);
        let attempt = staged.scenario.retrace(&self.course.recast(&visitors));
        let mut spent = attempt.work + staged.cost + staged.court.brief.rulings.get();
        let mut found = attempt.found.filter(is_alike);
        if found.is_none() && plan.visits.len() <= SEARCHED_VISITS && plan.age == 0 {
            let misbehaviours = self.best.witness.schedule().misbehaviours().min(1) as u8;
            let searched = stage(misbehaviours).scenario.budget(SEARCH_BUDGET).samples(0).find();
            spent += searched.as_ref().map_or(SEARCH_BUDGET, |coverage| 4 * coverage.work);
            found = searched.err().filter(is_alike);
        }
        self.spent += spent;
        let Some(witness) = found else { return false };
        self.course = witness.course();
        self.best = Failing::new(&plan, witness);
        true
    }

    /// Takes out stretches of visits, the longest first. Those at the start may become age.
    fn drop_visits(&mut self) {
        let mut len = self.best.plan.visits.len();
        while len > 0 && self.spent <= BUDGET {
            let mut end = self.best.plan.visits.len();
            while end > 0 && self.spent <= BUDGET {
                let gone = end.saturating_sub(len)..end;
                let without = |shrinker: &Self| {
                    shrinker.recast(|index, thread| (!gone.contains(&index)).then_some(thread))
                };
                if !self.accepts(without(self)) && gone.start == 0 && self.may_age() {
                    let mut older = without(self);
                    older.plan.age = (older.plan.age + gone.len() as u32).min(MOST_LAPS);
                    self.accepts(older);
                }
                end = gone.start;
            }
            len = if len > 4 { len / 2 } else { len - 1 };
        }
    }

    /// A few visits say more as steps than as age.
    fn may_age(&self) -> bool {
        let plan = &self.best.plan;
        plan.fills == 0 && (plan.age > 0 || plan.visits.len() > 100) && self.case.can_age(plan)
    }

    fn drop_threads(&mut self) {
        for gone in (0..self.best.plan.threads).rev() {
            let renumbered =
                |_, thread: usize| (thread != gone).then(|| thread - usize::from(thread > gone));
            let mut fewer = self.recast(renumbered);
            fewer.plan.threads -= 1;
            let stopper = fewer.plan.threads;
            for (_, choices) in fewer.plan.visits.iter_mut().filter(|visit| visit.0 == stopper) {
                choices.iter_mut().for_each(|victim| *victim -= u64::from(*victim > gone as u64));
            }
            if !(self.case.binding.threads.contains(&fewer.plan.threads) && self.accepts(fewer)) {
                self.accepts(self.recast(|_, thread| (thread != gone).then_some(thread)));
            }
        }
    }

    /// Gives all the visits of a thread to a lower one.
    fn merge_threads(&mut self) {
        for from in
            (1..self.best.plan.threads).rev().filter(|_| !self.case.binding.manner.visits_once)
        {
            let merged = |shrinker: &Self, to| {
                shrinker.recast(|_, thread| Some(if thread == from { to } else { thread }))
            };
            let _ = (0..from).any(|to| self.accepts(merged(self, to)));
        }
    }

    /// A long past makes every further attempt slow, so it goes first.
    fn drop_age(&mut self) {
        let (mut low, mut guess) = (0, 0);
        while low < self.best.plan.age && (guess == 0 || self.best.plan.age < BISECTED_AGE) {
            let mut young = self.recast(|_, thread| Some(thread));
            (young.plan.age, young.plan.fills) =
                (guess, if guess == 0 { 0 } else { young.plan.fills });
            if !self.accepts(young) {
                low = guess + 1;
            }
            guess = low + self.best.plan.age.saturating_sub(low) / 2;
        }
    }

    fn lower_numbers(&mut self) {
        for index in 0..self.best.plan.parameters.len() {
            self.lower(|plan| plan.parameters.get_mut(index));
        }
        for visit in (0..self.best.plan.visits.len()).rev() {
            for index in 0..self.best.plan.visits[visit].1.len() {
                self.lower(|plan| plan.visits.get_mut(visit)?.1.get_mut(index));
            }
        }
    }

    /// Bisects for the lowest that `number` can be.
    fn lower(&mut self, number: impl Fn(&mut Plan) -> Option<&mut u64>) {
        let (mut low, mut tried) = (0, 0);
        while let Some(&mut high) = number(&mut self.best.plan).filter(|high| **high > low) {
            let guess = if tried < 2 { low } else { low + (high - low) / 2 };
            let mut lower = self.recast(|_, thread| Some(thread));
            number(&mut lower.plan).into_iter().for_each(|number| *number = guess);
            // A visit may change its place, and then another number is meant.
            if !self.accepts(lower) || number(&mut self.best.plan).is_some_and(|now| *now != guess)
            {
                low = guess + 1;
            }
            tried += 1;
        }
    }
}
