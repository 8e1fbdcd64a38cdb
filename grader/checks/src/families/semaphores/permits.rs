//! The terms of a counting semaphore.

use super::MOST_PERMITS;
use crate::contract::MOST_THREADS;
use crate::contract::prelude::*;
use Call::{Signal, Wait};

/// A semaphore that serves its waiters in order passes none of them over.
const PASSES_THAT_STARVE: u8 = 6;
/// With more permits about, nothing is known of whose a waiter takes.
const MOST_TRACED: usize = 8;

/// A call on a semaphore.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    /// Takes a permit.
    Wait,
    /// Adds a permit.
    Signal,
}

/// Who may take a permit.
#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Discipline {
    /// Anybody.
    Any,
    /// Anybody, and `wait` is called only when there is a permit for it.
    NobodyWaits,
    /// No sleeper goes ahead of an earlier one.
    FirstInFirstOut,
    /// Nobody goes ahead of a sleeper, not even a thread that never slept.
    NoBarging,
    /// Nobody is passed over again and again.
    NoStarvation,
}

impl Discipline {
    pub(super) fn is_about_order(self) -> bool {
        !matches!(self, Discipline::Any | Discipline::NobodyWaits)
    }
}

/// The permits at the start, plus the signals begun, less the waits that have got through.
#[derive(Clone, Hash)]
pub struct Permits {
    discipline: Discipline,
    pub(super) free: u32,
    /// The permits of signals that have returned, less the waits begun.
    spare: i64,
    /// The signals since there was last no permit, and the threads that have taken one since.
    signals: Vec<(usize, Data)>,
    takers: Vec<usize>,
    sleepers: ThreadSet,
    passes: [u8; MOST_THREADS],
}

impl Permits {
    pub(super) fn draw(draw: &mut Draw, discipline: Discipline) -> Self {
        let most = if discipline.is_about_order() { 2 } else { MOST_PERMITS as usize };
        Permits::new(draw.size(0..=most) as u32, discipline)
    }

    pub(super) fn new(free: u32, discipline: Discipline) -> Self {
        let (signals, takers, sleepers, passes) = Default::default();
        Permits { discipline, free, spare: free.into(), signals, takers, sleepers, passes }
    }

    /// Reads what the taker must see. It has had all permits but those that are left or went to
    /// others, so it has had that many fewer than each signaller gave, and the earliest at least.
    fn trace(&mut self, at: &mut Moment<Call>) {
        let me = at.me();
        let elsewhere =
            self.free as usize + self.takers.iter().filter(|&&taker| taker != me).count();
        for signaller in 0..MOST_THREADS {
            let given = self.signals.iter().filter(|signal| signal.0 == signaller);
            if let Some(&(_, data)) = given.rev().nth(elsewhere).filter(|_| signaller != me) {
                at.reads(data);
            }
        }
        if self.free == 0 || self.takers.len() == MOST_TRACED {
            (self.signals, self.takers) = Default::default();
        } else {
            self.takers.push(me);
        }
    }

    fn queue(&mut self, at: &Moment<Call>) -> Result<(), Violation> {
        let (me, passed) = (at.me(), at.ahead() & at.others(|call| call == Wait));
        let has_slept = self.sleepers.contains(me);
        self.sleepers.remove(me);
        self.passes[me] = 0;
        for sleeper in passed.iter() {
            if self.discipline == Discipline::NoStarvation {
                self.passes[sleeper] += 1;
                if self.passes[sleeper] == PASSES_THAT_STARVE {
                    let message = format!(
                        "P{sleeper} starves while {PASSES_THAT_STARVE} later calls get the permit"
                    );
                    return Err(Violation::new(Verdict::Starvation, message));
                }
            } else if has_slept || self.discipline == Discipline::NoBarging {
                let deed =
                    format!("takes a permit ahead of P{sleeper}, which was asleep when P{me} came");
                return Err(at.violation(Verdict::BoundedWaiting, deed));
            }
        }
        Ok(())
    }
}

impl Terms for Permits {
    type Call = Call;

    fn visit(&self, _: usize, draw: &mut Draw) -> Vec<Call> {
        draw.pick(&[&[Wait][..], &[Signal], &[Wait, Signal]]).to_vec()
    }

    fn resolve(&self, call: Call, _: usize) -> Option<Call> {
        let is_left_out = match call {
            Wait => self.discipline == Discipline::NobodyWaits && self.spare <= 0,
            Signal => self.free == MOST_PERMITS,
        };
        (!is_left_out).then_some(call)
    }

    fn start(&mut self, call: Call, at: &mut Moment<Call>) {
        match call {
            Wait => self.spare -= i64::from(self.discipline == Discipline::NobodyWaits),
            Signal => self.free += 1,
        }
        if call == Signal && at.judges(Visibility) && self.signals.len() < MOST_TRACED {
            at.writes(at.note());
            self.signals.push((at.me(), at.note()));
        }
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        if call == Signal {
            at.only_on_return()?;
            self.spare += i64::from(self.discipline == Discipline::NobodyWaits);
            return Ok(Value::Nothing);
        }
        self.free = self.free.checked_sub(1).ok_or_else(|| {
            at.violation(
                Verdict::MutualExclusion,
                "gets through `wait`, though there is no permit for it",
            )
            .explain("More waits have returned than the first permits and the signals add up to.")
        })?;
        if at.judges(Visibility) {
            self.trace(at);
        }
        self.queue(at)?;
        Ok(Value::Nothing)
    }

    fn waits(&mut self, _: Call, at: &Moment<Call>) {
        if self.discipline == Discipline::FirstInFirstOut {
            self.sleepers.insert(at.me());
        }
    }

    fn overdue(&self, call: Call, at: &Moment<Call>, _: bool) -> Option<Violation> {
        match call {
            Wait => (self.free > 0).then(|| at.left_waiting().explain("There is a permit for it.")),
            Signal => Some(at.left_waiting().explain("`signal` must never wait.")),
        }
    }

    fn lap(&self) -> Vec<Call> {
        if self.free == 0 { vec![Signal, Wait] } else { vec![Wait, Signal] }
    }

    fn fill(&self) -> Option<[Call; 2]> {
        Some([Signal, Wait])
    }

    fn parameters(&self) -> String {
        format!("{} permit{}", self.free, if self.free == 1 { "" } else { "s" })
    }
}
