//! "Find the schedule" tasks: the learner writes the order of the steps, and the check plays it.
//!
//! A schedule is a text such as `P0 P1 P1 P0`. Each word names the thread that takes the next
//! step, by its name or its number. Every load reads the newest value.

mod words;

use crate::harness::context::{Context, Mode, Outcome};
use crate::harness::panics;
use crate::harness::source::SourceFile;
use model::{Run, Scenario, Schedule};
use report::{Failure, Position, Trace, Verdict, render};

/// The steps that the check's own threads may take between two of the learner's.
const OWN_STEPS: usize = 100;

/// A scenario whose scheduler is the learner.
///
/// A thread with a space in its name, such as that of [`Scenario::finally`], is the check's own.
/// A schedule cannot name it, and it runs whenever it can.
pub struct Puzzle<S> {
    scenario: Scenario<S>,
    /// The file that a trace quotes, if that is not the answer.
    given: Option<&'static str>,
}

/// What a schedule that meets its goal has shown.
struct Shown {
    trace: Trace,
    moral: String,
}

type Played = Result<Shown, Box<Failure>>;

impl<S: Sync + 'static> Puzzle<S> {
    /// A puzzle on `scenario`, whose threads call the answer unless [`Puzzle::given`] says otherwise.
    pub fn new(scenario: Scenario<S>) -> Self {
        Puzzle { scenario: scenario.numbering_turns(), given: None }
    }

    /// Says that the threads run the code `text`, at `path` in the exercise's folder.
    /// Keep it under `tests/`, where an edit earns nothing. The exercise's rules do not apply to it.
    pub fn given(self, path: &'static str, text: &str) -> Self {
        let source = SourceFile::given(path, text);
        Puzzle { scenario: self.scenario.source(source), given: Some(path) }
    }

    /// The schedule must break the property that `verdict` names. It may stop as soon as the
    /// threads are stuck, and what follows a violation is not played.
    pub fn shows<W: AsRef<str>>(
        self,
        cx: &mut Context,
        verdict: Verdict,
        schedule: impl FnOnce() -> W,
    ) -> Outcome {
        let goal = match verdict {
            Verdict::MutualExclusion => "two threads in the critical section".to_owned(),
            Verdict::Progress => "a lack of progress".to_owned(),
            _ => format!("a {verdict}"),
        };
        self.grade(cx, schedule, |run| {
            let (trace, standing) = (run.trace(), standing(run));
            let mut failure = match run.failure().or_else(|| run.stuck()) {
                Some(failure) if failure.verdict == verdict => {
                    let trace = failure.trace.unwrap_or(trace);
                    return Ok(Shown { trace, moral: failure.message });
                }
                Some(other) => miss(&goal).explain(format!("It shows this: {}.", other.message)),
                None => miss(&goal).explain(standing),
            };
            failure.trace = Some(trace);
            Err(failure)
        })
    }

    /// The schedule must run every thread to its end, and make one pass `outcome` to [`model::outcome`].
    pub fn ends_with<W: AsRef<str>>(
        self,
        cx: &mut Context,
        outcome: &str,
        schedule: impl FnOnce() -> W,
    ) -> Outcome {
        let is_met = |run: &mut Run| match run.outcomes() {
            _ if nameable(run).any(|thread| !run.is_finished(thread)) => {
                Err(format!("It is too short.\n{}", standing(run)))
            }
            found if found.iter().any(|found| found == outcome) => Ok(()),
            found => Err(format!("At its end {}.", found.join(" and "))),
        };
        self.reaches(cx, &format!("that {outcome}"), is_met, schedule)
    }

    /// The schedule must show `goal`, such as `that P0 is kept out`. `is_met` looks at the run
    /// after the last step, may run it further, and otherwise says what is missing.
    pub fn reaches<W: AsRef<str>>(
        self,
        cx: &mut Context,
        goal: &str,
        is_met: impl FnOnce(&mut Run) -> Result<(), String>,
        schedule: impl FnOnce() -> W,
    ) -> Outcome {
        self.grade(cx, schedule, |run| {
            let trace = run.trace();
            match is_met(run) {
                Ok(()) => Ok(Shown { trace, moral: format!("it shows {goal}") }),
                Err(lack) => {
                    Err(Failure { trace: Some(trace), ..*miss(goal).explain(lack) }.into())
                }
            }
        })
    }

    fn grade<W: AsRef<str>>(
        self,
        cx: &mut Context,
        schedule: impl FnOnce() -> W,
        judge: impl FnOnce(&mut Run) -> Played,
    ) -> Outcome {
        let Puzzle { scenario, given } = self;
        let scenario = if given.is_some() { scenario } else { cx.prepare(scenario) };
        let index = cx.come_to(scenario.name());
        if let Mode::Step(token) = cx.mode.clone() {
            let earlier = cx.position.take();
            cx.step(&scenario, token.as_deref(), index)?;
            if let Some(position) = &mut cx.position {
                let goal = reached_goal(&scenario, position, judge);
                position.failure = goal.or(position.failure.take());
                position
                    .failure
                    .iter_mut()
                    .for_each(|f| f.line = f.line.filter(|_| given.is_none()));
            }
            cx.position = cx.position.take().or(earlier);
            return Ok(());
        }
        // The schedule is the answer, so a replay plays it as it now stands.
        let exercise = cx.exercise_dir.file_name().unwrap_or_default().to_string_lossy();
        let command = format!("cargo grader step {exercise} {}-{index}", cx.check_number);
        let text = panics::catch(|| Ok(schedule())).map_err(|failure| {
            failure.explain(format!("To try it a step at a time:\n    {command}"))
        })?;
        let (played, moves) = attempt(&scenario, text.as_ref(), judge)?;
        let lines = given.map(|path| format!("Line numbers are those of {exercise}/{path}."));
        match played {
            Ok(Shown { trace, moral }) => {
                let (name, table) = (scenario.name(), render::trace(&trace));
                let title = render::paragraph(&format!("Your schedule for {name}:"));
                let moral = render::paragraph(&sentence(moral));
                let lines = lines.as_deref().map(render::paragraph).unwrap_or_default();
                cx.note(format!("{title}\n{table}\n{moral}{lines}"));
                Ok(())
            }
            Err(mut failure) => {
                failure.trace = failure.trace.filter(|trace| !trace.steps.is_empty());
                failure.explanation.extend(lines.filter(|_| failure.trace.is_some()));
                failure.line = failure.line.filter(|_| given.is_none());
                failure.replay = Some(format!("{index}{moves}"));
                Err(failure)
            }
        }
    }
}

/// Plays the schedule `text`, and has the run judged. Gives the moves that were made too.
fn attempt<S: Sync + 'static>(
    scenario: &Scenario<S>,
    text: &str,
    judge: impl FnOnce(&mut Run) -> Played,
) -> Result<(Played, Schedule), Box<Failure>> {
    scenario.run(|run| {
        let played = play(run, text);
        let moves = run.schedule();
        // A failure of the learner's own code is no schedule's doing.
        let broken = run.failure().filter(|failure| {
            matches!(failure.verdict, Verdict::Unimplemented | Verdict::Panic | Verdict::Rule)
        });
        (broken.map_or(played, Err).and_then(|()| judge(run)), moves)
    })
}

/// A pass that holds the schedule to paste, if the steps so far would earn one.
fn reached_goal<S: Sync + 'static>(
    scenario: &Scenario<S>,
    position: &Position,
    judge: impl FnOnce(&mut Run) -> Played,
) -> Option<Failure> {
    let Trace { threads, steps, .. } = &position.trace;
    let text = Vec::from_iter(steps.iter().map(|step| &*threads[step.thread])).join(" ");
    let Shown { moral, .. } = attempt(scenario, &text, judge).ok()?.0.ok()?;
    let paste = format!("The schedule to paste into your answer:\n    \"{text}\"");
    Some(*Failure::new(Verdict::Pass, moral).explain(paste))
}

fn sentence(mut text: String) -> String {
    text[..1].make_ascii_uppercase();
    text + "."
}

fn miss(goal: &str) -> Box<Failure> {
    Failure::new(Verdict::WrongResult, format!("the schedule does not show {goal}"))
}

fn nameable<'a>(run: &'a Run) -> impl Iterator<Item = usize> + 'a {
    (0..run.names().len()).filter(|&thread| !run.names()[thread].contains(' '))
}

/// What each thread would do next.
fn standing(run: &Run) -> String {
    let account = |thread: usize| match &run.names()[thread] {
        name if run.is_finished(thread) => format!("{name} has finished."),
        name if run.can_step(thread) => format!("{name} can go on: {}.", run.next_step(thread)),
        name => format!("{name} is blocked: {}.", run.next_step(thread)),
    };
    nameable(run).map(account).collect::<Vec<_>>().join("\n")
}

/// Takes the steps that `schedule` names, up to the first that breaks a property.
fn play(run: &mut Run, schedule: &str) -> Outcome {
    let threads: Vec<usize> = nameable(run).collect();
    let names: Vec<String> = threads.iter().map(|&thread| run.names()[thread].clone()).collect();
    let refusal = |cause: String| {
        Failure::new(Verdict::WrongResult, format!("the schedule cannot be played: {cause}"))
    };
    let words = words::split(schedule, &names).map_err(refusal)?;
    run_own_threads(run, &threads);
    for (index, word) in words.into_iter().enumerate() {
        if run.has_failed() {
            break;
        }
        let cause = match words::thread(word, &names).map(|found| (threads[found], &names[found])) {
            Ok((thread, name)) if run.is_finished(thread) => format!("{name} has finished"),
            Ok((thread, name)) if !run.step(thread) => format!("{name} is blocked"),
            Ok(_) => {
                run_own_threads(run, &threads);
                continue;
            }
            Err(cause) => cause,
        };
        let mut failure = refusal(format!("at word {}, {cause}", index + 1));
        failure.trace = Some(run.trace());
        return Err(failure.explain(standing(run)));
    }
    Ok(())
}

fn run_own_threads(run: &mut Run, learners: &[usize]) {
    for _ in 0..OWN_STEPS {
        let mut own = (0..run.names().len()).filter(|thread| !learners.contains(thread));
        if !own.any(|thread| run.step(thread)) {
            return;
        }
    }
}
