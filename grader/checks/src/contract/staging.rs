//! Turns a plan into a scenario.

use super::aging::Past;
use super::binding::{Binding, Runner};
use super::call::AnyCall;
use super::caller::{Line, Started};
use super::case::Case;
use super::erased::AnyTerms;
use super::history::{Brief, History};
use super::judge::{Court, Judge};
use super::plan::Plan;
use super::stream::Stream;
use super::{Draw, Property, Stop};
use crate::harness::context::Context;
use model::calls::{Boundary, cross};
use model::kernel::Killed;
use model::{Erased, Merging, OnStuck, Scenario};
use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

/// The calls at full speed that cost as much as one step of the model.
const CALLS_PER_STEP: usize = 4;

type Object = Box<dyn Any + Sync>;

/// A scenario, and what its runs leave behind.
pub(super) struct Staged {
    pub scenario: Scenario<Erased>,
    pub court: Rc<Court>,
    /// The steps that each run costs before its threads start.
    pub cost: u64,
}

/// How a scenario is to be run.
#[derive(Default)]
pub(super) struct Direction {
    pub misbehaviours: u8,
    /// Whether the court is to note how far the answer serves its callers.
    pub notes_service: bool,
    /// Draws the visits, in place of the plan's.
    pub stream: Option<Rc<RefCell<Stream>>>,
}

/// What the threads of one scenario go by.
struct Script {
    binding: Rc<Binding>,
    terms: Box<dyn AnyTerms>,
    visits: Vec<Vec<Rc<[AnyCall]>>>,
    victims: Vec<usize>,
    stream: Option<Rc<RefCell<Stream>>>,
    names: Vec<String>,
}

impl Case {
    pub fn stage(&self, cx: &Context, plan: &Plan, direction: Direction) -> Staged {
        let manner = self.binding.manner;
        let script = Rc::new(Script::new(self, plan, direction.stream));
        let (names, properties) = (script.names.clone(), self.properties.clone());
        let brief = Brief { manner, properties, names, rulings: 0.into() };
        let mut aged = script.terms.duplicate();
        let past = Past::new(&self.binding.runner, &mut *aged, &brief, plan);
        let cost = (past.len() / CALLS_PER_STEP) as u64;
        brief.rulings.set(brief.rulings.get() / CALLS_PER_STEP as u64);
        let judges = |property| self.properties.contains(&property);
        let judge = Judge::new(brief, History::new(aged), direction.notes_service);
        let court = Rc::clone(&judge.court);

        let mut scenario = script.scenario(plan, past).device(judge);
        if manner.has_fresh_reads {
            scenario = scenario.fresh_reads();
        }
        scenario = scenario.misbehaviours(direction.misbehaviours);
        if !self.judges_waits() {
            scenario = scenario.on_stuck(OnStuck::Ignore);
        }
        if manner.retrying_is_waiting && judges(Property::Order) {
            scenario = scenario.fresh_reads();
        } else if !manner.acts_on_return || judges(Property::Order) {
            scenario = scenario.in_real_time();
        }
        if judges(Property::Fairness) {
            scenario = scenario.judge_starvation();
        } else if manner.is_endless {
            scenario = scenario.endless();
        }
        let is_cast = !self.binding.parts.is_empty();
        scenario = scenario.merging(if is_cast { Merging::Everywhere } else { Merging::Nowhere });
        for setup in &self.binding.setups {
            scenario = setup(scenario, &*script.terms);
        }
        Staged { scenario: cx.prepare(scenario), court, cost }
    }
}

impl Script {
    fn new(case: &Case, plan: &Plan, stream: Option<Rc<RefCell<Stream>>>) -> Self {
        let terms = case.terms(plan);
        let visits_of = |thread| {
            let draw = |choices: &Vec<u64>| {
                let draw = &mut Draw::scripted(plan.threads, choices);
                match &case.binding.parts[..] {
                    [] => terms.visit(thread, draw),
                    parts => draw.pick(parts),
                }
            };
            plan.visits_of(thread).map(draw).map(Rc::from).collect()
        };
        let victim = |choices: &Vec<u64>| Draw::scripted(0, choices).below(plan.threads);
        let mut names = Vec::from_iter((0..plan.threads).map(|thread| terms.name(thread)));
        names.extend(case.binding.manner.stop.map(|stop| match stop {
            Stop::Freeze => "scheduler".to_owned(),
            Stop::Kill => "kernel".to_owned(),
        }));
        names.push("at the end".to_owned());
        Script {
            binding: Rc::clone(&case.binding),
            visits: (0..plan.threads).map(visits_of).collect(),
            victims: plan.visits_of(plan.threads).map(victim).collect(),
            terms,
            stream,
            names,
        }
    }

    fn scenario(self: &Rc<Self>, plan: &Plan, past: Past) -> Scenario<Erased> {
        let script = Rc::clone(self);
        let mut scenario = Scenario::new(self.describe(plan), move || -> Object {
            let object = (script.binding.build)(&*script.terms);
            past.live(&script.binding.runner, &*object, &*script.terms);
            object
        });
        for me in 0..plan.threads {
            let script = Rc::clone(self);
            scenario = scenario.thread(&self.names[me], move |object| script.act(&**object, me));
        }
        if let Some(stop) = self.binding.manner.stop {
            let most = self.binding.manner.most_stops;
            let stops =
                self.stream.as_ref().map_or(self.victims.len(), |s| s.borrow_mut().stops(most));
            let script = Rc::clone(self);
            scenario = scenario.device(Killed::default());
            scenario =
                scenario.thread(&self.names[plan.threads], move |_| script.stop(stop, stops));
        }
        let audit = self.terms.audit();
        if !audit.is_empty() && self.stream.is_none() {
            let script = Rc::clone(self);
            scenario =
                scenario.finally(move |object| script.make(&**object, &audit, None, usize::MAX));
        }
        scenario.erased()
    }

    /// The part of thread `me`.
    fn act(self: &Rc<Self>, object: &dyn Any, me: usize) {
        let is_endless = self.binding.manner.is_endless && !self.visits[me].is_empty();
        if is_endless {
            while self.visit(object, me, 0) {}
            return;
        }
        let count = match &self.stream {
            None => self.visits[me].len(),
            Some(_) if self.binding.manner.visits_once => 1,
            Some(_) => usize::MAX,
        };
        if !(0..count).all(|index| self.visit(object, me, index)) {
            return;
        }
        model::checkpoint(());
        if self.binding.manner.comes_back {
            for round in model::rounds(0) {
                self.visit(object, me, count + round);
            }
        }
    }

    /// Gives `false` if the run is over.
    fn visit(self: &Rc<Self>, object: &dyn Any, me: usize, index: usize) -> bool {
        model::checkpoint((index, 0));
        let script = Rc::clone(self);
        let opened =
            cross(Boundary::Visit, (), move |judge: &mut Judge| script.open(judge, me, index));
        opened.map(|(calls, first)| self.make(object, &calls, first, index)).is_some()
    }

    /// Gives the calls of a visit, and starts the first unless the trial's own script does.
    fn open(&self, judge: &mut Judge, me: usize, index: usize) -> (Rc<[AnyCall]>, Option<Started>) {
        let calls = match (self.visits[me].get(index), &self.stream) {
            (Some(calls), _) => Rc::clone(calls),
            (None, Some(stream)) => stream.borrow_mut().visit(&*self.terms, judge, me).into(),
            (None, None) => {
                self.terms.visit(me, &mut Draw::scripted(self.visits.len(), &[])).into()
            }
        };
        let first = calls.first().filter(|_| matches!(self.binding.runner, Runner::EachCall(_)));
        let first = first.map(|call| judge.resolve_and_start(me, call));
        (calls, first)
    }

    fn make(&self, object: &dyn Any, calls: &[AnyCall], mut first: Option<Started>, index: usize) {
        let me = model::me();
        let perform = match &self.binding.runner {
            Runner::WholeVisit(run) => return run(object, &*self.terms, calls, Some(me)),
            Runner::EachCall(perform) => perform,
        };
        let line = Line::new(me);
        for (place, call) in calls.iter().enumerate() {
            if place > 0 {
                model::checkpoint((index, place));
            }
            let call = match first.take() {
                Some(started) => line.begin(started),
                None => line.start(call.clone(), true),
            };
            if let Some(call) = call {
                line.end(perform(object, &call, me));
            }
        }
    }

    /// The part of the thread that stops others.
    fn stop(self: &Rc<Self>, stop: Stop, count: usize) {
        for index in 0..count {
            model::checkpoint(index);
            let script = Rc::clone(self);
            let strike = move |judge: &mut Judge| {
                let victim = match &script.stream {
                    Some(stream) => stream.borrow_mut().victim(judge),
                    None => script.victims[index],
                };
                judge.stop(victim);
                victim
            };
            let Some(victim) = cross(Boundary::Visit, (), strike) else { return };
            let verb = if stop == Stop::Kill { "kills" } else { "freezes" };
            model::remark(|| format!("{verb} {}", self.names[victim]));
            model::ghost(move |killed: &mut Killed| killed.0.insert(victim));
        }
    }

    /// Such as `capacity 1, 2 threads, 3 visits in all`.
    fn describe(&self, plan: &Plan) -> String {
        let plural = if plan.threads == 1 { "" } else { "s" };
        let mut facts = vec![self.terms.parameters(), format!("{} thread{plural}", plan.threads)];
        if plan.age > 0 && plan.fills > 0 {
            let name =
                |call: &AnyCall| call.to_string().split('(').next().unwrap_or_default().to_owned();
            let calls = Vec::from_iter(self.terms.fill().iter().take(plan.fills.into()).map(name));
            let calls = calls.join(" and then ");
            facts.push(format!("after up to {} calls of {calls} by {}", plan.age, self.names[0]));
        } else if plan.age > 0 {
            let lap = Vec::from_iter(self.terms.lap().iter().map(AnyCall::to_string)).join(", ");
            facts.push(format!("after {} rounds of {lap} by {}", plan.age, self.names[0]));
        }
        match plan.visits.len() - self.victims.len() {
            _ if self.binding.manner.is_endless => facts.push("for ever".to_owned()),
            0 => {}
            1 => facts.push("1 visit".to_owned()),
            visits => facts.push(format!("{visits} visits in all")),
        }
        facts.retain(|fact| !fact.is_empty());
        facts.join(", ")
    }
}
