//! One way in which the calls so far may have taken effect.

use super::{Brief, History};
use crate::contract::Value;
use crate::contract::call::AnyCall;
use crate::contract::draw::successor;
use crate::contract::erased::AnyTerms;
use crate::contract::moment::{Scene, Touch};
use model::{ThreadSet, Violation};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// What a call that has taken effect is going to return.
#[derive(Clone, PartialEq, Hash)]
pub(super) struct Effect {
    pub result: Value,
    pub touches: Vec<Touch>,
}

/// When a call is to take effect.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum When {
    /// Ahead of its return.
    Early,
    /// If it were to return now.
    Now,
    /// As it returns this.
    Returning(Value),
}

#[derive(Clone)]
pub(super) struct Account {
    pub terms: Rc<dyn AnyTerms>,
    digest: u64,
    /// By thread, in order.
    effects: Vec<(usize, Effect)>,
    /// A call has gone ahead of these sleepers. That stands against it unless one of them wakes.
    pub doubts: Vec<(ThreadSet, Violation)>,
}

impl PartialEq for Account {
    fn eq(&self, other: &Self) -> bool {
        (self.digest, &self.effects, &self.doubts) == (other.digest, &other.effects, &other.doubts)
    }
}

impl Hash for Account {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.digest, &self.effects, &self.doubts).hash(hasher);
    }
}

fn call_of(history: &History, thread: usize) -> &AnyCall {
    history.calls.pending[thread].as_ref().expect("the thread is in a call")
}

impl Account {
    pub fn new(terms: Box<dyn AnyTerms>) -> Self {
        Account {
            digest: terms.digest(),
            terms: terms.into(),
            effects: Vec::new(),
            doubts: Vec::new(),
        }
    }

    fn with(&self, terms: Box<dyn AnyTerms>) -> Self {
        Account {
            effects: self.effects.clone(),
            doubts: self.doubts.clone(),
            ..Account::new(terms)
        }
    }

    pub fn effect_of(&self, thread: usize) -> Option<&Effect> {
        self.effects.iter().find(|(other, _)| *other == thread).map(|(_, effect)| effect)
    }

    pub fn without_effect_of(mut self, thread: usize) -> (Self, Effect) {
        let index = self.effects.partition_point(|(other, _)| *other < thread);
        let (_, effect) = self.effects.remove(index);
        (self, effect)
    }

    pub fn unfinished(&self, history: &History) -> ThreadSet {
        history.calling.filter(|thread| self.effect_of(thread).is_none())
    }

    fn scene<'a>(&self, brief: &'a Brief, history: &'a History, thread: usize) -> Scene<'a> {
        brief.scene(&history.calls, thread, self.unfinished(history))
    }

    pub fn start(&self, brief: &Brief, history: &History, thread: usize) -> (Self, Vec<Touch>) {
        let (mut terms, scene) = (self.terms.duplicate(), self.scene(brief, history, thread));
        terms.start(call_of(history, thread), &scene);
        (self.with(terms), scene.asides.take().touches)
    }

    pub fn wait(&self, brief: &Brief, history: &History, waiters: ThreadSet) -> Self {
        let mut terms = self.terms.duplicate();
        for thread in waiters.iter() {
            terms.waits(call_of(history, thread), &self.scene(brief, history, thread));
        }
        self.with(terms)
    }

    pub fn stop(&self, brief: &Brief, history: &History, thread: usize) -> Self {
        let mut terms = self.terms.duplicate();
        terms.stop(&self.scene(brief, history, thread));
        self.with(terms)
    }

    /// Each way in which the call of `thread` may take effect now, or is refused.
    pub fn finish(
        &self,
        brief: &Brief,
        history: &History,
        thread: usize,
        when: When,
    ) -> Vec<Result<Self, Violation>> {
        let call = call_of(history, thread);
        let dozing = history.dozing_ahead[thread] & self.unfinished(history);
        let rule = |script: &[u64], also_ahead| {
            let (mut terms, mut scene) =
                (self.terms.duplicate(), self.scene(brief, history, thread));
            (scene.is_returning, scene.ahead) = (when != When::Early, scene.ahead | also_ahead);
            if let When::Returning(result) = when {
                scene.result = Some(result);
            }
            scene.asides.get_mut().script = script.to_vec();
            (terms.finish(call, &scene), terms, scene.asides.take())
        };
        let (mut rulings, mut script) = (Vec::new(), Some(Vec::new()));
        while let Some(choices) = script {
            let (ruling, terms, asides) = rule(&choices, ThreadSet::default());
            rulings.push(ruling.map(|result| {
                let mut next = self.with(terms);
                let index = next.effects.partition_point(|(other, _)| *other < thread);
                next.effects.insert(index, (thread, Effect { result, touches: asides.touches }));
                if !dozing.is_empty() {
                    next.doubts.extend(rule(&choices, dozing).0.err().map(|doubt| (dozing, doubt)));
                }
                next
            }));
            script = successor(asides.choices, &asides.options);
        }
        rulings
    }

    /// What is wrong if the call of `thread` is still waiting when all are at rest.
    pub fn overdue(&self, brief: &Brief, history: &History, thread: usize) -> Option<Violation> {
        let scene = self.scene(brief, history, thread);
        if self.effect_of(thread).is_some() {
            return Some(scene.left_waiting());
        }
        let may_finish = self.finish(brief, history, thread, When::Now).iter().any(Result::is_ok);
        self.terms.overdue(call_of(history, thread), &scene, may_finish)
    }
}
