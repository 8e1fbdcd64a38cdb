//! Makes the runs whose programs are drawn as they go.

use super::{Catch, Examiner, STAGING_COST};
use crate::contract::aging::{LONG_BRINKS, SHORT_BRINKS};
use crate::contract::draw::Lean;
use crate::contract::plan::Plan;
use crate::contract::staging::Direction;
use crate::contract::stream::{Form, Lot, Stream};
use model::{Verdict, Witness};
use std::cell::RefCell;
use std::rc::Rc;

/// The calls of a drawn run, roughly.
pub const SHORT: usize = 30;
pub const MEDIUM: usize = 150;
pub const LONG: usize = 800;
/// A tide in which more than 256 calls wait, though several others go with each.
pub const MARATHON: usize = 2400;
/// A tide with room for surges of 256 visits.
const CIRCLING: usize = 1100;
/// A tide in which more than 256 calls wait, one release at a time.
const QUEUE: usize = 1200;
/// How many ambushes there are of each length. The long ones outlast a version of 8 bits.
pub const AMBUSHES: [(usize, usize); 2] = [(250, 40), (110, 380)];
/// Likewise, where the victim is then stopped.
pub const LOSSES: [(usize, usize); 1] = [(24, 50)];
/// The most calls that fill an object. A semaphore may hold 32,767 permits.
const FULLEST: u64 = 33_000;

/// For each run after a long past, the laps that it is short of the brink. With 3 or more, a queue
/// has formed by then. Most of a run's time goes into its past.
const AGED_RUNS: [u32; 8] = [3, 1, 2, 3, 4, 2, 3, 1];

#[derive(Default)]
pub(super) struct Tally {
    runs: u64,
    given_up: u64,
    most_threads: usize,
    most_visits: usize,
    greatest_age: u32,
}

impl Tally {
    fn count(&mut self, plan: &Plan, is_given_up: bool) {
        self.runs += 1;
        self.given_up += u64::from(is_given_up);
        self.most_threads = self.most_threads.max(plan.threads);
        self.most_visits = self.most_visits.max(plan.visits.len());
        self.greatest_age = self.greatest_age.max(plan.age);
    }

    pub fn summary(&self) -> Option<String> {
        let Tally { runs, given_up, most_threads, most_visits, greatest_age } = self;
        let mut line = format!("up to {most_threads} threads and {most_visits} visits");
        if *greatest_age > 0 {
            line += &format!(", after up to {greatest_age} rounds");
        }
        line += &format!(": {runs} runs sampled");
        if *given_up > 0 {
            line += &format!(", {given_up} of them in part");
        }
        (*runs > 0).then_some(line)
    }
}

impl Examiner<'_> {
    /// Makes runs of about so many `calls` until `limit` has been spent.
    pub(super) fn draw(&mut self, calls: usize, limit: u64) -> Result<(), Box<Catch>> {
        // Runs take the kinds of episode in turn, from the first.
        let first = u64::from(self.rng.u32(..)) << 8;
        // Some runs are too important to be left out because an answer takes many steps.
        let fewest = match calls {
            _ if self.case.binding.manner.is_aside => 1,
            MARATHON => 2,
            _ => 3,
        };
        for run in 0.. {
            if self.spent >= limit && run >= fewest {
                break;
            }
            let lot = self.lot(first + run, calls, run);
            self.try_lot(lot)?;
        }
        Ok(())
    }

    /// What the run with this number in its stage is to be like.
    fn lot(&mut self, seed: u64, calls: usize, run: u64) -> Lot {
        match calls {
            MARATHON if run % 2 == 1 => {
                return Lot { form: Form::Circles, ..Lot::plain(seed, CIRCLING) };
            }
            MARATHON => return Lot { form: Form::Tide, ..Lot::plain(seed, calls) },
            MEDIUM if run % 3 == 2 => return Lot { form: Form::Tide, ..Lot::plain(seed, calls) },
            MEDIUM | LONG => return Lot::plain(seed, calls),
            _ => {}
        }
        let calls = 6 + self.rng.u32(..2 * SHORT as u32) as usize;
        match run % 7 {
            1 | 5 => Lot { form: Form::Tide, ..Lot::plain(seed, SHORT + calls) },
            4 => {
                let age = self.before(SHORT_BRINKS[usize::from(run.is_multiple_of(3))]);
                Lot { age, ..Lot::plain(seed, calls) }
            }
            2 => {
                let most = if run < 14 { FULLEST } else { 1200 };
                let some = Lean::Large(&self.case.mentioned).edge(&mut self.rng, 0, most);
                let age = if run == 2 || self.rng.bool() { most } else { some } as u32;
                Lot {
                    age,
                    fills: 1 + u8::from(run == 2 || self.rng.bool()),
                    ..Lot::plain(seed, calls)
                }
            }
            _ => Lot::plain(seed, calls),
        }
    }

    pub(super) fn draw_duels(&mut self) -> Result<(), Box<Catch>> {
        let seed = self.rng.u32(..).into();
        self.try_lot(Lot { form: Form::Duels, ..Lot::plain(seed, 0) })
    }

    pub(super) fn draw_queues(&mut self) -> Result<(), Box<Catch>> {
        let (manner, seed) = (self.case.binding.manner, self.rng.u32(..).into());
        match manner.is_numbered {
            true => self.try_lot(Lot { form: Form::Relays, ..Lot::plain(seed, 0) }),
            false if manner.is_hasty || manner.visits_once => Ok(()),
            false => self.try_lot(Lot { form: Form::Queue, ..Lot::plain(seed, QUEUE) }),
        }
    }

    pub(super) fn draw_ambushes(&mut self, lengths: &[(usize, usize)]) -> Result<(), Box<Catch>> {
        lengths.iter().flat_map(|&(runs, calls)| std::iter::repeat_n(calls, runs)).try_for_each(
            |calls| {
                let seed = self.rng.u32(..).into();
                self.try_lot(Lot { form: Form::Ambush, ..Lot::plain(seed, calls) })
            },
        )
    }

    fn before(&mut self, brink: u32) -> u32 {
        brink - 1 - self.rng.u32(..3)
    }

    pub(super) fn draw_aged(&mut self) -> Result<(), Box<Catch>> {
        let case = self.case.clone();
        let can_age = |&seed: &u64| case.can_age(&Stream::new(&case, Lot::plain(seed, SHORT)).plan);
        // A relay has others waiting at every entry, so also at the one that wraps round.
        let seeds = (0..2000).map(|run| (run << 8) + if run % 2 == 0 { 0 } else { run / 2 });
        for (run, (seed, short)) in seeds.filter(can_age).zip(AGED_RUNS).enumerate() {
            let age = LONG_BRINKS[usize::from(run % 4 == 2)] - short;
            let form = if run % 4 == 0 { Form::Tide } else { Form::Free };
            self.try_lot(Lot { age, form, ..Lot::plain(seed, 2 * SHORT) })?;
        }
        Ok(())
    }

    pub(super) fn try_lot(&mut self, lot: Lot) -> Result<(), Box<Catch>> {
        let stream = Stream::new(&self.case, lot);
        let casting = stream.casting.clone();
        let (start, stream) = (stream.plan.clone(), Rc::new(RefCell::new(stream)));
        let direction = Direction {
            misbehaviours: u8::MAX,
            notes_service: false,
            stream: Some(Rc::clone(&stream)),
        };
        let staged = self.case.stage(self.cx, &start, direction);
        let attempt = staged.scenario.wander(lot.outing, casting);
        let plan = stream.borrow().plan.clone();
        self.spent += STAGING_COST + attempt.work + staged.cost + staged.court.brief.rulings.get();
        self.drawn.count(&plan, staged.court.has_given_up.get());
        let confirm = |schedule| self.replayable(&plan).confirm(&schedule);
        // A past that comes to a wait says so whatever the check is about.
        let is_judged =
            |witness: &Witness| witness.verdict() != Verdict::Deadlock || self.case.judges_waits();
        match attempt.found.and_then(confirm).filter(is_judged) {
            Some(witness) => Err(Box::new(Catch { plan, witness, lot: Some(lot) })),
            None => Ok(()),
        }
    }
}
