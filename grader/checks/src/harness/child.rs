//! The process that runs one check, and with it the answer.

use super::options::Action;
use super::watchdog::Watchdog;
use super::{Job, grader_error, panics};
use crate::context::Mode;
use crate::explore::split_token;
use crate::{Check, Context, Failure, system};
use report::Position;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::Write;
use std::sync::{Mutex, PoisonError};

/// The pipe to the harness. It is apart from what the answer prints, so that cannot forge a result.
static HARNESS: Mutex<Option<File>> = Mutex::new(None);

/// What a child tells the harness, as one line of JSON.
#[derive(Default, Serialize, Deserialize)]
pub struct Message {
    pub failure: Option<Box<Failure>>,
    pub coverage: Vec<String>,
    pub notes: Vec<String>,
    pub position: Option<Position>,
}

impl Message {
    pub fn failed(failure: Box<Failure>) -> Self {
        Message { failure: Some(failure), ..Message::default() }
    }
}

/// Runs the check that `--child` names. Returns only if it cannot start.
pub(super) fn run(job: Job, checks: &[(&str, Check)]) -> Result<bool, String> {
    let Job { options, exercise, exercise_dir, answer_path, source } = job;
    let check = checks.iter().find(|(name, _)| Some(*name) == options.child.as_deref());
    let (name, check) = check.ok_or("`--child` is for the harness's own use.")?;
    let pipe =
        system::stdin_as_file().map_err(|error| format!("no pipe to the harness: {error}"))?;
    *HARNESS.lock().unwrap_or_else(PoisonError::into_inner) = Some(pipe);
    system::become_child();
    system::skip_yields_when(model::is_running);
    // Keeps the answer from the test program and its report, when a class is graded.
    if let Some(folder) = std::env::var_os("GRADER_CHECK_FOLDER")
        && let Err(error) = os::write_only_in(folder.as_ref())
    {
        finish(&Message::failed(grader_error(format!("cannot confine the check: {error}"))));
    }
    panics::record(answer_path.clone());
    let mut cx = Context {
        watchdog: Watchdog::start(answer_path.clone()),
        check_number: 1 + exercise.checks.iter().take_while(|check| check.name != *name).count(),
        source_file: crate::SourceFile::answer(&answer_path, &source, &exercise_dir),
        exercise,
        exercise_dir,
        source,
        answer_path,
        seeds: options.seeds,
        mode: match options.action {
            Action::Replay(token) => Mode::Replay(token),
            Action::Step(token) => Mode::Step(token),
            Action::Grade | Action::List => Mode::Grade,
        },
        own_rule: |_| None,
        position: None,
        scenarios_seen: 0,
        coverage: Vec::new(),
        notes: Vec::new(),
    };
    let mut failure = panics::catch(|| check(&mut cx)).err();
    if let (None, Mode::Replay(token)) = (&failure, &cx.mode)
        && split_token(token).is_none_or(|(scenario, _)| scenario >= cx.scenarios_seen)
    {
        failure = Some(grader_error(format!(
            "`{name}` has no such scenario. Copy a token from the `replay:` line of a failure."
        )));
    }
    let _ = std::io::stdout().flush();
    finish(&Message { failure, coverage: cx.coverage, notes: cx.notes, position: cx.position })
}

/// Sends `message` and ends this process.
pub fn finish(message: &Message) -> ! {
    send(&serde_json::to_string(message).unwrap_or_default());
    system::end_own_family()
}

/// Ends this process and all that it started if the harness has gone, however it went.
pub fn end_if_orphaned() {
    if !send("") {
        system::end_own_family();
    }
}

fn send(line: &str) -> bool {
    let mut pipe = HARNESS.lock().unwrap_or_else(PoisonError::into_inner);
    pipe.as_mut().is_some_and(|pipe| writeln!(pipe, "{line}").is_ok())
}
