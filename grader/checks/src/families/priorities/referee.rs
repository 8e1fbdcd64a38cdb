//! Knows who holds and wants each lock, and so which task ought to be running.

use super::timeline::{Activity, Tick, Timeline};
use model::{Device, ThreadSet, Verdict, Violation};

pub const MOST_USED: usize = 6;

/// How a lock changes the priority of its holder.
#[derive(Clone, Copy, Default, PartialEq, Hash)]
pub enum Protocol {
    /// Not at all.
    #[default]
    None,
    /// To that of its most urgent waiter.
    Inheritance,
    /// To the lock's ceiling.
    Ceiling,
}

#[derive(Clone, Default, Hash)]
pub struct Referee {
    protocol: Protocol,
    bases: Vec<(&'static str, u8)>,
    /// The numbers of the locks that are used, and their ceilings. All else is by place in this.
    locks: Vec<(usize, u8)>,
    pub present: ThreadSet,
    holders: [Option<usize>; MOST_USED],
    waiters: [ThreadSet; MOST_USED],
    /// Those that were not the most urgent waiter when the lock was last released.
    outranked: [ThreadSet; MOST_USED],
    /// The first wrong tick's headline and reason. It is reported a little later, to let it show.
    flaw: Option<(String, String)>,
    pub timeline: Timeline,
}

impl Device for Referee {}

impl Referee {
    pub fn new(protocol: Protocol, bases: &[(&'static str, u8)], locks: &[(usize, u8)]) -> Self {
        Referee { protocol, bases: bases.to_vec(), locks: locks.to_vec(), ..Referee::default() }
    }

    pub fn now(&self) -> u32 {
        self.timeline.0.len() as u32
    }

    pub fn picture(&self) -> String {
        self.timeline.draw(&self.bases)
    }

    pub fn violation(
        &self,
        verdict: Verdict,
        message: String,
        why: impl Into<String>,
    ) -> Violation {
        Violation::new(verdict, message)
            .explain(why)
            .explain(format!("Who ran:\n{}", self.picture()))
    }

    fn name(&self, task: usize) -> &'static str {
        self.bases[task].0
    }

    fn held_by(&self, task: usize) -> impl Iterator<Item = usize> {
        (0..MOST_USED).filter(move |&lock| self.holders[lock] == Some(task))
    }

    fn blocked_on(&self, task: usize) -> Option<usize> {
        (0..MOST_USED)
            .find(|&lock| self.waiters[lock].contains(task) && self.holders[lock].is_some())
    }

    /// The priority that `task` should have. No script lets the waits form a cycle.
    fn due(&self, task: usize) -> u8 {
        let lent = self.held_by(task).filter_map(|lock| match self.protocol {
            Protocol::None => None,
            Protocol::Inheritance => self.most_urgent(self.waiters[lock]).map(|w| self.due(w)),
            Protocol::Ceiling => Some(self.locks[lock].1),
        });
        lent.fold(self.bases[task].1, u8::max)
    }

    fn most_urgent(&self, tasks: ThreadSet) -> Option<usize> {
        tasks.iter().max_by_key(|&task| (self.due(task), self.bases[task].1))
    }

    /// Records a tick in which a task works at some priority, or the CPU is idle.
    pub fn tick(&mut self, worker: Option<(usize, u8)>) {
        let present = self.present;
        let activity = |task| match worker {
            Some((worker, _)) if worker == task => Activity::Works {
                holding: self.held_by(task).last().map(|lock| self.locks[lock].0),
            },
            _ if !present.contains(task) => Activity::Absent,
            _ if self.blocked_on(task).is_some() => Activity::Waits,
            _ => Activity::Ready,
        };
        let activities = (0..self.bases.len()).map(activity).collect();
        let flaw = worker.and_then(|(task, priority)| self.objection(task, priority, present));
        let priority = worker.map(|(_, priority)| priority);
        self.timeline.0.push(Tick { activities, priority, is_wrong: flaw.is_some() });
        self.flaw = self.flaw.take().or(flaw);
    }

    fn objection(&self, task: usize, priority: u8, present: ThreadSet) -> Option<(String, String)> {
        let (due, victim) = (self.due(task), self.most_urgent(present)?);
        if self.protocol == Protocol::None || self.due(victim) <= due {
            return None;
        }
        let (name, victim_name) = (self.name(task), self.name(victim));
        let state = self
            .blocked_on(victim)
            .map_or("is ready".to_owned(), |lock| format!("waits for lock {}", self.locks[lock].0));
        let message = format!("priority inversion: {name} works while {victim_name} {state}");
        if priority > due {
            let why = format!("{name} runs at priority {priority}, but has a claim to only {due}.");
            return Some((message, why));
        }
        let holder_for = |&task: &usize| self.holders[self.blocked_on(task)?];
        let last = std::iter::successors(Some(victim), holder_for).last()?;
        let role = match self.protocol {
            _ if last != victim => format!("holds up {victim_name}, "),
            Protocol::Ceiling if self.held_by(last).next().is_some() => "holds a lock, ".to_owned(),
            _ => "is more urgent, ".to_owned(),
        };
        let (last, due) = (self.name(last), self.due(victim));
        let why = format!(
            "{last} {role}and should be running at priority {due}. As it is, the delay lasts for \
             as long as {name} cares to work."
        );
        Some((message, why))
    }

    pub fn report_flaw(&self) -> Result<(), Violation> {
        let Some((message, why)) = self.flaw.clone() else { return Ok(()) };
        Err(self.violation(Verdict::PriorityInversion, message, why))
    }

    pub fn ask(&mut self, task: usize, lock: usize) -> Result<(), Violation> {
        self.waiters[lock].insert(task);
        match self.holders[lock] {
            Some(holder) if self.protocol == Protocol::Ceiling => {
                let (name, holder) = (self.name(task), self.name(holder));
                let message = format!("{name} finds lock {} held by {holder}", self.locks[lock].0);
                let why = format!(
                    "At the lock's ceiling of {}, {holder} could not have been preempted by any of its users.",
                    self.locks[lock].1
                );
                Err(self.violation(Verdict::PriorityInversion, message, why))
            }
            _ => Ok(()),
        }
    }

    pub fn take(&mut self, task: usize, lock: usize) -> Result<(), Violation> {
        let (name, number) = (self.name(task), self.locks[lock].0);
        if let Some(holder) = self.holders[lock] {
            let message = format!("{name} and {} both hold lock {number}", self.name(holder));
            return Err(self.violation(
                Verdict::MutualExclusion,
                message,
                "`lock` must sleep until the lock is the caller's.",
            ));
        }
        let best = self.most_urgent(self.waiters[lock]).unwrap_or(task);
        if self.outranked[lock].contains(task) && self.due(best) > self.due(task) {
            let message = format!("{name} gets lock {number} ahead of {}", self.name(best));
            let why = format!(
                "Both were waiting when it was released. Counting what they inherit, their priorities are {} and {}.",
                self.due(task),
                self.due(best)
            );
            return Err(self.violation(Verdict::PriorityInversion, message, why));
        }
        self.waiters[lock].remove(task);
        self.holders[lock] = Some(task);
        Ok(())
    }

    pub fn release(&mut self, lock: usize) {
        self.holders[lock] = None;
        let highest = self.most_urgent(self.waiters[lock]).map_or(0, |best| self.due(best));
        self.outranked[lock] = self.waiters[lock].filter(|waiter| self.due(waiter) < highest);
    }

    pub fn finish(&mut self, task: usize, priority: u8) -> Result<(), Violation> {
        self.present.remove(task);
        let (name, base) = self.bases[task];
        if priority == base {
            return Ok(());
        }
        let message = format!("{name} ends at priority {priority}, and its own is {base}");
        Err(self.violation(
            Verdict::WrongResult,
            message,
            "A task that holds no lock has its base priority.",
        ))
    }
}
