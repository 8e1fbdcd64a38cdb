//! Draws a larger program from a seed, as it runs.

use super::Draw;
use super::call::AnyCall;
use super::case::Case;
use super::draw::Lean;
use super::erased::AnyTerms;
use super::history::History;
use super::judge::Judge;
use super::plan::{Plan, Visit};
use fastrand::Rng;
use model::{Casting, Outing};
use std::rc::Rc;

const REDRAWS: usize = 6;

/// All that a drawn run comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Lot {
    pub outing: Outing,
    /// As in a [`Plan`], where the terms allow that.
    pub age: u32,
    pub fills: u8,
    pub form: Form,
}

/// What a run is like as a whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Free,
    /// One thread releases the others again and again.
    Tide,
    /// A tide with some surges of 256 visits.
    Circles,
    /// Each of the most threads that there may be picks on each other.
    Duels,
    /// One of two threads is held while the other works at random on a small object.
    Ambush,
    /// Like duels, but two neighbours pick on each other thread together.
    Relays,
    /// A tide of the most threads, which ebbs by one visit at a time.
    Queue,
}

impl Form {
    /// In the order of their numbers in tokens.
    pub const ALL: [Form; 7] = [
        Form::Free,
        Form::Tide,
        Form::Circles,
        Form::Duels,
        Form::Ambush,
        Form::Relays,
        Form::Queue,
    ];
}

impl Lot {
    pub fn plain(seed: u64, calls: usize) -> Self {
        Lot { outing: Outing { seed, calls }, age: 0, fills: 0, form: Form::Free }
    }
}

/// The visits of a tide. They are found by trial, since only the answer knows which calls wait.
#[derive(Default)]
struct Parts {
    crowd: Vec<u64>,
    lone: Vec<u64>,
    /// The crowd's activity as the last surge began, if it was waiting then.
    activity: Option<u32>,
    has_ever_waited: bool,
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
    /// All make the same choices, which the terms may turn into visits that interlock.
    Uniform,
}

/// Draws the visits of one run as its threads come to them.
pub(super) struct Stream {
    rng: Rng,
    mentioned: Rc<[u64]>,
    pub casting: Casting,
    parts: Parts,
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
    pub fn new(case: &Case, lot: Lot) -> Self {
        let (binding, mut rng) = (&case.binding, Rng::with_seed(!lot.outing.seed));
        let (fewest, most) = binding.threads.clone().into_inner();
        let threads = match rng.u8(..10) {
            0 | 1 => most,
            _ if lot.form == Form::Ambush => 2,
            _ if matches!(lot.form, Form::Duels | Form::Relays | Form::Queue) => most,
            2..5 if lot.form == Form::Tide => most,
            2..5 => 3 + rng.u32(..2) as usize,
            _ => rng.u32(fewest.max(2).min(most) as u32..=most as u32) as usize,
        };
        let threads = if lot.form == Form::Free && rng.u8(..40) == 0 {
            fewest
        } else {
            threads.clamp(fewest, most)
        };
        let lean = match lot.form {
            Form::Ambush => Lean::Small,
            _ if lot.fills > 0 => Lean::Large(&case.mentioned),
            _ => Lean::Usual(&case.mentioned),
        };
        let mut draw = Draw::scripted(threads, &[]).then_random(&mut rng, lean);
        let terms = (binding.draw)(&mut draw);
        let mut plan = Plan { threads, parameters: draw.choices, ..Plan::default() };
        let past = if lot.fills > 0 { terms.fill() } else { terms.lap() };
        if case.allows_past && !past.is_empty() {
            (plan.age, plan.fills) = (lot.age, lot.fills);
        }
        let casting = Casting {
            goes_full_circle: lot.form == Form::Circles,
            is_ambush: lot.form == Form::Ambush,
            trickles: lot.form == Form::Queue,
            rivals: match lot.form {
                Form::Duels => 1,
                Form::Relays => 2,
                _ => 0,
            },
            striker: binding.manner.stop.filter(|_| rng.u8(..3) > 0).map(|_| threads),
            longest_stall: binding.manner.longest_stall,
            is_hasty: binding.manner.is_hasty,
            ..Casting::default()
        };
        casting.cues.lone.set(
            (matches!(lot.form, Form::Tide | Form::Circles | Form::Queue)
                && threads > 1
                && !casting.is_hasty)
                .then(|| threads - 1),
        );
        Stream {
            rng,
            mentioned: Rc::clone(&case.mentioned),
            casting,
            parts: Parts::default(),
            plan,
            habit: Habit::None,
            habits: Vec::new(),
            is_calm: false,
            stretch: (0, lot.outing.calls),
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
        let victim =
            self.casting.cues.target.take().or(caller).unwrap_or_else(|| any(self.plan.threads));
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
        let is_calm = self.is_calm && self.casting.cues.lone.get().is_none();
        let is_wary = is_calm || history.calling().len() + 1 == self.plan.threads;
        let would_wait = |calls: &[AnyCall]| {
            let first = calls.first().and_then(|call| history.resolve(call, thread));
            first.is_some_and(|call| history.would_wait(&judge.court.brief, thread, &call))
        };
        let script = match self.habit {
            _ if self.casting.is_ambush => Vec::new(),
            _ if self.casting.cues.lone.get().is_some() => self.part(terms, thread, &history),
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
        let lean = Lean::Usual(&self.mentioned);
        let mut draw = Draw::scripted(self.plan.threads, script).then_random(&mut self.rng, lean);
        (terms.visit(thread, &mut draw), (thread, draw.choices))
    }

    /// The choices of the next visit in a tide. Parts that do not make one are drawn again.
    fn part(&mut self, terms: &dyn AnyTerms, thread: usize, history: &History) -> Vec<u64> {
        let cues = Rc::clone(&self.casting.cues);
        let is_lone = cues.lone.get() == Some(thread);
        if self.plan.visits.is_empty() || (is_lone && cues.is_surging.take()) {
            let is_waiting = !history.calling().is_empty();
            let activity = history.activity_besides(thread);
            let before =
                std::mem::replace(&mut self.parts.activity, is_waiting.then_some(activity));
            let works = is_waiting && before.is_some_and(|before| before != activity);
            cues.streak.set(if works { cues.streak.get() + 1 } else { 0 });
            self.parts.has_ever_waited |= is_waiting;
            if !is_waiting && (!self.parts.has_ever_waited || self.rng.u8(..6) == 0) {
                self.parts.crowd = self.short_visit(terms, 0);
            }
            if !works {
                // The first choice tends to be the role, and the crowd's would have it wait too.
                let role = self.parts.crowd.first().copied();
                let mut visits = (0..REDRAWS).map(|_| self.short_visit(terms, thread));
                self.parts.lone =
                    visits.find(|visit| visit.first().copied() != role).unwrap_or_default();
            }
        }
        if is_lone { self.parts.lone.clone() } else { self.parts.crowd.clone() }
    }

    fn short_visit(&mut self, terms: &dyn AnyTerms, thread: usize) -> Vec<u64> {
        let lean = if self.rng.u8(..4) > 0 { Lean::Small } else { Lean::Usual(&self.mentioned) };
        let mut draw = Draw::scripted(self.plan.threads, &[]).then_random(&mut self.rng, lean);
        terms.visit(thread, &mut draw);
        draw.choices
    }

    fn change_habits(&mut self, terms: &dyn AnyTerms) {
        self.habit = match self.rng.u8(..9) {
            0..3 => Habit::None,
            3..5 => Habit::Roles,
            5..7 => Habit::Routines,
            7 => Habit::Crowd,
            _ => Habit::Uniform,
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
                Habit::Uniform => habit.clone_from(&common),
                Habit::Crowd => *habit = common.iter().copied().take(1).collect(),
            }
        }
    }
}
