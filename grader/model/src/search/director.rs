//! Schedules one run of [`crate::calls`] in episodes: races, stalls, relays, sieges and tides.
//!
//! It knows where calls start and return, and nothing of what they mean. The run ends in a drain,
//! in which the visits under way are finished.

mod casting;
mod episode;
mod holds;
mod siege;
mod strikes;
mod tide;

pub use casting::{Casting, Cues};

use crate::program::device::Boundary;
use crate::program::hash::Set;
use crate::program::op::TRIES_BEFORE_WAITING;
use crate::program::schedule::{ALONE, Move, PERSIST, REST, Schedule};
use crate::program::thread_set::{MAX_THREADS, ThreadSet};
use crate::run::Run;
use crate::threads::runtime::{self, PAUSES_PER_STEP};
use crate::world::{Status, Threads};
use episode::{Episode, KINDS, Leaving, Pace, pick};
use fastrand::Rng;
use holds::Holds;
use siege::Victim;
use tide::Tide;

/// A thread that has taken so many steps since any call started or returned is taken to be waiting.
const QUANTUM: u16 = 48;
const PROMPT_CALLS_PER_CALL: usize = 3;
/// A siege is worth nothing unless it can outlast a bound on overtaking.
const SIEGE_CALLS: usize = 160;

/// All that a run's schedule is drawn from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outing {
    /// The seed. Neighbouring ones have their longest episodes of different kinds.
    pub seed: u64,
    /// About how many calls it starts.
    pub calls: usize,
}

struct Director<'r, 'p> {
    run: &'r mut Run<'p>,
    casting: Casting,
    rng: Rng,
    /// The chances in percent of a stale read or the like, and of a spurious wake-up.
    unruliness: (u8, u8),
    calls: usize,
    /// The calls that followed another without a pause. Several count as one of `calls`.
    prompt_calls: usize,
    last: usize,
    /// Each thread's steps since a call last started or returned.
    steps: [u16; MAX_THREADS],
    /// The number of the move with which each thread last returned.
    returned: [usize; MAX_THREADS],
    ranks: [u32; MAX_THREADS],
    holds: Holds,
    victim: Option<Victim>,
    tide: Tide,
    /// The calls before the first strike, and its chance in percent after a return. With no
    /// chance, strikes are kept for rare lines.
    strikes: (usize, Option<u8>),
    lines_seen: Set<u64>,
    /// The thread whose visit began last.
    arrival: usize,
    /// The steps that seem to go on for ever.
    restless: Option<Vec<Move>>,
}

/// Gives the schedule if the run seems to fail.
pub(crate) fn direct(
    run: &mut Run,
    Outing { seed, calls }: Outing,
    casting: Casting,
) -> Option<Schedule> {
    let mut rng = Rng::with_seed(seed);
    let mut director = Director {
        // A spurious wake-up can hide a lost one, so many runs have none.
        unruliness: pick(&mut rng, &[(0, 0), (30, 0), (30, 0), (10, 3), (40, 25), (90, 70)]),
        ranks: std::array::from_fn(|_| rng.u32(1 << 30..)),
        strikes: (
            rng.u32(..=calls as u32 / 2) as usize,
            pick(&mut rng, &[None, Some(0), Some(8), Some(40)]),
        ),
        casting,
        rng,
        tide: Tide::default(),
        lines_seen: Set::default(),
        arrival: 0,
        prompt_calls: 0,
        run,
        calls: 0,
        last: 0,
        steps: Default::default(),
        returned: Default::default(),
        holds: Holds::default(),
        victim: None,
        restless: None,
    };
    if director.casting.rivals > 0 {
        director.hold_duels();
    } else if director.casting.is_ambush {
        director.lay_ambush(calls);
    }
    director.perform(calls, seed as usize % KINDS);
    match director.restless {
        Some(cycle) => Some(Schedule { moves: run.moves.clone(), cycle }),
        None => run.has_failed().then(|| run.schedule()),
    }
}

impl Director<'_, '_> {
    fn perform(&mut self, calls: usize, theme: usize) {
        let everyone =
            self.run.world.everyone().filter(|thread| Some(thread) != self.casting.striker);
        let mut prelude = self.rng.u8(..3);
        let mut has_had_theme = false;
        while self.calls < calls && !self.is_over() {
            let is_theme = prelude == 0 && !std::mem::replace(&mut has_had_theme, true);
            prelude = prelude.saturating_sub(1);
            let kind = if is_theme { theme } else { self.below(KINDS) };
            let length = if is_theme { calls * 3 / 4 } else { 2 + self.below(12) };
            let mut episode = Episode::draw(&mut self.rng, kind, length, everyone);
            if is_theme && self.casting.cues.lone.get().is_some() {
                episode = Episode::tide(&mut self.rng, calls, everyone);
            } else if self.casting.is_hasty {
                episode = episode.hastened(&mut self.rng, everyone);
            }
            if episode.siege.is_some_and(siege::may_starve) {
                episode.calls = length.max(SIEGE_CALLS);
            }
            // A bystander who is inside would keep a small cast from doing anything.
            if episode.cast.len() < everyone.len() && self.chance(50) {
                self.play(Episode::calm(2 * everyone.len(), everyone), false);
            }
            let before = self.calls;
            self.play(episode, true);
            // The theme goes on with another cast if it comes to an early end.
            has_had_theme &= !is_theme || self.calls - before > length / 2;
            if self.calls == before {
                self.play(Episode::calm(1, everyone), true);
            }
            if self.calls == before {
                break;
            }
        }
        self.play(Episode::calm(calls + SIEGE_CALLS, everyone), false);
    }

    fn is_over(&self) -> bool {
        self.run.has_failed() || self.restless.is_some()
    }

    fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    fn chance(&mut self, percent: u8) -> bool {
        percent > 0 && self.rng.u8(..100) < percent
    }

    fn any_of(&mut self, threads: ThreadSet) -> Option<usize> {
        threads.iter().nth(self.below(threads.len().max(1)))
    }

    /// Plays `episode`, in which a new visit may begin only if it `admits` them.
    fn play(&mut self, episode: Episode, admits: bool) {
        let end = self.calls + episode.calls;
        self.set_trap(episode);
        self.victim = episode.siege.map(|siege| self.first_victim(siege, episode.victim));
        while !self.is_over() && !self.has_victim_escaped() {
            let status = self.run.status();
            let mut cued = status.cued & episode.cast;
            if !admits {
                cued = cued - self.arriving(cued);
            }
            let awake = (status.busy() - self.holds.held).filter(|thread| !self.waits(thread));
            let awake = self.besiege(status, awake, cued);
            let (willing, is_tide) = (awake, episode.is_tide && self.calls < end);
            let (awake, cued) = if is_tide { self.follow_tide(awake, cued) } else { (awake, cued) };
            let is_hasty = awake.len() < episode.width && self.chance(episode.haste);
            if !is_tide && self.wake_for_no_reason(status) {
                continue;
            }
            if self.calls < end
                && let Some(thread) = self.greedy(episode, cued)
            {
                self.step(thread, episode);
            } else if !awake.is_empty() && (cued.is_empty() || !is_hasty) {
                let thread = self.next_of(awake, episode.pace);
                self.step(thread, episode);
            } else if willing.is_empty() && self.look_at_spinners(status) {
            } else if self.calls >= end {
                break;
            } else if let Some(thread) = self.caller(episode, cued) {
                self.step(thread, episode);
            } else if !self.release_some() {
                break;
            }
        }
        self.holds = Holds::default();
    }

    /// Whether `thread` is awake only to try the same thing again.
    fn waits(&self, thread: usize) -> bool {
        self.steps[thread] >= QUANTUM
            || (self.run.actors.tries(thread) >= TRIES_BEFORE_WAITING
                && self.run.is_spinning(thread))
    }

    /// Those of `cued` whose next call begins a visit.
    fn arriving(&self, cued: ThreadSet) -> ThreadSet {
        cued.filter(|thread| self.run.actors.pending(thread).boundary() == Some(Boundary::Visit))
    }

    fn greedy(&mut self, episode: Episode, cued: ThreadSet) -> Option<usize> {
        let has_just_left = self.returned[self.last] == self.run.moves.len()
            && self.arriving(cued).contains(self.last);
        (has_just_left && self.chance(episode.greed)).then_some(self.last)
    }

    fn caller(&mut self, episode: Episode, cued: ThreadSet) -> Option<usize> {
        let arriving = self.arriving(cued);
        let inside = cued - arriving;
        if !arriving.is_empty() && (inside.is_empty() || self.chance(episode.crowding)) {
            let next = arriving.iter().find(|&thread| thread > self.arrival).or(arriving.first());
            return if episode.comes_in_order { next } else { self.any_of(arriving) };
        }
        match episode.leaving {
            Leaving::Any => self.any_of(inside),
            Leaving::Oldest => inside.iter().min_by_key(|&thread| self.returned[thread]),
            Leaving::Newest => inside.iter().max_by_key(|&thread| self.returned[thread]),
        }
    }

    fn next_of(&mut self, awake: ThreadSet, pace: Pace) -> usize {
        let next = match pace {
            Pace::Random(switch) if awake.contains(self.last) && !self.chance(switch) => {
                Some(self.last)
            }
            Pace::Random(_) => self.any_of(awake),
            Pace::Lockstep => awake.iter().find(|&thread| thread > self.last).or(awake.first()),
            Pace::Ranked => {
                if self.chance(8) {
                    self.ranks[self.last] = (1 << 30) - self.run.moves.len() as u32;
                }
                awake.iter().max_by_key(|&thread| self.ranks[thread])
            }
        };
        next.expect("somebody is awake")
    }

    fn step(&mut self, thread: usize, episode: Episode) {
        let choice = self.choice(thread);
        let (starts_call, records) =
            (self.run.actors.pending(thread).is_cue(), self.run.actors.records.len());
        if !self.arriving(ThreadSet::only(thread)).is_empty() {
            self.arrival = thread;
            self.count_visit(thread);
        }
        self.make(Move::new(thread, choice));
        if starts_call {
            self.calls += 1;
            self.steps = Default::default();
            self.holds.count_call();
        }
        let latest = self.run.actors.records.get(records..).unwrap_or_default().iter();
        let prompt = latest.clone().filter(|done| done.op.boundary() == Some(Boundary::PromptCall));
        self.prompt_calls += prompt.count();
        self.calls += self.prompt_calls / PROMPT_CALLS_PER_CALL;
        self.prompt_calls %= PROMPT_CALLS_PER_CALL;
        let woken = latest.fold(ThreadSet::default(), |all, record| all | record.effect.woke);
        woken.iter().for_each(|thread| self.steps[thread] = 0);
        self.stall(thread, woken, episode);
        self.consider_strike(thread, records);
    }

    fn make(&mut self, step: Move) {
        let thread = step.thread();
        let before = runtime::pauses();
        self.run.try_move(step);
        self.last = thread;
        // Pauses take real time, so long ones make a waiter, and bring the end of the run nearer.
        let pauses = (runtime::pauses() - before) / PAUSES_PER_STEP;
        self.steps[thread] =
            self.steps[thread].saturating_add(1 + pauses.min(QUANTUM.into()) as u16);
        self.calls += (pauses / u64::from(QUANTUM)) as usize;
        if self.run.is_between_calls(thread) {
            self.steps = Default::default();
            self.returned[thread] = self.run.moves.len();
        }
    }

    fn choice(&mut self, thread: usize) -> u8 {
        let (world, setting) = (&self.run.world, &self.run.setting);
        let op = self.run.actors.pending(thread);
        let (fair, mut unfair) =
            (world.fair_choices(setting, op), world.unfair_choices(setting, thread, op));
        if unfair.count() > 0 && self.chance(self.unruliness.0) {
            return unfair.nth(self.below(unfair.count())).unwrap_or(0);
        }
        if fair == 1 {
            return 0;
        }
        let choice = self.below(fair.into());
        let sleepers = self.run.world.sleepers(self.run.actors.pending(thread).location);
        let wakes_victim = sleepers.iter().nth(choice).is_some_and(|woken| self.is_victim(woken));
        ((choice + usize::from(wakes_victim)) % usize::from(fair)) as u8
    }

    fn wake_for_no_reason(&mut self, status: Status) -> bool {
        if status.light_sleepers.is_empty()
            || !status.busy().is_empty()
            || !self.chance(self.unruliness.1)
        {
            return !status.light_sleepers.is_empty()
                && self.chance(self.unruliness.1.min(3))
                && self.wake_one_of(status.light_sleepers);
        }
        self.wake_one_of(status.light_sleepers)
    }

    fn wake_one_of(&mut self, sleepers: ThreadSet) -> bool {
        let Some(sleeper) = self.any_of(sleepers) else { return false };
        let op = self.run.actors.pending(sleeper);
        let wakings = Vec::from_iter(self.run.world.unfair_choices(&self.run.setting, sleeper, op));
        let waking = pick(&mut self.rng, &wakings);
        self.make(Move::new(sleeper, waking));
        self.steps[sleeper] = 0;
        true
    }

    /// Lets spinners show whether they ever stop, if that matters. Gives whether anybody moved.
    fn look_at_spinners(&mut self, status: Status) -> bool {
        let spinners = self.run.lively(status) - status.cued - self.holds.held;
        let spinners =
            spinners.filter(|thread| !(self.is_victim(thread) && self.has_stopped_victim()));
        let Some(spinner) = self.any_of(spinners) else { return false };
        let matters = self.run.world.objection_to_rest(status.busy()).is_some();
        let before = self.run.moves.len();
        if matters && self.holds.held.is_empty() && !self.has_stopped_victim() {
            if !self.run.try_move(Move::new(0, REST)) {
                let busy = self.run.status().busy();
                self.restless = Some(busy.iter().map(|thread| Move::new(thread, 0)).collect());
            }
            self.steps = Default::default();
        } else if self.steps[spinner] < QUANTUM && self.chance(if matters { 50 } else { 3 }) {
            let choice = pick(&mut self.rng, &[PERSIST, ALONE]);
            self.make(Move::new(spinner, choice));
            if self.run.is_spinning(spinner) {
                self.steps[spinner] = QUANTUM;
            }
        }
        self.run.moves.len() > before
    }
}
