//! An interleaving, in the learner's own lines.

use serde::{Deserialize, Serialize};

/// The steps of one run, in the order they happened.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Trace {
    /// The threads' names.
    pub threads: Vec<String>,
    /// The steps. People count them from 1.
    pub steps: Vec<Step>,
    /// The index of the first of the steps that repeat for ever, if any do.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub repeats_from: Option<usize>,
}

/// One thing that one thread did.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step {
    /// An index into [`Trace::threads`].
    pub thread: usize,
    /// The line of the answer, unless the step is the check's own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    /// The operation and its result, such as `flag[other].load(Acquire) -> false`.
    pub text: String,
    /// A remark, such as `stale: step 1 wrote true`. On lines of their own it also holds each
    /// [mark](Step::mark), and the [length of the call](Step::end_call) that the step ends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
}

// Checks build a `Step` by literal, so it can have no further field.
const MARK: &str = "<- ";
const CALL: &str = "steps in this call: ";

impl Step {
    /// How the text of a step starts that is a line of the answer's output.
    pub const PRINTS: &str = "prints: ";

    /// Says why this step matters to the failure. With an empty text it is only starred.
    pub fn mark(&mut self, why: &str) {
        self.add_to_note(format!("{MARK}{why}"));
    }

    /// Says that this step ends a call of so many `steps`, with no other thread's among them.
    pub fn end_call(&mut self, steps: usize) {
        self.add_to_note(format!("{CALL}{steps}"));
    }

    /// What [`Step::mark`] was told.
    pub fn marks(&self) -> impl Iterator<Item = &str> {
        self.note_lines().filter_map(|line| line.strip_prefix(MARK))
    }

    /// What [`Step::end_call`] was told.
    pub fn call_length(&self) -> Option<usize> {
        self.note_lines().find_map(|line| line.strip_prefix(CALL)?.parse().ok())
    }

    /// The rest of the note.
    pub fn remarks(&self) -> impl Iterator<Item = &str> {
        self.note_lines().filter(|line| !line.starts_with(MARK) && !line.starts_with(CALL))
    }

    fn note_lines(&self) -> impl Iterator<Item = &str> {
        self.note.iter().flat_map(|note| note.lines())
    }

    fn add_to_note(&mut self, line: String) {
        self.note = Some(self.note.take().map_or(line.clone(), |note| format!("{note}\n{line}")));
    }
}

/// Where a run stands after some steps, for a person who acts as its scheduler.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    /// What the run is, such as `2 threads × 2 rounds`.
    pub scenario: String,
    /// The replay token of the steps so far.
    pub token: String,
    /// The token of the position one turn earlier, unless this is the start.
    #[serde(default)]
    pub previous: Option<String>,
    /// The steps so far.
    pub trace: Trace,
    /// Each thread's situation, in the order of [`Trace::threads`].
    pub threads: Vec<ThreadPosition>,
    /// Name and newest value of each location touched so far.
    pub memory: Vec<(String, String)>,
    /// What is broken at this point, if anything. At a puzzle's goal its verdict is `pass`.
    pub failure: Option<crate::Failure>,
}

/// One thread's situation at a [`Position`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ThreadPosition {
    /// The line of its next step, if that is the answer's.
    pub line: Option<u32>,
    /// Its next step, or why it has none: `finished`, `asleep on ...`.
    pub next: String,
    /// The ways it can move, the ordinary one first. Empty if it cannot.
    pub turns: Vec<Turn>,
}

/// One way for a thread to take its next step.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Turn {
    /// What sets it apart, such as `reads the stale value false`. Empty for the ordinary one.
    pub label: String,
    /// The replay token of the position it leads to.
    pub token: String,
}
