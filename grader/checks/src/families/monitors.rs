//! Follows whose turn it is to be inside a Hoare monitor.

use crate::contract::prelude::*;
use Call::{Enter, Leave, Signal, SignalAndLeave, Wait};

/// The methods of a monitor. A number is that of a condition.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    /// Comes in by the entrance.
    Enter,
    /// Goes out.
    Leave,
    /// Gives up the monitor until a signal hands it back.
    Wait(usize),
    /// Hands the monitor to a waiter, if there is one, and waits to have it back.
    Signal(usize),
    /// Hands it to a waiter, if there is one, and goes out.
    SignalAndLeave(usize),
}

/// What a check tries.
#[derive(Clone, Copy, Default, PartialEq, Hash)]
pub enum Scope {
    /// Entering and leaving.
    #[default]
    Visits,
    /// Waits, and signals that find no waiter.
    IdleSignals,
    /// Waits and signals, where newcomers may go ahead of suspended signallers.
    Handovers,
    /// Waits and signals.
    Signals,
    /// Waits, and signals on the way out.
    Exits,
    /// All the calls.
    Everything,
}

#[derive(Clone, Copy, Default, PartialEq, Hash)]
enum Turn {
    #[default]
    Newcomers,
    WaitersOn(usize),
    Signallers,
    Inside(usize),
}

/// The terms of a monitor that hands itself from a signaller to a waiter.
#[derive(Clone, Default, Hash)]
pub struct Baton {
    scope: Scope,
    threads: usize,
    /// How many there are. A program uses some of them.
    pub conditions: usize,
    used: Vec<usize>,
    turn: Turn,
    /// Each with its condition.
    waiters: Vec<(usize, usize)>,
    signallers: ThreadSet,
}

impl Baton {
    /// Draws the first state.
    pub fn draw(draw: &mut Draw, scope: Scope) -> Self {
        let count = draw.size(1..=4);
        let conditions = count.max(draw.value(0..=300) as usize);
        let used = draw.indices(count, conditions);
        Baton { scope, threads: draw.threads(), conditions, used, ..Baton::default() }
    }

    fn waiter_on(&self, condition: usize) -> Option<usize> {
        self.waiters.iter().find(|waiter| waiter.1 == condition).map(|waiter| waiter.0)
    }
}

impl Terms for Baton {
    type Call = Call;

    fn visit(&self, _: usize, draw: &mut Draw) -> Vec<Call> {
        let mut calls = vec![Enter];
        for _ in 0..if self.scope == Scope::Visits { 0 } else { draw.size(0..=3) } {
            let condition = draw.pick(&self.used);
            calls.push(draw.pick(
                &[Wait(condition), Signal(condition)]
                    [..2 - usize::from(self.scope == Scope::Exits)],
            ));
        }
        let exits =
            matches!(self.scope, Scope::Exits | Scope::Everything) && draw.pick(&[true, false]);
        calls.push(if exits { SignalAndLeave(draw.pick(&self.used)) } else { Leave });
        calls
    }

    fn resolve(&self, call: Call, _: usize) -> Option<Call> {
        match call {
            // Nobody would be left to signal.
            Wait(_) if self.threads > 1 && self.waiters.len() + 1 == self.threads => None,
            Signal(c) if self.scope == Scope::IdleSignals && self.waiter_on(c).is_some() => None,
            _ => Some(call),
        }
    }

    fn start(&mut self, call: Call, at: &mut Moment<Call>) {
        let unsignalled =
            if self.signallers.is_empty() { Turn::Newcomers } else { Turn::Signallers };
        self.turn = match call {
            Signal(c) | SignalAndLeave(c) if self.waiter_on(c).is_some() => Turn::WaitersOn(c),
            Enter | Signal(_) => return,
            Wait(_) | Leave | SignalAndLeave(_) => unsignalled,
        };
        match call {
            Signal(_) => self.signallers.insert(at.me()),
            Wait(condition) => self.waiters.push((at.me(), condition)),
            _ => {}
        }
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        let me = at.me();
        let wrong =
            |deed: String, why: &str| Err(at.violation(Verdict::WrongResult, deed).explain(why));
        match (call, self.turn) {
            (Leave | SignalAndLeave(_), _) => return Ok(Value::Nothing),
            (Signal(_), Turn::Inside(inside)) if inside == me => {}
            (Enter | Signal(_), Turn::Inside(other)) => {
                let message = format!(
                    "P{} and P{} are both inside the monitor",
                    me.min(other),
                    me.max(other)
                );
                return Err(Violation::new(Verdict::MutualExclusion, message));
            }
            (Signal(_), Turn::WaitersOn(_)) => {
                return wrong(
                    "goes on after a signal, though the waiter has not run".into(),
                    "In Hoare's monitor the waiter runs first, and the signaller is suspended until the \
                 monitor is passed back. Otherwise it could make the condition false again. If the \
                 signal saw no waiter at all, the waiter gave up the monitor before it counted itself.",
                );
            }
            (Signal(_), _) => self.signallers.remove(me),
            (Wait(c), Turn::WaitersOn(signalled)) if c == signalled => {
                self.waiters.retain(|waiter| waiter.0 != me)
            }
            (Wait(c), _) => {
                return wrong(
                    format!("returns from `wait({c})` with no signal of its own"),
                    "A signal lets in one thread that is waiting on its condition at that moment. Unlike \
                 a semaphore's permit, it is lost if there is none.",
                );
            }
            (Enter, Turn::WaitersOn(c)) => {
                return wrong(
                    format!(
                        "enters ahead of P{}, which has been signalled",
                        self.waiter_on(c).unwrap_or(0)
                    ),
                    "A waiter that competes with newcomers is what signal and continue (Mesa) gives. The \
                 newcomer could make the condition false again. Hand the monitor straight to the \
                 waiter, and keep the entrance shut.",
                );
            }
            (Enter, Turn::Signallers) if self.scope != Scope::Handovers => {
                return wrong(
                    format!(
                        "enters ahead of P{}, which is a suspended signaller",
                        self.signallers.first().unwrap_or(0)
                    ),
                    "Open the entrance only when no signaller is waiting to resume.",
                );
            }
            (Enter, _) => {}
        }
        self.turn = Turn::Inside(me);
        at.writes(Data::shared(0));
        Ok(Value::Nothing)
    }

    fn overdue(&self, call: Call, at: &Moment<Call>, may_finish: bool) -> Option<Violation> {
        let (Leave | SignalAndLeave(_), Turn::Inside(other)) = (call, self.turn) else {
            return may_finish.then(|| at.left_waiting());
        };
        Some(at.violation(Verdict::WrongResult, format!("is leaving, but is suspended while P{other} is inside")).explain(
            "That is signal and wait. Under signal and exit the signaller hands the monitor over and \
             returns, since it has no need to get back in.",
        ))
    }

    fn lap(&self) -> Vec<Call> {
        if self.scope == Scope::Everything {
            vec![Enter, Signal(self.used[0]), Leave]
        } else {
            vec![Enter, Leave]
        }
    }

    fn parameters(&self) -> String {
        format!("{} condition{}", self.conditions, if self.conditions == 1 { "" } else { "s" })
    }

    fn words(call: Call) -> [Option<&'static str>; 2] {
        [
            None,
            Some(if matches!(call, Leave | SignalAndLeave(_)) { "has left" } else { "is inside" }),
        ]
    }
}
