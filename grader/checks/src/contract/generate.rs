//! Makes programs: the small ones one after another, and larger ones from a seed as they run.

use super::Draw;
use super::draw::successor;
use super::erased::{AnyCall, AnyTerms};
use super::judge::Judge;
use super::plan::{Plan, Visit};
use super::trial::Binding;
use fastrand::Rng;
use std::collections::BTreeSet;

/// A small program has no more threads than this, unless the terms need more.
const FEW_THREADS: usize = 4;
/// The programs of one size that are written out before the rest are left to chance.
const MOST_ENUMERATED: usize = 1500;
const REDRAWS: usize = 6;

/// The programs with so many visits, or a sample of them, and whether that is all of them.
pub(super) fn small_programs(binding: &Binding, visits: usize, rng: &mut Rng) -> (Vec<Plan>, bool) {
    let mut plans = BTreeSet::new();
    let mut script = Some(Vec::new());
    for _ in 0..MOST_ENUMERATED {
        let Some(choices) = script.take() else { break };
        let mut draw = Draw::scripted(0, &choices);
        plans.extend(small_program(binding, visits, &mut draw));
        script = successor(draw.choices, &draw.options);
    }
    if script.is_some() {
        plans.clear();
        for _ in 0..MOST_ENUMERATED / 4 {
            let mut draw = Draw::scripted(0, &[]).then_random(rng, true);
            plans.extend(small_program(binding, visits, &mut draw));
        }
    }
    (plans.into_iter().collect(), script.is_none())
}

fn small_program(binding: &Binding, visits: usize, draw: &mut Draw) -> Option<Plan> {
    let manner = binding.manner;
    let (fewest, most) = binding.threads.clone().into_inner();
    // A thread that stays away matters only where numbers do.
    let wanted = visits + usize::from(manner.is_numbered);
    let threads = fewest + draw.below(most.min(wanted.min(FEW_THREADS).max(fewest)) - fewest + 1);
    draw.set_threads(threads);
    let start = draw.choices.len();
    let terms = (binding.draw)(draw);
    let mut plan = Plan { threads, parameters: draw.choices[start..].to_vec(), ..Plan::default() };
    let mut rounds = vec![Vec::new(); threads];
    let mut thread = 0;
    for index in 0..visits {
        thread += match manner.is_numbered {
            true => draw.below(threads - thread),
            false if index == 0 || thread + 1 == threads => 0,
            false if threads - thread > visits - index => 1,
            false => draw.below(2),
        };
        let start = draw.choices.len();
        terms.visit(thread, draw);
        rounds[thread].push(draw.choices[start..].to_vec());
    }
    if !manner.is_numbered {
        rounds.sort();
    }
    for (thread, round) in rounds.into_iter().enumerate() {
        if manner.visits_once && round.len() > 1 {
            return None;
        }
        plan.visits.extend(round.into_iter().map(|choices| (thread, choices)));
    }
    let has_no_idlers = plan.visitors() + usize::from(visits <= 2) >= threads || threads == fewest;
    if manner.stop.is_some() && threads > 1 {
        for _ in 0..=draw.below(manner.most_stops.min(threads - 1)) {
            plan.visits.push((threads, vec![draw.below(threads) as u64]));
        }
    }
    has_no_idlers.then_some(plan)
}

/// The choices that threads repeat for a stretch of a run. Random calls alone seldom fill a
/// buffer, or line up three writers.
enum Habit {
    None,
    /// Each thread keeps its first choice, which tends to be its role.
    Roles,
    /// Each thread repeats its whole visit.
    Routines,
    /// Most visits have the same first choice.
    Crowd,
}

/// Draws the visits of one run as its threads come to them.
pub(super) struct Stream {
    rng: Rng,
    /// The parameters, and the visits so far.
    pub plan: Plan,
    habit: Habit,
    habits: Vec<Vec<u64>>,
    /// Whether visits that would have to wait are avoided, so that a history builds up.
    is_calm: bool,
    /// The visits until the habits change, and the most that they last.
    stretch: (usize, usize),
}

impl Stream {
    pub fn new(binding: &Binding, seed: u64, calls: usize) -> Self {
        let mut rng = Rng::with_seed(!seed);
        let (fewest, most) = binding.threads.clone().into_inner();
        let threads = match rng.u8(..10) {
            0 | 1 => most,
            2..5 => 3 + rng.u32(..2) as usize,
            _ => rng.u32(fewest.max(2).min(most) as u32..=most as u32) as usize,
        };
        let threads = if rng.u8(..40) == 0 { fewest } else { threads.clamp(fewest, most) };
        let mut draw = Draw::scripted(threads, &[]).then_random(&mut rng, false);
        (binding.draw)(&mut draw);
        let plan = Plan { threads, parameters: draw.choices, ..Plan::default() };
        Stream {
            rng,
            plan,
            habit: Habit::None,
            habits: Vec::new(),
            is_calm: false,
            stretch: (0, calls),
        }
    }

    /// How many threads are to be stopped, at most.
    pub fn stops(&mut self, most: usize) -> usize {
        (self.rng.u32(1..=most.max(1) as u32) as usize).min(most).min(self.plan.threads - 1)
    }

    /// The next thread to stop. One that is in a call is the likelier.
    pub fn victim(&mut self, judge: &Judge) -> usize {
        let calling = judge.history().calling();
        let mut any = |count: usize| self.rng.u32(..count.max(1) as u32) as usize;
        let caller = calling.iter().nth(any(calling.len() + calling.len() / 2));
        let victim = caller.unwrap_or_else(|| any(self.plan.threads));
        self.plan.visits.push((self.plan.threads, vec![victim as u64]));
        victim
    }

    pub fn visit(&mut self, terms: &dyn AnyTerms, judge: &Judge, thread: usize) -> Vec<AnyCall> {
        if self.stretch.0 == 0 {
            self.change_habits(terms);
        }
        self.stretch.0 -= 1;
        let history = judge.history();
        // The run would be over if the last free thread had to wait too.
        let is_wary = self.is_calm || history.calling().len() + 1 == self.plan.threads;
        let would_wait = |calls: &[AnyCall]| {
            let first = calls.first().and_then(|call| history.resolve(call, thread));
            first.is_some_and(|call| history.would_wait(&judge.court.brief, thread, &call))
        };
        let script = match self.habit {
            Habit::Crowd if self.rng.u8(..10) == 0 => Vec::new(),
            _ => self.habits[thread].clone(),
        };
        let mut drawn = self.draw(terms, thread, &script);
        if is_wary && !drawn.1.1.is_empty() && would_wait(&drawn.0) {
            let mut others = (0..REDRAWS).map(|_| self.draw(terms, thread, &[]));
            drawn = others.find(|(calls, _)| !would_wait(calls)).unwrap_or(drawn);
        }
        self.plan.visits.push(drawn.1);
        drawn.0
    }

    fn draw(
        &mut self,
        terms: &dyn AnyTerms,
        thread: usize,
        script: &[u64],
    ) -> (Vec<AnyCall>, Visit) {
        let mut draw = Draw::scripted(self.plan.threads, script).then_random(&mut self.rng, false);
        (terms.visit(thread, &mut draw), (thread, draw.choices))
    }

    fn change_habits(&mut self, terms: &dyn AnyTerms) {
        self.habit = match self.rng.u8(..8) {
            0..3 => Habit::None,
            3..5 => Habit::Roles,
            5..7 => Habit::Routines,
            _ => Habit::Crowd,
        };
        self.is_calm = self.rng.u8(..5) == 0;
        self.stretch.0 = 2 + self.rng.u32(..self.stretch.1.max(1) as u32 * 2 / 3 + 1) as usize;
        self.habits =
            (0..self.plan.threads).map(|thread| self.draw(terms, thread, &[]).1.1).collect();
        let common = self.habits[0].clone();
        for habit in &mut self.habits {
            match self.habit {
                Habit::None => habit.clear(),
                Habit::Roles => habit.truncate(1),
                Habit::Routines => {}
                Habit::Crowd => *habit = common.iter().copied().take(1).collect(),
            }
        }
    }
}
