//! Grades a test that the learner wrote, by running it on right and faulty versions of some code.
//!
//! All versions are one type, which learns from [`construct`] how to behave. So a test can tell
//! them apart only by what they do, and a failure is a catch only if the fault did [`strike`].

mod trial;

use crate::harness::context::{Context, Outcome};
use crate::harness::parent::TRIAL;
use report::{Failure, Verdict};
pub use trial::{Trial, construct, count_call, strike};

use std::fmt::Debug;

/// Settings of loom and shuttle that end a search by the clock.
const CLOCKS: [&str; 2] = ["max_duration", "max_time"];
/// Macros that fail a test, with or without `debug_` before them.
const ASSERTIONS: [&str; 5] = ["assert", "assert_eq", "assert_ne", "panic", "unreachable"];
/// Faulty code has more schedules, and a test that fits the right code must not run out on it.
const FAULTY_ALLOWANCE: u64 = 4;

/// A faulty version.
pub struct Fault<V> {
    /// Which it is.
    pub version: V,
    /// What it does wrong, such as `loads and then stores`.
    pub what: &'static str,
    /// What kind of test catches it.
    pub needs: &'static str,
}

/// A test of the learner's, and the versions `V` that it is tried on.
pub struct Suite<V: 'static> {
    /// What is tested, such as `counter`.
    pub subject: &'static str,
    /// Calls the learner's test.
    pub test: fn(),
    /// The right versions, each with how it works, such as `uses a mutex`.
    pub right: &'static [(V, &'static str)],
    /// A version that gives wrong results with no help from the schedule, and what it does.
    pub nonsense: (V, &'static str),
    /// The faulty versions.
    pub faults: &'static [Fault<V>],
    /// A fault must be caught with each seed below this, so that luck earns little.
    pub seeds: u64,
    /// The calls that the test may make to one right version, in all its runs.
    pub most_calls: u64,
}

impl<V: Copy + Debug + PartialEq + Send + Sync> Suite<V> {
    /// Runs the test on `version`. Fails if that ends in neither a pass nor a failed test.
    ///
    /// A check may use only one suite, and must do nothing else of note before it calls this.
    pub fn trial(&self, cx: &Context, version: V, seed: u64) -> Result<Trial, Box<Failure>> {
        if let Ok(wanted) = std::env::var(TRIAL) {
            let right = self.right.iter().chain([&self.nonsense]).map(|&(version, _)| version);
            let mut all = right.chain(self.faults.iter().map(|fault| fault.version));
            let version = all.find(|version| format!("{version:?}") == wanted);
            let version = version.expect("the suite lists it");
            let is_right = self.right.iter().any(|&(right, _)| right == version);
            let most_calls = self.most_calls * if is_right { 1 } else { FAULTY_ALLOWANCE };
            trial::serve(cx, version, most_calls, self.test);
        }
        let mut trial = trial::start(cx, &format!("{version:?}"), seed)?;
        match trial.failure.take() {
            Some(failure) if !matches!(failure.verdict, Verdict::Panic | Verdict::Livelock) => {
                print!("{}", trial.output);
                Err(failure)
            }
            failure => Ok(Trial { failure, ..trial }),
        }
    }

    /// The test passes every right version, and asserts something.
    pub fn is_sound(&self, cx: &mut Context) -> Outcome {
        if !cx.is_grading() {
            return Ok(());
        }
        let syntax::Names { fields, macros } = syntax::names(cx.source());
        if let Some((line, clock)) = fields.into_iter().find(|(_, name)| CLOCKS.contains(&&**name))
        {
            let message = format!("line {line} sets `{clock}`, which makes every run different");
            let instead = "Bound the search by a number of runs or of preemptions instead.";
            return Err(Failure::new(Verdict::Rule, message).at_line(line).explain(instead));
        }
        let subject = self.subject;
        for &(version, how) in self.right {
            let trial = self.trial(cx, version, 0)?;
            if let Some(failure) = trial.failure {
                print!("{}", trial.output);
                let message = format!("the test fails a right {subject}, one that {how}");
                let mut false_alarm = Failure::new(Verdict::WrongResult, message);
                false_alarm.line = failure.line;
                return Err(false_alarm.explain(account(&failure)).explain(
                    "Assert only what the trait promises on every schedule. A test that fails \
                     right code earns nothing for failing faulty code.",
                ));
            }
            cx.cover(format!("passes one that {how}: {} made", trial.objects));
        }
        let (nonsense, what) = self.nonsense;
        // The engine may object before an assertion is reached, as when the test then hangs.
        let has_assertions =
            macros.iter().any(|(_, name)| ASSERTIONS.contains(&name.trim_start_matches("debug_")));
        let trial = self.trial(cx, nonsense, 0)?;
        if trial.failure.is_some_and(|failure| failure.line.is_some() || has_assertions) {
            return Ok(());
        }
        let message = format!("the test asserts nothing about a {subject} that {what}");
        Err(Failure::new(Verdict::WrongResult, message).explain(
            "The engine supplies the schedules, but only you know what the results should be. \
             Make the object with `new`, call it from several threads, and assert what it promises.",
        ))
    }

    /// The test fails the faulty `version`, with every seed.
    pub fn catches(&self, cx: &mut Context, version: V) -> Outcome {
        self.catch(cx, version).map(drop)
    }

    /// Like [`Suite::catches`], and gives the first trial unless a schedule is being replayed.
    pub fn catch(&self, cx: &mut Context, version: V) -> Result<Option<Trial>, Box<Failure>> {
        let fault = self.faults.iter().find(|fault| fault.version == version);
        let Fault { what, needs, .. } = fault.expect("the suite lists it");
        let mut first = None;
        for seed in (0..self.seeds).filter(|_| cx.is_grading()) {
            let trial = self.trial(cx, version, seed).map_err(|failure| {
                failure.explain(format!("This was on a {} that {what}. {needs}", self.subject))
            })?;
            let evidence = match (&trial.failure, trial.has_struck) {
                (Some(_), true) => {
                    first.get_or_insert(trial);
                    continue;
                }
                (Some(failure), false) => format!(
                    "The test failed before the fault had done anything, which is no catch. {}",
                    account(failure)
                ),
                _ if first.is_some() => "The test catches it with one seed and not with another. \
                                         Give it more runs, or make the bad schedule likelier."
                    .to_owned(),
                (None, true) => {
                    "The test made the calls that the fault needs, and passed.".to_owned()
                }
                (None, false) => "No run of the test reached the fault.".to_owned(),
            };
            let message = format!("the test misses a {} that {what}", self.subject);
            return Err(Failure::new(Verdict::WrongResult, message)
                .explain(evidence)
                .explain(*needs));
        }
        if let Some(failure) = first.as_ref().and_then(|trial| trial.failure.as_ref()) {
            let by = failure.line.map_or("the engine".to_owned(), |line| format!("line {line}"));
            cx.cover(format!("{by} catches one that {what}"));
        }
        Ok(first)
    }
}

/// Why a test failed, as a sentence.
pub fn account(failure: &Failure) -> String {
    let cause = failure.message.trim_start_matches("the answer led to a panic: ");
    match failure.line {
        Some(_) => format!("Its {cause}"),
        None => format!("It was stopped: {cause}"),
    }
}
