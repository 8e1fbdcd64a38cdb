//! A schedule that grows and shrinks by one turn at a time.

use crate::grading::Checks;
use anyhow::Result;
use report::{Position, Turn};

/// The keys of the turns that are not a thread's ordinary one: stale reads and the like.
const LETTERS: &str = "abcdefghilmnoprstvwxyzABCDEFGHIJKLMNOPRSTUVWXYZ";

/// What a key asks for.
#[derive(Clone, Copy)]
pub enum Move {
    /// The turn with this key.
    Turn(char),
    /// The next turn of the schedule that was given, or undone.
    Follow,
    Undo,
    Start,
    End,
}

impl Move {
    pub fn of(key: char) -> Option<Self> {
        match key {
            '.' => Some(Move::Follow),
            'u' => Some(Move::Undo),
            '<' => Some(Move::Start),
            '>' => Some(Move::End),
            _ => (key.is_ascii_digit() || LETTERS.contains(key)).then_some(Move::Turn(key)),
        }
    }
}

pub struct Stepper<'a> {
    checks: Checks<'a>,
    /// The positions of one schedule from its start. Those after `at` can be followed.
    path: Vec<Position>,
    at: usize,
}

/// The positions of the schedule `token`, from its start.
fn path_to(checks: &mut Checks, token: Option<&str>) -> Result<Vec<Position>> {
    let mut path = vec![checks.position(token)?];
    while let Some(previous) = path.last().and_then(|position| position.previous.clone()) {
        path.push(checks.position(Some(&previous))?);
    }
    path.reverse();
    Ok(path)
}

impl<'a> Stepper<'a> {
    /// Stands at the start of the schedule `token`, or of the first scenario.
    pub fn new(mut checks: Checks<'a>, token: Option<&str>) -> Result<Self> {
        let path = path_to(&mut checks, token)?;
        Ok(Stepper { checks, path, at: 0 })
    }

    /// Stands at the start of the scenario of `token`, with nothing to follow. A check on real
    /// threads has no scenario, and then this is the first.
    pub fn in_scenario_of(mut checks: Checks<'a>, token: &str) -> Result<Self> {
        let mut path = path_to(&mut checks, Some(token)).or_else(|_| path_to(&mut checks, None))?;
        path.truncate(1);
        Ok(Stepper { checks, path, at: 0 })
    }

    pub fn position(&self) -> &Position {
        &self.path[self.at]
    }

    /// Whether [`Move::Follow`] would take `turn`.
    pub fn is_ahead(&self, turn: &Turn) -> bool {
        self.path.get(self.at + 1).is_some_and(|next| next.token == turn.token)
    }

    /// Every possible turn with its key and thread. A thread's ordinary one has its number.
    pub fn turns(&self) -> Vec<(char, usize, &Turn)> {
        let mut letters = LETTERS.chars();
        let mut keyed = Vec::new();
        for (thread, position) in self.position().threads.iter().enumerate() {
            let mut digit = char::from_digit(thread as u32, 10);
            for turn in &position.turns {
                keyed
                    .extend(digit.take().or_else(|| letters.next()).map(|key| (key, thread, turn)));
            }
        }
        keyed
    }

    /// Makes a move. The inner error says why it is not possible here.
    pub fn make(&mut self, choice: Move) -> Result<Result<(), String>> {
        let last = self.path.len() - 1;
        match choice {
            Move::Start => self.at = 0,
            Move::End => self.at = last,
            Move::Undo if self.at == 0 => return Ok(Err("There is nothing to undo.".into())),
            Move::Undo => self.at -= 1,
            Move::Follow if self.at == last => {
                return Ok(Err("There is no more of the schedule to follow.".into()));
            }
            Move::Follow => self.at += 1,
            Move::Turn(key) => {
                let Some(&(_, _, turn)) = self.turns().iter().find(|turn| turn.0 == key) else {
                    return Ok(Err(format!("`{key}` cannot move now.")));
                };
                if !self.is_ahead(turn) {
                    let token = turn.token.clone();
                    let next = self.checks.position(Some(&token))?;
                    self.path.truncate(self.at + 1);
                    self.path.push(next);
                }
                self.at += 1;
            }
        }
        Ok(Ok(()))
    }
}
