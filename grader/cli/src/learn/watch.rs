//! The learner's loop: grade on every save, with single keys for the rest.
//!
//! Saves are found by reading the answer many times a second. For one small file that costs next
//! to nothing, and it works on every file system and with every way of saving.

mod job;
mod view;

use crate::answer::{Answer, Choice};
use crate::build::Builder;
use crate::grading::{self, Graded};
use crate::learn::list::Overview;
use crate::learn::screen::{self, Screen};
use crate::learn::step::Opening;
use crate::learn::{check, help, read, step};
use crate::progress::{self, Progress};
use crate::ui::{self, StatusLine};
use crate::workbook::{Exercise, Workbook};
use crate::{Outcome, pristine};
use anyhow::Result;
use crossterm::event::KeyCode;
use job::Job;
use report::Report;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How often to look for changes made elsewhere: other answers, or another grader's results.
const OVERVIEW_INTERVAL: Duration = Duration::from_secs(2);

/// The arguments of `watch`.
#[derive(clap::Args, Default)]
pub struct Watch {
    /// The exercise to start at [default: where you left off]
    exercise: Option<String>,
}

impl Watch {
    pub fn run(&self) -> Result<Outcome> {
        let builder = Arc::new(Builder::incremental(Workbook::find()?));
        let workbook = &builder.workbook;
        let exercises = workbook.exercises()?;
        let named = self.exercise.as_ref().map(|query| workbook.exercise(query)).transpose()?;
        pristine::keep_stubs(workbook)?;
        let progress = Progress::catch_up(&builder, &exercises)?;
        let index = named
            .and_then(|named| exercises.iter().position(|exercise| exercise.name == named.name))
            .unwrap_or_else(|| progress.current(&exercises));
        if !screen::is_available() {
            return print_status(&builder, &exercises, index);
        }
        let mut session = Session {
            screen: Screen::open()?,
            overview: (Overview::new(&progress, &exercises), Instant::now()),
            view: View::Result,
            seen: None,
            graded: None,
            job: None,
            reading: None,
            is_verbose: false,
            result: None,
            notice: String::new(),
            builder,
            exercises,
            index,
        };
        session.go_to(index)?;
        while session.turn()? {}
        Ok(Outcome::Success)
    }
}

fn print_status(builder: &Builder, exercises: &[Exercise], index: usize) -> Result<Outcome> {
    let (workbook, exercise) = (&builder.workbook, &exercises[index]);
    let answer = Answer::own(workbook, exercise)?;
    let report = grading::grade(builder, exercise, &answer, &[], &StatusLine::default())?.report;
    let progress = Progress::update(workbook, |all| all.note(exercise, &answer, &report))?;
    let head = view::head(exercise, &Overview::new(&progress, exercises));
    ui::print(&format!("{head}\n\n{}", check::text(&report, &answer, &Choice::default(), false)));
    Ok(Outcome::Success)
}

fn first_line(error: &anyhow::Error) -> String {
    error.to_string().lines().next().unwrap_or_default().to_owned()
}

#[derive(Clone, Copy, PartialEq)]
enum View {
    Result,
    /// With this many revealed.
    Hints(usize),
    /// With this exercise selected.
    List(usize),
}

/// What a verdict depends on: the answer or why it cannot be read, and the checks.
type Inputs = (Result<Answer, String>, String);

struct Session {
    // Dropped first, so that the children are gone when the terminal comes back.
    job: Option<Job<(Answer, Graded)>>,
    /// Builds and opens the book, and gives what to say of that.
    reading: Option<Job<String>>,
    screen: Screen,
    builder: Arc<Builder>,
    exercises: Vec<Exercise>,
    index: usize,
    overview: (Overview, Instant),
    view: View,
    is_verbose: bool,
    /// The inputs at the last look, and those that were last sent for grading.
    seen: Option<Inputs>,
    graded: Option<Inputs>,
    result: Option<Result<(Answer, Graded), String>>,
    notice: String,
}

impl Session {
    fn exercise(&self) -> &Exercise {
        &self.exercises[self.index]
    }

    /// One round of the loop. False means quit.
    fn turn(&mut self) -> Result<bool> {
        self.look_for_save();
        self.collect_result()?;
        if let Some(job) = self.reading.take_if(|job| job.is_finished()) {
            self.notice = job.finish().unwrap_or_else(|error| first_line(&error));
        }
        if self.overview.1.elapsed() > OVERVIEW_INTERVAL {
            self.update_progress(|_| {})?;
        }
        self.screen.draw(&view::page(self));
        self.screen.key()?.map_or(Ok(true), |key| self.press(key))
    }

    fn look_for_save(&mut self) {
        let (workbook, exercise) = (&self.builder.workbook, self.exercise());
        let answer = Answer::own(workbook, exercise).map_err(|error| format!("{error:#}"));
        let inputs = Some((answer, progress::checks_text(exercise)));
        // An editor may be half way through a save, so the text must be the same twice running.
        if inputs != self.seen {
            self.seen = inputs;
        } else if inputs != self.graded {
            self.graded = inputs;
            self.job = None;
            if let Err(cause) = self.start_job() {
                self.result = Some(Err(cause));
            }
        }
    }

    fn start_job(&mut self) -> Result<(), String> {
        let Some((answer, _)) = self.graded.clone() else { return Ok(()) };
        let reloaded = self.builder.workbook.exercise(&self.exercise().name);
        self.exercises[self.index] = reloaded.map_err(|error| format!("{error:#}"))?;
        let (builder, exercise, answer) = (self.builder.clone(), self.exercise().clone(), answer?);
        self.job = Some(Job::start(move |observer| {
            let graded = grading::grade(&builder, &exercise, &answer, &[], observer)?;
            Ok((answer, graded))
        }));
        if matches!(self.view, View::Hints(_)) && self.result.is_some() {
            self.show(View::Result);
        }
        Ok(())
    }

    fn collect_result(&mut self) -> Result<()> {
        let Some(job) = self.job.take_if(|job| job.is_finished()) else { return Ok(()) };
        let result = job.finish();
        if let Ok((answer, graded)) = &result {
            let exercise = self.exercise().clone();
            self.update_progress(|progress| progress.note(&exercise, answer, &graded.report))?;
        }
        self.result = Some(result.map_err(|error| format!("{error:#}")));
        self.notice.clear();
        if self.view == View::Result {
            self.screen.reveal(0);
        }
        Ok(())
    }

    fn update_progress(&mut self, change: impl FnOnce(&mut Progress)) -> Result<Progress> {
        let progress = Progress::update(&self.builder.workbook, change)?;
        self.overview = (Overview::new(&progress, &self.exercises), Instant::now());
        Ok(progress)
    }

    fn go_to(&mut self, index: usize) -> Result<()> {
        (self.index, self.job, self.graded, self.result) = (index, None, None, None);
        let name = self.exercise().name.clone();
        self.update_progress(|progress| progress.current = Some(name))?;
        self.show(View::Result);
        Ok(())
    }

    fn show(&mut self, view: View) {
        self.view = view;
        self.screen.reveal(match view {
            View::Result => 0,
            View::Hints(_) => usize::MAX,
            View::List(selected) => selected,
        });
    }

    fn report(&self) -> Option<&Report> {
        Some(&self.result.as_ref()?.as_ref().ok()?.1.report)
    }

    fn press(&mut self, key: KeyCode) -> Result<bool> {
        use KeyCode::{Char, Down, Enter, Esc, Up};
        self.notice.clear();
        let last = self.exercises.len() - 1;
        match (key, self.view) {
            (Char('q'), _) => return Ok(false),
            (Down | Char('j'), View::List(at)) => self.show(View::List((at + 1).min(last))),
            (Up | Char('k'), View::List(at)) => self.show(View::List(at.saturating_sub(1))),
            (KeyCode::PageDown, View::List(at)) => self.show(View::List((at + 10).min(last))),
            (KeyCode::PageUp, View::List(at)) => self.show(View::List(at.saturating_sub(10))),
            (Enter, View::List(at)) => self.go_to(at)?,
            (Esc | Enter, _) | (Char('l'), View::List(_)) => self.show(View::Result),
            (Char('l'), _) => self.show(View::List(self.index)),
            (Char('h'), view) => self.hint(matches!(view, View::Hints(_)))?,
            (Char('n'), _) => {
                match self.update_progress(|_| {})?.next_open(&self.exercises, self.index + 1) {
                    Some(index) if index != self.index => self.go_to(index)?,
                    Some(_) => self.notice = "This is the last one left.".to_owned(),
                    None => self.notice = "Every exercise is done.".to_owned(),
                }
            }
            (Char('c'), _) => self.graded = None,
            (Char('r'), _) => match self.report().and_then(step::failing_schedule) {
                Some(token) => self.step(Opening::Along(token))?,
                None => self.notice = "There is no failing schedule to replay.".to_owned(),
            },
            (Char('s'), _) => {
                self.step(self.report().map_or(Opening::First, Opening::at_failure))?
            }
            (Char('b'), _) if self.reading.is_none() => self.open_book(),
            (Char('v'), View::Result) => self.is_verbose = !self.is_verbose,
            _ => self.screen.scroll(key),
        }
        Ok(true)
    }

    /// Going back to the hints gives none away. Asking again from there does.
    fn hint(&mut self, wants_more: bool) -> Result<()> {
        let (workbook, exercise) = (&self.builder.workbook, self.exercise());
        let mut count = Progress::load(workbook)?.record(exercise).hints;
        if wants_more || count == 0 {
            count = help::reveal_hint(workbook, exercise)?;
        }
        self.show(View::Hints(count));
        Ok(())
    }

    /// Opens the section that explains the failure, or else the chapter.
    fn open_book(&mut self) {
        let failure = self.report().and_then(Report::first_failure);
        let link = failure.and_then(|(_, failure)| failure.read.as_deref());
        let place = link.and_then(read::Place::of_link);
        let place = place.unwrap_or_else(|| read::Place::chapter_of(self.exercise()));
        let workbook = self.builder.workbook.clone();
        self.reading = Some(Job::start(move |observer| place.open(&workbook, observer)));
    }

    fn step(&mut self, opening: Opening) -> Result<()> {
        let (Some(Ok((answer, _))), None) = (&self.result, &self.job) else {
            self.notice = "That needs the result of a check.".to_owned();
            return Ok(());
        };
        let exercise = &self.exercises[self.index];
        if let Err(error) =
            step::on_screen(&mut self.screen, &self.builder, exercise, answer, opening)
        {
            crate::process::stop_if_asked()?;
            self.notice = first_line(&error);
        }
        self.show(View::Result);
        Ok(())
    }
}
