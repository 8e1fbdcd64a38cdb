//! A long past for an object, made by one thread at full speed before the model takes over.

use super::binding::Runner;
use super::call::AnyCall;
use super::erased::AnyTerms;
use super::history::{Brief, wrong_result};
use super::moment::Calls;
use super::plan::Plan;
use super::{Property, Value};
use model::{ThreadSet, Verdict, Violation};
use std::any::Any;

/// The counts of laps after which an integer wraps round, with a sign and without.
pub(super) const SHORT_BRINKS: [u32; 2] = [1 << 8, 1 << 7];
pub(super) const LONG_BRINKS: [u32; 2] = [1 << 16, 1 << 15];

/// The calls of a past, each with the result that the terms give it. They may be repeated.
pub(super) struct Past {
    calls: Vec<(AnyCall, Value)>,
    lap: Vec<AnyCall>,
    laps: usize,
}

impl Past {
    /// Takes `terms` through the past of `plan`.
    pub fn new(runner: &Runner, terms: &mut dyn AnyTerms, brief: &Brief, plan: &Plan) -> Self {
        match runner {
            Runner::EachCall(_) if plan.fills > 0 => Self::filling(terms, brief, plan),
            _ => Self::lapping(runner, terms, brief, plan.age),
        }
    }

    fn filling(terms: &mut dyn AnyTerms, brief: &Brief, plan: &Plan) -> Self {
        let (nobody, mut calls) = (Calls::default(), Vec::new());
        let make = |terms: &mut dyn AnyTerms, call: &AnyCall| {
            let scene = brief.scene(&nobody, 0, ThreadSet::default());
            let call = terms.resolve(call, 0)?;
            terms.start(&call, &scene);
            terms.finish(&call, &scene).ok().map(|result| (call, result))
        };
        for call in terms.fill().iter().take(plan.fills.into()) {
            // A refusal may leave changes behind, so a scout finds out how far it goes.
            let mut scout = terms.duplicate();
            let go_on = |_| is_due(&*scout, brief, call).then(|| make(&mut *scout, call))?;
            let count = (0..plan.age).map_while(go_on).count();
            calls.extend((0..count).map_while(|_| make(terms, call)));
            model::heartbeat::beat();
        }
        let lap = Vec::from_iter(calls.first().map(|(call, _)| call.clone()));
        Past { laps: calls.len(), calls, lap }
    }

    fn lapping(runner: &Runner, terms: &mut dyn AnyTerms, brief: &Brief, laps: u32) -> Self {
        let mut past = Past { calls: Vec::new(), lap: terms.lap(), laps: laps as usize };
        let (first, calls) = (terms.digest(), Calls::default());
        for done in (1..=laps).filter(|_| matches!(runner, Runner::EachCall(_))) {
            for call in &past.lap {
                let scene = brief.scene(&calls, 0, ThreadSet::default());
                terms.start(call, &scene);
                let result = terms.finish(call, &scene);
                past.calls.push((call.clone(), result.expect("no call of `Terms::lap` may wait")));
            }
            if done == 1 && terms.digest() == first {
                break;
            }
            model::heartbeat::beat();
        }
        past
    }

    pub fn len(&self) -> usize {
        self.lap.len() * self.laps
    }

    /// Makes the calls on `object`, from within a scenario's constructor.
    pub fn live(&self, runner: &Runner, object: &dyn Any, terms: &dyn AnyTerms) {
        let mut calls = self.calls.iter().cycle();
        let mut live_one_lap = || match runner {
            Runner::WholeVisit(run) => {
                run(object, terms, &self.lap, None);
                None
            }
            Runner::EachCall(perform) => {
                calls.by_ref().take(self.lap.len()).find_map(|(call, expected)| {
                    let result = perform(object, call, 0);
                    (result != *expected).then(|| wrong_result(call, result, vec![*expected]))
                })
            }
        };
        for lap in 1..=self.laps {
            let waits =
                || Violation::new(Verdict::Deadlock, "a call waits, with nobody else there");
            if let Some(violation) =
                model::alone(&mut live_one_lap).unwrap_or_else(|| Some(waits()))
            {
                model::fail_alone(
                    violation.explain(format!("This is in round {lap} of one thread.")),
                );
            }
        }
    }
}

/// Whether the check may hold it against the answer that `call` waits in this state.
fn is_due(terms: &dyn AnyTerms, brief: &Brief, call: &AnyCall) -> bool {
    if brief.judges(Property::Overlap) || !brief.properties.iter().any(Property::is_about_waits) {
        return true;
    }
    let mut calls = Calls::default();
    calls.pending[0] = Some(call.clone());
    // It is part of the ruling on the same call.
    let rulings = brief.rulings.get();
    let objection = terms.overdue(call, &brief.scene(&calls, 0, ThreadSet::default()), true);
    brief.rulings.set(rulings);
    objection.is_none_or(|objection| objection.verdict() == Verdict::Deadlock)
}
