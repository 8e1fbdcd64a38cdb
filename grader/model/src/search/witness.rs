//! A failure that has been found but not yet explained, so that its program can be shrunk first.

use crate::program::coverage::Coverage;
use crate::program::device::Boundary;
use crate::program::scenario::{Erased, Scenario};
use crate::program::schedule::{Move, REST, Schedule};
use crate::run::{Run, Stride};
use crate::search::account::account;
use crate::search::director::{self, Casting, Outing};
use crate::search::explore::{Found, examine, try_suspect};
use crate::threads::{engine, runtime};
use report::{Failure, Verdict};

/// What starting a run costs, in steps, for each thread.
const RUN_COST: u64 = 16;

/// A run that fails.
pub struct Witness(Found);

/// What came of one run.
pub struct Attempt<T> {
    /// The steps that it took.
    pub work: u64,
    /// What it found, if anything.
    pub found: Option<T>,
}

/// A run's moves by the visits that they belong to. See [`crate::calls`].
#[derive(Clone, Default)]
pub struct Course {
    strides: Vec<Stride>,
    cycle: Vec<Move>,
}

impl Witness {
    /// The broken property.
    pub fn verdict(&self) -> Verdict {
        match &self.0 {
            Found::Run(finding) => finding.verdict(),
            Found::Constructor(violation) => violation.verdict,
        }
    }

    /// Its moves.
    pub fn schedule(&self) -> Schedule {
        match &self.0 {
            Found::Run(finding) => finding.schedule.clone(),
            Found::Constructor(_) => Schedule::default(),
        }
    }

    /// Its moves, in a form that can be edited along with the program.
    pub fn course(&self) -> Course {
        let Found::Run(finding) = &self.0 else { return Course::default() };
        Course { strides: finding.strides.clone(), cycle: finding.schedule.cycle.clone() }
    }
}

impl Course {
    /// The thread of each visit, in the order in which they began.
    pub fn visitors(&self) -> Vec<usize> {
        let openings = self.strides.iter().filter(|stride| stride.cue == Some(Boundary::Visit));
        openings.map(|stride| stride.step.thread()).collect()
    }

    /// The same, with each visit given to the thread that `visitors` has for it, or left out.
    pub fn recast(&self, visitors: &[Option<usize>]) -> Course {
        let mut visitors = visitors.iter();
        let mut parts: [_; crate::program::thread_set::MAX_THREADS] = std::array::from_fn(Some);
        let mut strides = Vec::new();
        for &stride in &self.strides {
            let part = &mut parts[stride.step.thread()];
            if stride.cue == Some(Boundary::Visit) {
                *part = visitors.next().copied().flatten();
            }
            let thread = if stride.step.choice == REST { Some(0) } else { *part };
            let step = thread.map(|thread| Move::new(thread, stride.step.choice));
            strides.extend(step.map(|step| Stride { step, ..stride }));
        }
        let recast = |step: &Move| Some(Move::new(parts[step.thread()]?, step.choice));
        Course { strides, cycle: self.cycle.iter().filter_map(recast).collect() }
    }
}

impl Scenario<Erased> {
    /// Like [`Scenario::explore`], but leaves a failure unexplained.
    pub fn find(&self) -> Result<Coverage, Witness> {
        let paused = runtime::pauses();
        let mut coverage = examine(&self.program).map_err(Witness)?;
        coverage.work += (runtime::pauses() - paused) / runtime::PAUSES_PER_STEP;
        Ok(coverage)
    }

    /// Makes one run under schedulers that stall and starve. Gives its schedule if it seems to fail.
    pub fn wander(&self, outing: Outing, casting: Casting) -> Attempt<Schedule> {
        self.attempt(|run| director::direct(run, outing, casting), |_| Schedule::default())
    }

    /// Follows `course` as far as the program allows. A loop gets only a short look.
    pub fn retrace(&self, course: &Course) -> Attempt<Witness> {
        let follow = |run: &mut Run| {
            let finding = run.retrace(&course.strides, &course.cycle)?;
            Some(Witness(Found::Run(finding.into())))
        };
        self.attempt(follow, Witness)
    }

    /// Plays `schedule` with all the patience that a verdict needs.
    pub fn confirm(&self, schedule: &Schedule) -> Option<Witness> {
        engine::prepare(&self.program);
        try_suspect(&self.program, schedule).err().map(Witness)
    }

    /// Shrinks the schedule of a run that is confirmed to fail, and explains it.
    pub fn explain(&self, witness: Witness) -> Box<Failure> {
        account(&self.program, witness.0)
    }

    fn attempt<T>(
        &self,
        drive: impl FnOnce(&mut Run) -> Option<T>,
        unbuilt: impl FnOnce(Found) -> T,
    ) -> Attempt<T> {
        let program = &self.program;
        engine::prepare(program);
        let (start, paused) = (RUN_COST * program.threads() as u64, runtime::pauses());
        let ran = engine::once(program, |live| {
            let found = drive(&mut Run::new(program, live, None));
            let pauses = (runtime::pauses() - paused) / runtime::PAUSES_PER_STEP;
            Attempt { work: start + live.work + pauses, found }
        });
        ran.unwrap_or_else(|violation| Attempt {
            work: start,
            found: Some(unbuilt(violation.into())),
        })
    }
}
