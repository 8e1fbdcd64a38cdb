//! `step`: the learner is the scheduler.

mod stepper;
mod view;

use crate::answer::{Answer, Choice};
use crate::build::Builder;
use crate::grading::Checks;
use crate::learn::screen::{self, Page, Screen};
use crate::ui::{self, Format, StatusLine, Tone};
use crate::workbook::{Exercise, Workbook};
use crate::{Outcome, process};
use anyhow::{Result, bail};
use crossterm::event::KeyCode;
use report::Report;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use stepper::{Move, Stepper};

/// The arguments of `step`.
#[derive(clap::Args)]
pub struct Step {
    /// The exercise
    exercise: String,
    /// A failure's replay token, to walk through that schedule
    token: Option<String>,
    #[command(flatten)]
    choice: Choice,
    /// With json: print the position that the token leads to, and exit
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

/// Where stepping begins.
pub enum Opening {
    /// In the exercise's first scenario.
    First,
    /// At the start of the schedule that this token names, with its turns to follow.
    Along(String),
    /// At the start of that schedule's scenario, if it has one.
    InScenarioOf(String),
}

impl Opening {
    /// In the check that fails.
    pub fn at_failure(report: &Report) -> Self {
        let Some((failed, failure)) = report.first_failure() else { return Opening::First };
        // The rules come first in a report, so a check's place there is its number.
        let number = report.checks.iter().take_while(|check| check.name != failed.name).count();
        Opening::InScenarioOf(failure.replay.clone().unwrap_or(format!("{number}-0")))
    }

    fn open(self, checks: Checks) -> Result<Stepper> {
        match self {
            Opening::First => Stepper::new(checks, None),
            Opening::Along(token) => Stepper::new(checks, Some(&token)),
            Opening::InScenarioOf(token) => Stepper::in_scenario_of(checks, &token),
        }
    }
}

/// The token of the failure that is shown first, or else of any.
pub fn failing_schedule(report: &Report) -> Option<String> {
    let all = report.checks.iter().filter_map(|check| check.failure.as_ref());
    let first = report.first_failure().map(|(_, failure)| failure);
    first.into_iter().chain(all).find_map(|failure| failure.replay.clone())
}

impl Step {
    pub fn run(&self) -> Result<Outcome> {
        let builder = Builder::new(Workbook::find()?);
        let exercise = builder.workbook.exercise(&self.exercise)?;
        let answer = self.choice.read(&builder.workbook, &exercise)?;
        let status = StatusLine::default();
        let mut checks = Checks::require(&builder, &exercise, &answer, &status)?;
        let opening = match &self.token {
            Some(token) => Opening::Along(token.clone()),
            // A script's keys must mean the same whatever fails.
            None if self.format == Format::Json || !screen::is_available() => Opening::First,
            None => Opening::at_failure(&checks.grade(&[])?.report),
        };
        status.clear();
        let (mut checks, token) = (checks.unobserved(), self.token.as_deref());
        if self.format == Format::Json {
            let mut json = serde_json::to_value(checks.position(token)?)?;
            json["version"] = report::FORMAT_VERSION.into();
            ui::print_json(&json)?;
            return Ok(Outcome::Success);
        }
        let mut stepper = opening.open(checks)?;
        if screen::is_available() {
            follow_keys(&mut Screen::open()?, &mut stepper, &exercise)?;
        } else {
            follow_input(&mut stepper)?;
        }
        let position = stepper.position();
        ui::print(&format!(
            "{}\n{}\n{}\nagain:  cargo grader step {} {}{}\n",
            view::head(&exercise, position),
            view::history(position),
            view::choices(&stepper),
            exercise.name,
            position.token,
            self.choice.as_arguments()
        ));
        Ok(Outcome::Success)
    }
}

/// Steps through `answer` on a screen that is open already.
pub fn on_screen(
    screen: &mut Screen,
    builder: &Builder,
    exercise: &Exercise,
    answer: &Answer,
    opening: Opening,
) -> Result<()> {
    screen.draw(&Page { body: "Preparing to step...".to_owned(), ..Page::default() });
    let mut stepper = opening.open(Checks::require(builder, exercise, answer, &())?)?;
    follow_keys(screen, &mut stepper, exercise)
}

fn follow_keys(screen: &mut Screen, stepper: &mut Stepper, exercise: &Exercise) -> Result<()> {
    let mut notice = String::new();
    screen.reveal(0);
    loop {
        let keys = screen::keys(&[
            ("0-9", "move a thread"),
            ("Enter", "follow *"),
            ("u", "undo"),
            ("<", "start"),
            (">", "end"),
            ("q", "leave"),
        ]);
        screen.draw(&Page {
            head: view::head(exercise, stepper.position()),
            body: view::history(stepper.position()),
            foot: format!("{}{}\n{keys}", view::choices(stepper), ui::paint(Tone::Open, &notice)),
        });
        let key = match screen.key()? {
            None => continue,
            Some(KeyCode::Char('q') | KeyCode::Esc) => return Ok(()),
            Some(KeyCode::Enter | KeyCode::Right) => '.',
            Some(KeyCode::Backspace | KeyCode::Left) => 'u',
            Some(KeyCode::Char(key)) if Move::of(key).is_some() => key,
            Some(key) => {
                screen.scroll(key);
                continue;
            }
        };
        if let Some(choice) = Move::of(key) {
            notice = stepper.make(choice)?.err().unwrap_or_default();
            screen.reveal(usize::MAX);
        }
    }
}

/// Takes the keys from standard input, so that a schedule can be scripted.
fn follow_input(stepper: &mut Stepper) -> Result<()> {
    // A thread reads, since a read that blocks would not notice a signal.
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || std::io::stdin().lines().try_for_each(|line| sender.send(line)));
    loop {
        process::stop_if_asked()?;
        let line = match lines.recv_timeout(Duration::from_millis(50)) {
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
            Ok(line) => line?,
        };
        for key in line.chars().filter(|&key| !key.is_whitespace() && !",\u{feff}".contains(key)) {
            match Move::of(key) {
                None if key == 'q' => return Ok(()),
                None => bail!(
                    "`{key}` is no move. Use a thread's number, a choice's letter, or one of u . < > q"
                ),
                Some(choice) => stepper.make(choice)?.map_err(anyhow::Error::msg)?,
            }
        }
    }
}
