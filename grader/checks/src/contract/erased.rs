//! Terms without their types, so that the harness is compiled once, and optimised.

use super::call::{AnyCall, Fed};
use super::moment::Scene;
use super::{Draw, Moment, Ruling, Terms};
use model::Violation;
use std::any::Any;
use std::hash::Hasher;
use std::rc::Rc;

impl AnyCall {
    pub fn of<T: Terms>(call: T::Call) -> Self {
        Self::new(Rc::new(call), T::words(call))
    }
}

/// As [`Terms`].
pub(super) trait AnyTerms: Any {
    fn duplicate(&self) -> Box<dyn AnyTerms>;
    fn feed(&self, hasher: &mut dyn Hasher);
    fn visit(&self, thread: usize, draw: &mut Draw) -> Vec<AnyCall>;
    fn finish(&mut self, call: &AnyCall, scene: &Scene) -> Ruling;
    fn start(&mut self, call: &AnyCall, scene: &Scene);
    fn resolve(&self, call: &AnyCall, thread: usize) -> Option<AnyCall>;
    fn overdue(&self, call: &AnyCall, scene: &Scene, may_finish: bool) -> Option<Violation>;
    fn waits(&mut self, call: &AnyCall, scene: &Scene);
    fn may_spin(&self) -> bool;
    fn stop(&mut self, scene: &Scene);
    fn lap(&self) -> Vec<AnyCall>;
    fn fill(&self) -> Vec<AnyCall>;
    fn audit(&self) -> Vec<AnyCall>;
    fn name(&self, thread: usize) -> String;
    fn parameters(&self) -> String;
}

impl dyn AnyTerms {
    pub fn digest(&self) -> u64 {
        model::digest(Fed(&|hasher| self.feed(hasher)))
    }

    pub fn get<T: 'static>(&self) -> &T {
        (self as &dyn Any).downcast_ref().expect("a trial has one type of terms")
    }
}

pub(super) fn erase<T: Terms>(calls: Vec<T::Call>) -> Vec<AnyCall> {
    let mut erased = Vec::new();
    for &call in &calls {
        erased.push(AnyCall::of::<T>(call));
    }
    erased
}

impl<T: Terms> AnyTerms for T {
    fn duplicate(&self) -> Box<dyn AnyTerms> {
        Box::new(self.clone())
    }
    fn feed(&self, mut hasher: &mut dyn Hasher) {
        self.hash(&mut hasher);
    }
    fn visit(&self, thread: usize, draw: &mut Draw) -> Vec<AnyCall> {
        erase::<T>(Terms::visit(self, thread, draw))
    }
    fn finish(&mut self, call: &AnyCall, scene: &Scene) -> Ruling {
        Terms::finish(self, call.get(), &mut Moment::new(scene))
    }
    fn start(&mut self, call: &AnyCall, scene: &Scene) {
        Terms::start(self, call.get(), &mut Moment::new(scene));
    }
    fn resolve(&self, call: &AnyCall, thread: usize) -> Option<AnyCall> {
        Terms::resolve(self, call.get(), thread).map(AnyCall::of::<T>)
    }
    fn overdue(&self, call: &AnyCall, scene: &Scene, may_finish: bool) -> Option<Violation> {
        Terms::overdue(self, call.get(), &Moment::new(scene), may_finish)
    }
    fn waits(&mut self, call: &AnyCall, scene: &Scene) {
        Terms::waits(self, call.get(), &Moment::new(scene));
    }
    fn may_spin(&self) -> bool {
        Terms::may_spin(self)
    }
    fn stop(&mut self, scene: &Scene) {
        Terms::stop(self, &Moment::new(scene));
    }
    fn lap(&self) -> Vec<AnyCall> {
        erase::<T>(Terms::lap(self))
    }
    fn fill(&self) -> Vec<AnyCall> {
        erase::<T>(Terms::fill(self).map(Vec::from).unwrap_or_default())
    }
    fn audit(&self) -> Vec<AnyCall> {
        erase::<T>(Terms::audit(self))
    }
    fn name(&self, thread: usize) -> String {
        Terms::name(self, thread)
    }
    fn parameters(&self) -> String {
        Terms::parameters(self)
    }
}
