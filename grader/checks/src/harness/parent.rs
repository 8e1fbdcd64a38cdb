//! Runs one check in a child process and makes a report of whatever becomes of it.

use super::channel::{self, Message};
use super::token::{Owner, Scenarios, Token};
use super::{Job, grader_error, runaway};
use crate::harness::context::Mode;
use os::system;
use report::Failure;
use report::{CheckReport, Exercise, Position};
use std::io::{self, ErrorKind, PipeReader, Read};
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

/// The variable that makes a check's process a trial of the version that it names.
pub(crate) const TRIAL: &str = "GRADER_TRIAL";
/// How much of the start of the answer's output is kept.
const KEPT: usize = 2048;
/// How much of its end is kept, where the runtime says why it aborted and shuttle gives a schedule.
const LAST_WORDS: usize = 2048;

/// What became of a check.
pub(super) struct Ended {
    pub report: CheckReport,
    pub position: Option<Position>,
    /// Unknown if the check was cut off, or did not build the token's scenario.
    scenarios: Option<Scenarios>,
}

/// Runs the check at `index` of the manifest. Setting `is_dropped` ends it, with no true result.
pub(super) fn run(job: &Job, index: usize, mode: &Mode, is_dropped: &AtomicBool) -> Ended {
    let check = &job.exercise.checks[index];
    let reply = command(job, &check.name, mode).and_then(|child| converse(child, is_dropped));
    let Reply { mut message, output, .. } = reply.unwrap_or_else(|error| {
        let cause = format!("cannot run `{}` in a process of its own: {error}", check.name);
        Reply { message: Message::failed(grader_error(cause)), ..Reply::default() }
    });
    complete(&mut message, &job.exercise, &job.owners()[index]);
    let report = CheckReport::new(&check.name, check.points, message.failure.map_or(Ok(()), Err));
    let report = CheckReport { coverage: message.coverage, notes: message.notes, output, ..report };
    Ended { report, position: message.position, scenarios: message.scenarios }
}

/// Runs the check of `token`. Only then is it known whether the token fits its scenario.
pub(super) fn follow(job: &Job, token: &Token, mode: &Mode) -> Result<Ended, String> {
    let ended = run(job, token.owner.index, mode, &false.into());
    ended.scenarios.iter().try_for_each(|scenarios| token.require_fit(scenarios))?;
    Ok(ended)
}

/// Makes a token of each run, and gives each failure its link to the book.
fn complete(message: &mut Message, exercise: &Exercise, owner: &Owner) {
    let (index, scenarios) = (owner.index, message.scenarios.clone().unwrap_or_default());
    let seal = |run: &mut String| *run = owner.token(run, &scenarios);
    let mend = |failure: &mut Failure| {
        failure.replay.iter_mut().for_each(seal);
        if failure.read.is_none() && failure.verdict.is_failure() {
            failure.read = Some(exercise.link(&exercise.checks[index].name, failure));
        }
    };
    message.failure.as_deref_mut().into_iter().for_each(mend);
    if let Some(position) = &mut message.position {
        seal(&mut position.token);
        position.previous.iter_mut().for_each(seal);
        let turns = position.threads.iter_mut().flat_map(|thread| &mut thread.turns);
        turns.for_each(|turn| seal(&mut turn.token));
        position.failure.iter_mut().for_each(mend);
    }
}

/// What a child has said, and the start and the end of what it printed.
#[derive(Default)]
pub struct Reply {
    pub message: Message,
    pub output: String,
    pub last_words: String,
}

/// Runs the child that `command` starts, in a family of its own, to its end or until it `is_dropped`.
pub fn converse(mut command: Command, is_dropped: &AtomicBool) -> io::Result<Reply> {
    let (messages, message_end) = system::private_channel()?;
    let (output, output_end) = io::pipe()?;
    system::found_family(&mut command);
    command.stdin(message_end).stdout(output_end.try_clone()?).stderr(output_end);
    let mut child = command.spawn()?;
    // It holds our copies of the writing ends.
    drop(command);
    let printed = std::thread::spawn(move || drain(output));
    let message = channel::receive(messages, || !is_dropped.load(Relaxed));
    system::kill_family(&mut child);
    let status = child.wait()?;
    let (start, end) = printed.join().unwrap_or_default();
    let last_words = String::from_utf8_lossy(&end).into_owned();
    let message =
        message.unwrap_or_else(|| Message::failed(runaway::crash(status.into(), &last_words)));
    let output = runaway::without_last_words(&String::from_utf8_lossy(&start));
    Ok(Reply { message, output, last_words })
}

fn command(job: &Job, name: &str, mode: &Mode) -> io::Result<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg(format!("--child={name}"));
    command.arg("--exercise").arg(&job.exercise_dir).arg("--answer").arg(&job.answer_path);
    command.args(job.options.seeds.iter().map(|seed| format!("--seed={seed}")));
    command.args(match mode {
        Mode::Grade => None,
        Mode::Replay(token) => Some(format!("--replay={token}")),
        Mode::Step(Some(token)) => Some(format!("--step={token}")),
        Mode::Step(None) => Some("--step".to_owned()),
    });
    // A verdict must not depend on the learner's shell.
    for (variable, _) in std::env::vars_os() {
        let prefixes =
            ["SHUTTLE_", "LOOM_", "RUST_BACKTRACE", "RUST_LIB_BACKTRACE", "RUST_MIN_STACK"];
        if prefixes.iter().any(|prefix| variable.to_string_lossy().starts_with(prefix)) {
            command.env_remove(variable);
        }
    }
    command.env_remove(TRIAL);
    Ok(command)
}

/// Reads `output` to its end, and returns its first and its last bytes.
fn drain(mut output: PipeReader) -> (Vec<u8>, Vec<u8>) {
    let (mut start, mut end) = (Vec::new(), Vec::new());
    let mut buffer = vec![0; 1 << 16];
    loop {
        let length = match output.read(&mut buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Ok(0) | Err(_) => return (start, end),
            Ok(length) => length,
        };
        start.extend_from_slice(&buffer[..length.min(KEPT - start.len())]);
        end.extend_from_slice(&buffer[length.saturating_sub(LAST_WORDS)..length]);
        end.drain(..end.len().saturating_sub(LAST_WORDS));
        // Let lines pile up: waking for each would double the cost of printing.
        if start.len() == KEPT && length < KEPT {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use report::{ThreadPosition, Turn, Verdict};

    #[test]
    fn every_token_of_a_position_gets_the_checks_number_and_marks() {
        let manifest = "version = 1\ntitle = ''\nchapter = 'lock.md'\nhints = []\n\
                        check = [{ name = 'a', points = 1 }, { name = 'b', points = 1 }]";
        let turns = vec![Turn { label: String::new(), token: "next".into() }];
        let failure =
            Failure { replay: Some("bad".into()), ..*Failure::new(Verdict::Deadlock, "") };
        let position = Position {
            token: "here".into(),
            previous: Some("before".into()),
            threads: vec![ThreadPosition { line: None, next: String::new(), turns }],
            failure: Some(failure),
            ..Position::default()
        };
        let mut message = Message { position: Some(position), ..Message::default() };
        let owner = Owner::new("lock", 1, "b");
        complete(&mut message, &Exercise::parse(manifest).unwrap(), &owner);
        let json = serde_json::to_string(&message).unwrap();
        let tokens = ["here", "before", "next", "bad"].map(|run| owner.token(run, &[].into()));
        for text in tokens.iter().map(String::as_str).chain(["book/src/lock.md"]) {
            assert!(json.contains(&format!("\"{text}\"")), "{text} is missing from {json}");
        }
    }
}
