//! From a run that fails to its lesson: the shortest and plainest run of its kind, explained.

use crate::explain::{self, Blame};
use crate::program::coverage::{Coverage, Extent};
use crate::program::scenario::{OnStuck, Program, Scenario, Strength};
use crate::program::schedule::{Move, Schedule};
use crate::program::violation::Violation;
use crate::run::{Finding, Run};
use crate::search::explore::{Found, examine, try_suspect};
use crate::search::{shrink, strengthen};
use crate::threads::engine;
use report::{Failure, Position, Verdict};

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
    let sequential = Program { strength: Strength::Sequential, ..program.clone() };
    let is_cured = finding.needs_weak_memory() && retold(&sequential)?.is_none();
    Err(tell(&program, finding, is_cured.then_some(Extent::None)))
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
    let listener = program.source.listen();
    engine::once(program, |live| scheduler(&mut Run::narrated(program, live, listener.as_ref())))
}

fn retell(program: &Program, schedule: &Schedule) -> Result<Option<Finding>, Violation> {
    narrated(program, |run| run.play(schedule))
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
    tell(program, finding, logic)
}

/// `sequential` is how far a search with every access SeqCst got, if it found nothing.
fn tell(program: &Program, finding: Finding, sequential: Option<Extent>) -> Box<Failure> {
    let blame = match sequential {
        Some(extent) => Blame::MemoryOrdering(extent, strengthen::cures(program, &finding)),
        None => Blame::Logic,
    };
    // The names of locations are those of the latest run.
    let finding = retell(program, &finding.schedule).ok().flatten().unwrap_or(finding);
    explain::failure(program, &finding, Some(&blame))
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
