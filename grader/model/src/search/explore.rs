//! The examination of a scenario: search, sample and confirm.

use crate::program::coverage::{Coverage, Extent};
use crate::program::scenario::Program;
use crate::program::schedule::Schedule;
use crate::program::violation::Violation;
use crate::run::{Finding, Run};
use crate::search::sample::{Sampled, Sampler};
use crate::search::systematic::{Search, Stop};
use crate::search::unpruned;
use crate::threads::automaton::{Automaton, Doubt};
use crate::threads::{engine, patience};
use crate::world::Setting;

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
