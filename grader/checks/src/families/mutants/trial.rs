//! One run of the learner's test on one version of the code, in a process of its own.
//!
//! The process ends at the first panic. So no engine has to unwind, and nothing that the test has
//! learnt of one version is there when it meets the next.

use crate::harness::channel::{self, Message};
use crate::harness::context::Context;
use crate::harness::{grader_error, panics, parent};
use report::{Failure, Verdict};
use std::any::Any;
use std::io::Write;
use std::process::Command;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// The calls to one object after which the test is taken to wait for ever.
const MOST_CALLS_IN_A_RUN: u64 = 10_000;

// These are std's, so neither loom nor shuttle sees them or switches threads at them.
static VERSION: OnceLock<Box<dyn Any + Send + Sync>> = OnceLock::new();
static MOST_CALLS: AtomicU64 = AtomicU64::new(u64::MAX);
static CALLS: AtomicU64 = AtomicU64::new(0);
static CALLS_IN_THIS_RUN: AtomicU64 = AtomicU64::new(0);
static OBJECTS: AtomicU64 = AtomicU64::new(0);
static HAS_STRUCK: AtomicBool = AtomicBool::new(false);

/// What the test made of one version.
pub struct Trial {
    /// Why it failed, if it did. It has a line if the test's own code panicked.
    pub failure: Option<Box<Failure>>,
    /// Whether the version ever called [`strike`].
    pub has_struck: bool,
    /// How many objects the test made: as a rule, one in each run.
    pub objects: u64,
    /// The failing schedule, if shuttle printed one.
    pub schedule: Option<String>,
    pub(super) output: String,
}

/// For the constructor of the code under test: counts the object, and says which version it is.
pub fn construct<V: Copy + 'static>() -> V {
    OBJECTS.fetch_add(1, Relaxed);
    CALLS_IN_THIS_RUN.store(0, Relaxed);
    count_call();
    *VERSION.get().and_then(|version| version.downcast_ref()).expect("a trial sets the version")
}

/// For each method of the code under test. Counting calls bounds a test alike on every machine.
pub fn count_call() {
    model::heartbeat::beat();
    if CALLS_IN_THIS_RUN.fetch_add(1, Relaxed) == MOST_CALLS_IN_A_RUN {
        let message = format!("one run has not ended after {MOST_CALLS_IN_A_RUN} calls");
        fail(Failure::new(Verdict::Livelock, message));
    }
    let most = MOST_CALLS.load(Relaxed);
    if CALLS.fetch_add(1, Relaxed) == most {
        let message = format!("the test is too large: its runs make over {most} calls in all");
        fail(Failure::new(Verdict::Cost, message).explain(
            "Use fewer threads, fewer calls in each, or fewer runs. Several small tests are far \
             cheaper than one large one.",
        ));
    }
}

/// For a faulty version: says that its fault has had its chance to do harm.
pub fn strike() {
    HAS_STRUCK.store(true, Relaxed);
}

fn fail(failure: Box<Failure>) -> ! {
    end(Some(failure))
}

fn end(failure: Option<Box<Failure>>) -> ! {
    let _ = std::io::stdout().flush();
    let notes = vec![OBJECTS.load(Relaxed).to_string(), HAS_STRUCK.load(Relaxed).to_string()];
    channel::finish(&Message { failure, notes, ..Message::default() })
}

/// Runs `test` on `version` in this process, and ends it.
pub(super) fn serve(
    cx: &Context,
    version: impl Any + Send + Sync,
    most_calls: u64,
    test: fn(),
) -> ! {
    VERSION.get_or_init(|| Box::new(version));
    MOST_CALLS.store(most_calls, Relaxed);
    panics::end_at_first(cx.answer_path.clone(), fail);
    test();
    end(None)
}

/// Starts this check again as a trial of `version`, with `seed` for shuttle's schedulers.
pub(super) fn start(cx: &Context, version: &str, seed: u64) -> Result<Trial, Box<Failure>> {
    let reply = std::env::current_exe().and_then(|program| {
        let mut command = Command::new(program);
        command.args(std::env::args_os().skip(1)).env(parent::TRIAL, version);
        command.env("SHUTTLE_RANDOM_SEED", seed.to_string()).env("SHUTTLE_SILENCE_WARNINGS", "1");
        cx.unwatched(|| parent::converse(command, &false.into()))
    });
    let parent::Reply { message, output, last_words } = reply
        .map_err(|error| grader_error(format!("cannot run the test in a process: {error}")))?;
    let schedule = last_words
        .rsplit_once("failing schedule:\n\"")
        .and_then(|(_, rest)| Some(rest.split_once('"')?.0.trim().to_owned()));
    Ok(Trial {
        failure: message.failure,
        objects: message.notes.first().and_then(|count| count.parse().ok()).unwrap_or(0),
        has_struck: message.notes.get(1).is_some_and(|flag| flag == "true"),
        schedule,
        output: output.split("Task failed, serializing").next().unwrap_or_default().to_owned(),
    })
}
