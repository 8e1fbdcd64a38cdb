//! Runs an answer under [loom]. It is a crate apart, so that only the exercises that use loom compile it.
//!
//! A [`Test`] is a program that both loom and the model can run. loom goes first, and an answer
//! that it explores to the end without complaint has passed. Otherwise the model judges the same
//! program: loom has false alarms, cannot tell a long wait from an endless one, and gives no
//! trace. docs/loom.md has the details.

mod bridge;
mod explore;
mod word;

pub use explore::{Ending, Exploration};

use checks::{Context, Outcome};
use model::{Device, Primitive, Scenario, Violation};
use std::hash::Hash;
use std::rc::Rc;

/// loom holds five threads, and the runner needs two for itself.
pub const MOST_THREADS: usize = 3;

type Body<S, T> = Rc<dyn Fn(&S) -> T>;
type Judge<S, T> = Rc<dyn Fn(&S, &[T]) -> Outcome>;
type Rule = Rc<dyn Fn(Primitive) -> Option<String>>;

/// Threads that share an `S` and each return a `T`.
///
/// They may call the answer, `workbook`, [`checks::GuardedData`], [`say`], [`pause`] and
/// [`milestone`], but not the model's own script. As in a scenario, they keep no state between runs.
pub struct Test<S, T> {
    name: String,
    build: Rc<dyn Fn() -> S>,
    threads: Vec<(String, Body<S, T>)>,
    judge: Judge<S, T>,
    rule: Rule,
    preemptions: Option<usize>,
    budget: usize,
}

impl<S, T> Clone for Test<S, T> {
    fn clone(&self) -> Self {
        Test {
            name: self.name.clone(),
            build: Rc::clone(&self.build),
            threads: self.threads.clone(),
            judge: Rc::clone(&self.judge),
            rule: Rc::clone(&self.rule),
            ..*self
        }
    }
}

/// Put this between a thread's calls to the answer, so that the next is not taken for a retry.
#[track_caller]
pub fn milestone() {
    if model::is_running() { model::milestone() } else { bridge::milestone() }
}

/// Puts `text` in the model's trace.
#[track_caller]
pub fn say(text: impl Into<Rc<str>>) {
    if model::is_running() {
        model::say(text);
    }
}

/// A step of the model's that does nothing, shown as `text`. loom has no use for it.
#[track_caller]
pub fn pause(text: impl Into<Rc<str>>) {
    if model::is_running() {
        model::pause(text);
    }
}

/// What the threads have returned, when the model runs them.
#[derive(Clone, Hash)]
struct Results<T>(Vec<Option<T>>);

impl<T: Clone + Hash + 'static> Device for Results<T> {}

impl<S: Sync + 'static, T: Clone + Hash + 'static> Test<S, T> {
    /// A test with no threads yet. Its `name` gives its size, as in `2 threads × 2 rounds`.
    pub fn new(name: impl Into<String>, build: impl Fn() -> S + 'static) -> Self {
        Test {
            name: name.into(),
            build: Rc::new(build),
            threads: Vec::new(),
            judge: Rc::new(|_, _| Ok(())),
            rule: Rc::new(|_| None),
            preemptions: Some(3),
            budget: 10_000,
        }
    }

    /// Adds a thread.
    pub fn thread(mut self, name: impl Into<String>, body: impl Fn(&S) -> T + 'static) -> Self {
        assert!(self.threads.len() < MOST_THREADS, "a test has at most {MOST_THREADS} threads");
        self.threads.push((name.into(), Rc::new(body)));
        self
    }

    /// Adds `count` threads named `prefix` and a number from 0, which `body` is given.
    pub fn threads(
        self,
        prefix: &str,
        count: usize,
        body: impl Fn(&S, usize) -> T + 'static,
    ) -> Self {
        let body = Rc::new(body);
        (0..count).fold(self, |test, index| {
            let body = Rc::clone(&body);
            test.thread(format!("{prefix}{index}"), move |shared| body(shared, index))
        })
    }

    /// Judges what the threads returned, once all are done. It sees all that they did.
    pub fn finally(self, judge: impl Fn(&S, &[T]) -> Outcome + 'static) -> Self {
        Test { judge: Rc::new(judge), ..self }
    }

    /// Refuses the answer's operations for which `objection` says what to use instead.
    /// The exercise's own rules hold as well.
    pub fn rule(self, objection: impl Fn(Primitive) -> Option<String> + 'static) -> Self {
        let earlier = Rc::clone(&self.rule);
        Test { rule: Rc::new(move |op| earlier(op).or_else(|| objection(op))), ..self }
    }

    /// Sets loom's bound on preemptions. The default is 3.
    pub fn preemptions(self, preemptions: Option<usize>) -> Self {
        Test { preemptions, ..self }
    }

    /// Sets the operations, over all runs, after which loom stops. The default is 10,000.
    pub fn budget(self, operations: usize) -> Self {
        Test { budget: operations, ..self }
    }

    /// Grades the answer, and records what loom did.
    pub fn check(self, cx: &mut Context) -> Outcome {
        if !cx.is_grading() {
            return cx.explore(self.scenario()).map(drop);
        }
        let test = self.rule(cx.rules());
        let answer = checks::SourceFile::new(cx.answer_path(), cx.source());
        let exploration = explore::explore(&test, answer);
        let name = &test.name;
        if exploration.ending == Ending::Complete {
            cx.pass_over_scenario();
            cx.cover(format!("{name}: {exploration}"));
            return Ok(());
        }
        cx.cover(format!("{name}: {exploration}, so the workbook's checker took over"));
        cx.explore(test.scenario()).map(drop)
    }

    /// Runs loom alone, and says how that ended. All the code counts as the answer's.
    pub fn explore(&self) -> Exploration {
        explore::explore(self, Rc::new(bridge::AllAnswer))
    }

    /// The same program, for the model.
    pub fn scenario(&self) -> Scenario<S> {
        let (build, judge, rule) = (self.build.clone(), self.judge.clone(), self.rule.clone());
        let mut scenario = Scenario::new(&self.name, move || build())
            .device(Results::<T>(vec![None; self.threads.len()]))
            .rule(move |primitive| rule(primitive));
        for (index, (name, body)) in self.threads.iter().cloned().enumerate() {
            scenario = scenario.thread(name, move |shared| {
                let result = body(shared);
                // The search tells operations apart by what the thread has seen, not by captures.
                model::checkpoint(&result);
                model::ghost(move |all: &mut Results<T>| all.0[index] = Some(result.clone()));
            });
        }
        scenario.finally(move |shared| {
            let results = model::ghost(|all: &mut Results<T>| all.0.clone());
            if let Err(failure) = judge(shared, &Vec::from_iter(results.into_iter().flatten())) {
                let violation = Violation::new(failure.verdict, failure.message);
                model::fail(failure.explanation.into_iter().fold(violation, Violation::explain));
            }
        })
    }
}
