//! Runs picked by shuttle's PCT and random schedulers, from fixed seeds.

use crate::program::scenario::{OnStuck, Program};
use crate::program::schedule::{ALONE, Move, PERSIST, Schedule, UNSETTLED};
use crate::program::violation::Violation;
use crate::run::Run;
use crate::threads::automaton::Automaton;
use crate::threads::engine;
use crate::world::Threads;
use shuttle::scheduler::{PctScheduler, RandomScheduler, Scheduler};
use std::cell::RefCell;
use std::ops::ControlFlow;
use std::rc::Rc;

const PCT_DEPTHS: [usize; 2] = [3, 6];
/// Moves without progress after which a run is suspected of going on for ever.
const RESTLESS_MOVES: usize = 1500;
const SETTLING_MOVES: usize = 300;
const LONGEST_RUN: usize = 4000;
const LONGEST_ENDLESS_RUN: usize = 300;

pub(crate) enum Sampled {
    Suspect(Schedule),
    Mismatch,
    Finished,
}

/// One of shuttle's schedulers.
struct Adviser {
    scheduler: Rc<RefCell<dyn Scheduler>>,
    /// PCT refuses to start a second run until it has had a choice to make.
    may_restart: bool,
    has_started: bool,
}

impl Adviser {
    fn new(scheduler: impl Scheduler + 'static, may_restart: bool) -> Self {
        Adviser { scheduler: Rc::new(RefCell::new(scheduler)), may_restart, has_started: false }
    }

    fn below(&self, bound: usize) -> usize {
        (self.scheduler.borrow_mut().next_u64() % bound as u64) as usize
    }
}

impl Drop for Adviser {
    /// The random scheduler prints its seed if it is dropped with runs to go.
    fn drop(&mut self) {
        while self.may_restart && self.scheduler.borrow_mut().new_execution().is_some() {}
    }
}

pub(crate) struct Sampler {
    advisers: Vec<Adviser>,
    wanted: usize,
    pub runs: usize,
    /// The steps that they took.
    pub work: u64,
    pub has_completed: bool,
    pub outcomes: Vec<Rc<str>>,
}

impl Sampler {
    pub fn new(program: &Program, runs_per_seed: usize) -> Self {
        let mut advisers = Vec::new();
        for &seed in &program.seeds {
            advisers.push(Adviser::new(RandomScheduler::new_from_seed(seed, runs_per_seed), true));
            let pct = |depth| {
                Adviser::new(
                    PctScheduler::new_from_seed(seed ^ depth as u64, depth, runs_per_seed),
                    false,
                )
            };
            advisers.extend(PCT_DEPTHS.map(pct));
        }
        Sampler {
            advisers,
            wanted: runs_per_seed * program.seeds.len(),
            runs: 0,
            work: 0,
            has_completed: false,
            outcomes: Vec::new(),
        }
    }

    /// Samples on, holding each run against `automaton`. Fails if the constructor does.
    pub fn resume(
        &mut self,
        program: &Program,
        automaton: Option<&Automaton>,
    ) -> Result<Sampled, Violation> {
        engine::serve(program, |live| {
            if self.runs == self.wanted {
                return ControlFlow::Break(Sampled::Finished);
            }
            let count = self.advisers.len();
            let adviser = &mut self.advisers[self.runs % count];
            if adviser.may_restart || !std::mem::replace(&mut adviser.has_started, true) {
                adviser.scheduler.borrow_mut().new_execution();
            }
            // A spurious wake-up can hide a lost one, so every other run has nothing unusual.
            let is_unruly = self.runs / count % 2 == 1;
            self.runs += 1;
            let mut run = Run::new(program, live, automaton);
            let suspect = drive(&mut run, adviser, is_unruly);
            self.work += run.actors.live.work;
            self.has_completed |= run.status().unfinished.is_empty();
            self.outcomes.extend(std::mem::take(&mut run.setting.outcomes));
            match (suspect, run.actors.has_strayed) {
                (Some(schedule), _) => ControlFlow::Break(Sampled::Suspect(schedule)),
                (None, true) => ControlFlow::Break(Sampled::Mismatch),
                (None, false) => ControlFlow::Continue(()),
            }
        })
    }
}

fn drive(run: &mut Run, adviser: &mut Adviser, is_unruly: bool) -> Option<Schedule> {
    let program = run.setting.program;
    let mut last_progress = 0;
    while run.moves.len() < if program.is_endless { LONGEST_ENDLESS_RUN } else { LONGEST_RUN } {
        if !std::mem::take(&mut run.actors.progress).is_empty() {
            last_progress = run.moves.len();
        }
        let restless = run.moves.len() - last_progress;
        let status = run.status();
        if let Some(settler) =
            status.settling.first().filter(|_| restless > SETTLING_MOVES && run.fault.is_none())
        {
            run.try_move(Move::new(settler, UNSETTLED));
            last_progress = run.moves.len();
        } else if restless > RESTLESS_MOVES {
            let cycle = status.unfinished.iter().map(|thread| Move::new(thread, 0)).collect();
            let is_judged = matches!(program.on_stuck, OnStuck::Fail | OnStuck::MustSleep);
            return is_judged.then(|| Schedule { moves: run.moves.clone(), cycle });
        } else if let Some(step) = pick(run, adviser, is_unruly) {
            run.try_move(step);
        } else {
            return run.conclude().map(|finding| finding.schedule);
        }
    }
    run.fault_finding().map(|finding| finding.schedule)
}

fn pick(run: &mut Run, adviser: &mut Adviser, is_unruly: bool) -> Option<Move> {
    let status = run.status();
    let lively = run.lively(status);
    let working = lively.filter(|thread| !run.is_spinning(thread));
    if working.is_empty() || run.fault.is_some() {
        return run.natural_move();
    }
    let any_of = |set: crate::program::thread_set::ThreadSet| {
        set.iter().nth(adviser.below(set.len().max(1)))
    };
    if let Some(sleeper) =
        any_of(status.light_sleepers).filter(|_| is_unruly && adviser.below(16) == 0)
    {
        let op = run.actors.pending(sleeper);
        let wakings = Vec::from_iter(run.world.unfair_choices(&run.setting, sleeper, op));
        let waking = if wakings.len() > 1 { adviser.below(wakings.len()) } else { 0 };
        return Some(Move::new(sleeper, wakings[waking]));
    }
    if let Some(spinner) = any_of(lively - working).filter(|_| adviser.below(8) == 0) {
        return Some(Move::new(spinner, [0, 0, PERSIST, ALONE][adviser.below(4)]));
    }
    let last = run.moves.last().map_or(0, |step| step.thread());
    let yields = run.actors.tries(last) > 3;
    adviser.may_restart |= working.len() > 1;
    let thread = run.actors.live.poll(&adviser.scheduler, working, last, yields);
    let op = run.actors.pending(thread);
    let mut unfair = run.world.unfair_choices(&run.setting, thread, op);
    let unusual = (is_unruly && unfair.count() > 0 && adviser.below(3) == 0)
        .then(|| unfair.nth(adviser.below(unfair.count())));
    let fair = run.world.fair_choices(&run.setting, op);
    let choice = unusual.flatten().unwrap_or_else(|| adviser.below(fair.into()) as u8);
    Some(Move::new(thread, choice))
}
