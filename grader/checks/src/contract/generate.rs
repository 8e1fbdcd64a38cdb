//! Writes out the small programs, one after another.

use super::Draw;
use super::binding::Binding;
use super::draw::{Lean, successor};
use super::plan::Plan;
use fastrand::Rng;
use std::collections::BTreeSet;

/// A small program has no more threads than this, unless the terms need more.
const FEW_THREADS: usize = 4;
/// The programs of one size that are written out before the rest are left to chance.
const MOST_ENUMERATED: usize = 1500;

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
            let mut draw = Draw::scripted(0, &[]).then_random(rng, Lean::Small);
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
