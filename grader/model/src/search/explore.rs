//! The whole examination of a scenario: search, sample, confirm, shrink and explain.

use crate::explain;
use crate::program::coverage::{Coverage, Extent};
use crate::program::scenario::{OnStuck, Program, Scenario, Strength};
use crate::program::schedule::{Move, Schedule};
use crate::program::violation::Violation;
use crate::run::{Finding, Run};
use crate::search::sample::{Sampled, Sampler};
use crate::search::systematic::{Search, Stop};
use crate::search::{shrink, unpruned};
use crate::threads::automaton::{Automaton, Doubt};
use crate::threads::{engine, patience};
use crate::world::Setting;
use report::{Failure, Position, Verdict};

/// Runs sampled after an exhaustive search, to hold its folded loops against the real ones.
const CROSS_CHECKS: usize = 24;
/// Suspects that may come to nothing before a search, or a sampling, stops offering them.
const MOST_ACQUITTALS: usize = 40;

pub(crate) enum Found {
    Run(Box<Finding>),
    Constructor(Violation),
}

impl From<Violation> for Found {
    fn from(violation: Violation) -> Self {
        Found::Constructor(violation)
    }
}

impl<S: Sync + 'static> Scenario<S> {
    /// Looks for a run that fails, and explains the shortest one it can find.
    pub fn explore(&self) -> Result<Coverage, Box<Failure>> {
        explore(&self.program)
    }

    /// Plays one schedule, as far as the answer still allows, and lets the run end by itself.
    pub fn replay(&self, schedule: &Schedule) -> Result<(), Box<Failure>> {
        replay(&self.program, schedule)
    }

    /// Starts one run and lets `scheduler` drive it. Fails if the constructor does.
    pub fn run<T>(&self, scheduler: impl FnOnce(&mut Run) -> T) -> Result<T, Box<Failure>> {
        narrated(&self.program, scheduler).map_err(|violation| explain::violation(&violation))
    }

    /// Like [`Scenario::run`], which must come first with no other scenario run since. It is far
    /// cheaper, and the [`Run::shared_state`]s of such runs can be compared.
    pub fn rerun<T>(&self, scheduler: impl FnOnce(&mut Run) -> T) -> Result<T, Box<Failure>> {
        remarked(&self.program, scheduler).map_err(|violation| explain::violation(&violation))
    }

    /// Where the run stands after `schedule` and one lap of its cycle. Its tokens are schedules.
    pub fn position(&self, schedule: &Schedule) -> Result<Position, Box<Failure>> {
        self.run(|run| {
            run.follow(schedule);
            run.position()
        })
    }
}

fn explore(program: &Program) -> Result<Coverage, Box<Failure>> {
    match examine(program) {
        Ok(coverage) if program.on_stuck == OnStuck::FailIfAlways && !coverage.has_completed => {
            let strict = Program { on_stuck: OnStuck::Fail, ..program.clone() };
            examine(&strict).map_err(|found| account(&strict, found))
        }
        result => result.map_err(|found| account(program, found)),
    }
}

fn replay(program: &Program, schedule: &Schedule) -> Result<(), Box<Failure>> {
    let mut program = program.clone();
    if program.on_stuck == OnStuck::FailIfAlways {
        program.on_stuck = OnStuck::Fail;
    }
    let retold =
        |program| retell(program, schedule).map_err(|violation| explain::violation(&violation));
    let Some(finding) = retold(&program)? else { return Ok(()) };
    let mut failure = explain::failure(&program, &finding);
    let sequential = Program { strength: Strength::Sequential, ..program.clone() };
    failure.orderings = finding.needs_weak_memory() && retold(&sequential)?.is_none();
    Err(failure)
}

/// A run with all that its trace needs.
fn narrated<T>(program: &Program, scheduler: impl FnOnce(&mut Run) -> T) -> Result<T, Violation> {
    meet_locations(program)?;
    remarked(program, scheduler)
}

/// An array's elements get their indices from the order of their addresses, so meet them all first.
fn meet_locations(program: &Program) -> Result<(), Violation> {
    engine::prepare(program);
    for thread in 0..program.threads() {
        engine::once(program, |live| {
            Run::new(program, live, None).play(&Schedule::of(vec![Move::new(thread, 0)]))
        })?;
    }
    Ok(())
}

fn remarked<T>(program: &Program, scheduler: impl FnOnce(&mut Run) -> T) -> Result<T, Violation> {
    let (mut scheduler, mut result) = (Some(scheduler), None);
    with_remarks(program, &mut |run| result = scheduler.take().map(|scheduler| scheduler(run)))?;
    Ok(result.expect("the scheduler has had its run"))
}

fn with_remarks(program: &Program, scheduler: &mut dyn FnMut(&mut Run)) -> Result<(), Violation> {
    engine::once(program, |live| {
        live.want_remarks();
        scheduler(&mut Run::new(program, live, None))
    })
}

fn retell(program: &Program, schedule: &Schedule) -> Result<Option<Finding>, Violation> {
    narrated(program, |run| run.play(schedule))
}

/// Plays a suspect for real. Only a run that also holds up under a long look convicts.
pub(crate) fn try_suspect(program: &Program, schedule: &Schedule) -> Result<(), Found> {
    let play = |schedule: &Schedule, thorough| {
        engine::once(program, |live| {
            let mut run = Run::new(program, live, None);
            run.thorough = thorough;
            run.play(schedule)
        })
    };
    let confirmed = match play(schedule, false)? {
        Some(finding) if !finding.repeating.is_empty() => play(&finding.schedule, true)?,
        finding => finding,
    };
    confirmed.map_or(Ok(()), |finding| Err(Found::Run(finding.into())))
}

pub(crate) fn examine(program: &Program) -> Result<Coverage, Found> {
    engine::prepare(program);
    if !program.prunes {
        return unpruned::enumerate(program)?.map_err(|finding| Found::Run(finding.into()));
    }
    let mut automaton = Automaton::new(program);
    let mut setting = Setting::new(program, true);
    if !setting.fuses {
        // A device hears when a thread has to wait, which depends on the way that it came.
        automaton.refine(Doubt::AllMerges);
    }
    let mut budget = program.budget;
    loop {
        let mut coverage = Coverage::default();
        let doubt = match search(&mut automaton, &mut setting, &mut budget, &mut coverage)? {
            None => sample(program, &automaton, &mut coverage)?,
            doubt => doubt,
        };
        let Some(doubt) = doubt else {
            coverage.outcomes.extend(setting.outcomes.iter().map(ToString::to_string));
            coverage.work += program.budget - budget;
            return Ok(coverage);
        };
        setting.outcomes.clear();
        if !automaton.refine(doubt) {
            // The threads cannot be predicted, so only real runs count.
            budget = 0;
        }
    }
}

/// Runs the systematic search. Gives a doubt if a thread strays from the automaton, which voids it.
fn search(
    automaton: &mut Automaton,
    setting: &mut Setting,
    budget: &mut u64,
    coverage: &mut Coverage,
) -> Result<Option<Doubt>, Found> {
    let program = setting.program;
    'restart: loop {
        if patience::take_surprise() {
            automaton.clear();
        }
        let mut search = Search::new(automaton, setting, budget);
        let mut acquittals = 0;
        while acquittals < MOST_ACQUITTALS {
            match search.resume()? {
                Stop::Suspect(schedule) => try_suspect(program, &schedule)?,
                Stop::Outdated => continue 'restart,
                Stop::Mismatch(doubt) => return Ok(Some(doubt)),
                Stop::Finished => break,
            }
            if patience::is_surprised() {
                continue 'restart;
            }
            acquittals += 1;
        }
        (coverage.states, coverage.has_completed) = (search.states(), search.has_completed);
        coverage.extent = match (search.has_work_left(), search.was_cut) {
            (true, _) => search.levels.checked_sub(1).map_or(Extent::None, Extent::Preemptions),
            (false, true) => Extent::ShortLoops,
            // A suspect that came to nothing shows that the search saw the threads amiss.
            (false, false) if acquittals > 0 || !search.is_tested => Extent::None,
            (false, false) => Extent::Exhaustive,
        };
        return Ok(None);
    }
}

/// Samples runs. Gives a doubt if a thread strays from the automaton.
fn sample(
    program: &Program,
    automaton: &Automaton,
    coverage: &mut Coverage,
) -> Result<Option<Doubt>, Found> {
    let runs = if coverage.extent == Extent::Exhaustive {
        program.samples.min(CROSS_CHECKS)
    } else {
        program.samples
    };
    let mut sampler = Sampler::new(program, runs);
    for _ in 0..MOST_ACQUITTALS {
        match sampler.resume(program, Some(automaton))? {
            Sampled::Suspect(schedule) => try_suspect(program, &schedule)?,
            Sampled::Mismatch if automaton.has_guessed => return Ok(Some(Doubt::AllMerges)),
            Sampled::Mismatch => return Ok(Some(Doubt::Loops)),
            Sampled::Finished => break,
        }
    }
    (coverage.samples, coverage.work) = (sampler.runs, sampler.work);
    coverage.has_completed |= sampler.has_completed;
    coverage.outcomes.extend(sampler.outcomes.iter().map(ToString::to_string));
    Ok(None)
}

pub(crate) fn account(program: &Program, found: Found) -> Box<Failure> {
    let mut finding = match found {
        Found::Constructor(violation) => return explain::violation(&violation),
        Found::Run(finding) => shortest(program, *finding),
    };
    // One fault can show in several ways. Look for the plainest lesson: two threads inside rather
    // than a race, a stale read rather than a late store, and logic before orderings.
    let mut variant = program.clone();
    if finding.verdict() == Verdict::DataRace {
        variant.minds_races = false;
        let graver = examine(&variant).err().and_then(|found| carry_over(&variant, found, program));
        match graver.filter(|graver| graver.verdict() == Verdict::MutualExclusion) {
            Some(graver) => finding = graver,
            None => variant.minds_races = true,
        }
    }
    let mut try_variant = |finding: &mut Finding, change: fn(&mut Program)| {
        change(&mut variant);
        // A search of a large program may well miss what the same schedule shows at once.
        let again = |coverage: Coverage| match coverage.extent {
            Extent::Exhaustive => Ok(coverage),
            _ => try_suspect(&variant, &finding.schedule).map(|()| coverage),
        };
        let found = match examine(&variant).and_then(again) {
            Ok(coverage) => return Some(coverage.extent),
            Err(found) => found,
        };
        let is_no_milder = |plainer: &Finding| {
            plainer.verdict() != Verdict::DataRace || finding.verdict() == Verdict::DataRace
        };
        if let Some(plainer) = carry_over(&variant, found, program).filter(is_no_milder) {
            *finding = plainer;
        }
        None
    };
    if finding.has_late_store() {
        try_variant(&mut finding, |variant| variant.reorders_stores = false);
    }
    let mut logic = None;
    if finding.needs_weak_memory() && program.strength != Strength::Sequential {
        logic = try_variant(&mut finding, |variant| variant.strength = Strength::Sequential);
    }
    let finding = retell(program, &finding.schedule).ok().flatten().unwrap_or(finding);
    let mut failure = explain::failure(program, &finding);
    if finding.verdict() != Verdict::Unimplemented {
        explain::logic_or_orderings(&mut failure, &finding, logic);
    }
    failure
}

/// Shrinks what was found in a `variant` of `program`, and plays it in `program` itself.
fn carry_over(variant: &Program, found: Found, program: &Program) -> Option<Finding> {
    let Found::Run(finding) = found else { return None };
    retell(program, &shortest(variant, *finding).schedule).ok()?
}

fn shortest(program: &Program, finding: Finding) -> Finding {
    if finding.verdict() == Verdict::Unimplemented {
        return finding;
    }
    match try_suspect(program, &shrink::shrink(program, &finding)) {
        Err(Found::Run(shorter)) if shorter.verdict() == finding.verdict() => *shorter,
        _ => finding,
    }
}
