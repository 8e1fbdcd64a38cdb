//! Plays a schedule to its end and says what, if anything, is wrong there.

use super::{Record, Run, Stride};
use crate::program::op::{Op, site_key};
use crate::program::primitive::Primitive;
use crate::program::scenario::OnStuck;
use crate::program::schedule::{ALONE, Move, PERSIST, SPURIOUS, Schedule};
use crate::program::thread_set::ThreadSet;
use crate::program::violation::Violation;
use crate::world::{Fault, Threads};
use report::Verdict;
use std::rc::Rc;

/// Moves that a run may take to end by itself after its schedule.
const TAIL: usize = 400;
/// Steps for which a cycle must hold.
const CYCLE_STEPS: usize = 400;
const THOROUGH_CYCLE_STEPS: usize = 60_000;
const REVIVAL_STEPS: usize = 600;
/// The most laps of a schedule's cycle that are shown, in search of the point where its lines repeat.
const LONGEST_PERIOD: usize = 24;

#[derive(Clone)]
pub(crate) enum Ending {
    Fault(Fault),
    /// These threads never get any further.
    Stuck {
        verdict: Verdict,
        threads: ThreadSet,
        /// What the judge holds against that, if the scenario has one.
        charge: Option<Rc<Violation>>,
    },
}

/// A failed run.
#[derive(Clone)]
pub(crate) struct Finding {
    /// The moves that it really made.
    pub schedule: Schedule,
    pub strides: Vec<Stride>,
    pub ending: Ending,
    pub records: Vec<Record>,
    /// Steps that follow `records` again and again.
    pub repeating: Vec<Record>,
    /// Each thread's next operation.
    pub pending: Vec<Rc<Op>>,
}

impl Ending {
    fn stuck(verdict: Verdict, threads: ThreadSet) -> Self {
        Ending::Stuck { verdict, threads, charge: None }
    }

    fn charged(charge: Rc<Violation>) -> Self {
        if charge.waiters.is_empty() {
            return Ending::Fault(Fault::Violation(charge));
        }
        Ending::Stuck { verdict: charge.verdict, threads: charge.waiters, charge: Some(charge) }
    }
}

impl Finding {
    pub fn verdict(&self) -> Verdict {
        match &self.ending {
            Ending::Fault(Fault::Violation(violation)) => violation.verdict,
            Ending::Fault(Fault::Race { .. }) => Verdict::DataRace,
            Ending::Stuck { verdict, .. } => *verdict,
        }
    }

    /// The threads that take the repeating steps.
    pub fn spinners(&self) -> ThreadSet {
        self.repeating.iter().map(|record| record.thread).collect()
    }

    /// The threads that change memory in the repeating steps.
    pub fn writers(&self) -> ThreadSet {
        self.repeating
            .iter()
            .filter(|record| record.effect.changed)
            .map(|record| record.thread)
            .collect()
    }
}

impl Run<'_> {
    /// Plays `schedule`, passing over moves that cannot be made, and lets the run end by itself.
    pub(crate) fn play(&mut self, schedule: &Schedule) -> Option<Finding> {
        for &step in &schedule.moves {
            self.try_move(step);
        }
        if !schedule.cycle.is_empty() && self.fault.is_none() {
            return self.repeat(&schedule.cycle);
        }
        for _ in 0..TAIL {
            match self.natural_move() {
                Some(step) => _ = self.try_move(step),
                None => return self.conclude(),
            }
        }
        None
    }

    fn finding(&self, ending: Ending) -> Finding {
        Finding {
            schedule: Schedule::of(self.moves.clone()),
            strides: self.strides.clone(),
            ending,
            records: self.actors.records.clone(),
            repeating: Vec::new(),
            pending: self
                .world
                .everyone()
                .iter()
                .map(|thread| Rc::clone(self.actors.pending(thread)))
                .collect(),
        }
    }

    pub(crate) fn fault_finding(&self) -> Option<Finding> {
        Some(match self.fault.clone()? {
            Fault::Violation(charge) if !charge.waiters.is_empty() => {
                self.finding_at_rest(Ending::charged(charge))
            }
            fault => self.finding(Ending::Fault(fault)),
        })
    }

    fn finding_at_rest(&self, ending: Ending) -> Finding {
        let laps = self.status().runnable.iter().filter_map(|thread| self.idle_lap(thread));
        Finding { repeating: laps.flatten().cloned().collect(), ..self.finding(ending) }
    }

    /// Judges a run that has no natural move left.
    pub(crate) fn conclude(&mut self) -> Option<Finding> {
        if let Some(finding) = self.fault_finding() {
            return Some(self.name_deadlock(finding));
        }
        self.classify(
            self.finding_at_rest(Ending::stuck(Verdict::Deadlock, self.status().unfinished)),
        )
    }

    /// Names the way in which a run is stuck, if the scenario minds.
    fn classify(&mut self, mut finding: Finding) -> Option<Finding> {
        let Ending::Stuck { threads, .. } = finding.ending else { return Some(finding) };
        let spinners = finding.spinners();
        finding.ending = match self.setting.program.on_stuck {
            _ if threads.is_empty() => return None,
            _ if self.setting.program.has_judge => {
                Ending::charged(self.world.objection_to_rest(spinners)?.into())
            }
            OnStuck::Ignore | OnStuck::FailIfAlways => return None,
            OnStuck::MustSleep if spinners.is_empty() => return None,
            OnStuck::MustSleep => Ending::stuck(Verdict::BusyWaiting, threads),
            OnStuck::Fail => Ending::stuck(Verdict::Deadlock, threads),
        };
        Some(self.name_deadlock(finding))
    }

    /// Tells a livelock, and a wait for a thread that has gone, from a plain deadlock.
    fn name_deadlock(&mut self, mut finding: Finding) -> Finding {
        let (spinners, writers) = (finding.spinners(), finding.writers());
        if let Ending::Stuck { verdict: verdict @ Verdict::Deadlock, .. } = &mut finding.ending {
            if writers.len() > 1 {
                *verdict = Verdict::Livelock;
            } else if self.revival_frees(spinners) {
                *verdict = Verdict::Progress;
            }
        }
        finding
    }

    /// Whether one of `spinners` gets on when the resting threads come back for more.
    fn revival_frees(&mut self, spinners: ThreadSet) -> bool {
        if !self.status().cued.is_empty() {
            return false;
        }
        (self.world.revived, self.fault) = (true, None);
        self.actors.progress = ThreadSet::default();
        let threads = self.world.everyone().len();
        (0..if spinners.is_empty() { 0 } else { REVIVAL_STEPS }).any(|turn| {
            self.try_move(Move::new(turn % threads, 0));
            !(self.actors.progress & spinners).is_empty()
        })
    }

    fn lines(&self) -> Vec<(u64, &'static str, bool)> {
        let line = |thread| {
            let op = self.actors.pending(thread);
            // A mutex is unlocked at the site that locked it.
            (site_key(op.site), op.name, self.world.is_asleep(thread))
        };
        self.world.everyone().iter().map(line).collect()
    }

    /// A load may be stale for a while, but not for ever, so no cycle may rest on that.
    fn with_fresh_memory(&self, step: Move) -> Move {
        let thread = step.thread();
        let is_access = self.world.everyone().contains(thread)
            && matches!(
                self.next_primitive(thread),
                Some(Primitive::Load(_) | Primitive::Store(..) | Primitive::CompareExchange { .. })
            );
        if is_access && !matches!(step.choice, PERSIST | ALONE | SPURIOUS) {
            Move::new(thread, 0)
        } else {
            step
        }
    }

    /// Repeats `cycle`. It convicts if it is fair, can go on, and keeps some thread from progress.
    fn repeat(&mut self, cycle: &[Move]) -> Option<Finding> {
        let program = self.setting.program;
        let unfinished = self.status().unfinished - self.status().cued;
        let mut finding = self.finding(Ending::stuck(Verdict::Starvation, unfinished));
        let (start, first_record) = (self.moves.len(), self.actors.records.len());
        let steps = if self.thorough { THOROUGH_CYCLE_STEPS } else { CYCLE_STEPS };
        let mut lap_starts = Vec::new();
        let (mut movers, mut obliged) = (ThreadSet::default(), ThreadSet::default());
        self.actors.progress = ThreadSet::default();
        while self.moves.len() < start + steps.max(4 * cycle.len()) {
            let moves_before = self.moves.len();
            if lap_starts.len() <= LONGEST_PERIOD {
                lap_starts.push((self.lines(), self.actors.records.len()));
            } else {
                self.actors.records.truncate(lap_starts[LONGEST_PERIOD].1);
            }
            // Fairness is judged on the later laps, when a sleeper has had time to drop out.
            if moves_before < start + steps / 2 {
                (movers, obliged) = Default::default();
            }
            for &step in cycle {
                let status = self.status();
                let due =
                    if program.is_endless { status.runnable - status.away } else { status.busy() };
                obliged |= due | status.settling;
                if self.try_move(self.with_fresh_memory(step)) {
                    movers.insert(step.thread());
                }
            }
            let is_released = match program.judges_starvation {
                true => (unfinished - self.actors.progress).is_empty(),
                false => !self.actors.progress.is_empty(),
            };
            if self.fault.is_some() || is_released || self.moves.len() == moves_before {
                return None;
            }
        }
        if !(obliged - movers).is_empty() {
            return None;
        }
        let (from, to) = period(&lap_starts).unwrap_or((first_record, lap_starts.get(1)?.1));
        finding.schedule.cycle = cycle.to_vec();
        finding.records = self.actors.records[..from].to_vec();
        finding.repeating = self.actors.records[from..to].to_vec();
        if self.actors.progress.is_empty() {
            // Spinners that write nothing do not depend on the order of their steps. Left to
            // themselves they can be watched for far longer.
            if finding.writers().is_empty() {
                finding.schedule.moves.append(&mut finding.schedule.cycle);
            }
            return self.classify(finding);
        }
        finding.ending = Ending::stuck(Verdict::Starvation, unfinished - self.actors.progress);
        Some(finding)
    }
}

/// The first stretch of records that starts and ends with the threads at the same lines.
fn period<T: PartialEq>(lap_starts: &[(T, usize)]) -> Option<(usize, usize)> {
    lap_starts.iter().enumerate().find_map(|(index, (lines, to))| {
        lap_starts[..index]
            .iter()
            .find(|(earlier, _)| earlier == lines)
            .map(|(_, from)| (*from, *to))
    })
}
