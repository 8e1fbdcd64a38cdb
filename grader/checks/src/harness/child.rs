//! The process that runs one check, and with it the answer.

use super::channel::{self, Message, finish};
use super::options::Action;
use super::watchdog::Watchdog;
use super::{Job, grader_error, panics};
use crate::harness::context::{Check, Context, Mode};
use crate::harness::token::split_run;
use os::system;
use std::io::Write;

/// Runs the check that `--child` names. Returns only if it cannot start.
pub(super) fn run(job: Job, checks: &[(&str, Check)]) -> Result<bool, String> {
    let Job { options, exercise, exercise_dir, answer_path, source } = job;
    let check = checks.iter().find(|(name, _)| Some(*name) == options.child.as_deref());
    let (name, check) = check.ok_or("`--child` is for the harness's own use.")?;
    channel::open()?;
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
        source_file: crate::harness::source::SourceFile::answer(
            &answer_path,
            &source,
            &exercise_dir,
        ),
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
        scenario_names: Default::default(),
        passed_over: Vec::new(),
        coverage: Vec::new(),
        notes: Vec::new(),
    };
    let mut failure = panics::catch(|| check(&mut cx)).err();
    let place = match &cx.mode {
        Mode::Replay(run) | Mode::Step(Some(run)) => split_run(run).map(|(place, _)| place),
        Mode::Grade | Mode::Step(None) => None,
    };
    if let (None, Mode::Replay(_)) = (&failure, &cx.mode)
        && place.is_none_or(|place| place >= cx.scenarios_seen)
    {
        failure = Some(grader_error(format!(
            "`{name}` has no such scenario. Copy a token from the `replay:` line of a failure."
        )));
    }
    let _ = std::io::stdout().flush();
    // A token cannot be compared with a scenario that the check never built.
    let is_built = |place| place < cx.scenarios_seen && !cx.passed_over.contains(&place);
    let scenarios = place.is_none_or(is_built).then_some(cx.scenario_names);
    let Context { coverage, notes, position, .. } = cx;
    finish(&Message { failure, coverage, notes, position, scenarios })
}
