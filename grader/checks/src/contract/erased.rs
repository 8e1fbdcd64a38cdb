//! Terms and calls without their types, so that the harness is compiled once, and optimised.

use super::moment::Scene;
use super::{Draw, Moment, Ruling, Terms, Value};
use model::Violation;
use std::any::Any;
use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

trait Method: Any + Debug {
    fn feed(&self, hasher: &mut dyn Hasher);
}

impl<C: Any + Debug + Hash> Method for C {
    fn feed(&self, mut hasher: &mut dyn Hasher) {
        self.hash(&mut hasher);
    }
}

/// Hashes whatever its closure feeds to the hasher.
struct Fed<'a>(&'a dyn Fn(&mut dyn Hasher));

impl Hash for Fed<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.0)(hasher);
    }
}

#[derive(Clone)]
pub(super) struct AnyCall {
    call: Rc<dyn Method>,
    pub key: u64,
    words: [Option<&'static str>; 2],
}

impl AnyCall {
    pub fn of<T: Terms>(call: T::Call) -> Self {
        Self::new(Rc::new(call), T::words(call))
    }

    fn new(call: Rc<dyn Method>, words: [Option<&'static str>; 2]) -> Self {
        AnyCall { key: model::digest(Fed(&|hasher| (*call).feed(hasher))), call, words }
    }

    pub fn get<C: Copy + 'static>(&self) -> C {
        *(&*self.call as &dyn Any).downcast_ref().expect("a trial has one type of call")
    }

    pub fn on_start(&self) -> String {
        self.words[0].map_or_else(|| format!("calls {self}"), str::to_owned)
    }

    pub fn on_return(&self, result: Value) -> String {
        match (self.words[1], result) {
            (Some(words), _) => words.to_owned(),
            (None, Value::Nothing) => "returns".to_owned(),
            (None, result) => format!("returns {result}"),
        }
    }
}

impl Hash for AnyCall {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.key.hash(hasher);
    }
}

impl fmt::Display for AnyCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = format!("{:?}", self.call);
        let (name, arguments) = text.split_at(text.find('(').unwrap_or(text.len()));
        for (index, letter) in name.char_indices() {
            let gap = if index > 0 && letter.is_uppercase() { "_" } else { "" };
            write!(f, "{gap}{}", letter.to_lowercase())?;
        }
        f.write_str(if arguments.is_empty() { "()" } else { arguments })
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

fn erase<T: Terms>(calls: Vec<T::Call>) -> Vec<AnyCall> {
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
