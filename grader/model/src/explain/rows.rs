//! Which records get a row in a trace, and under which number.

use crate::program::device::Boundary;
use crate::program::op::Action;
use crate::program::primitive::Primitive;
use crate::program::scenario::Program;
use crate::program::schedule::SPURIOUS;
use crate::run::Record;
use report::Step;
use std::ops::Range;

/// The lines that are shown of what is printed between two operations.
const PRINTED_LINES: usize = 8;
const PRINTED_WIDTH: usize = 160;

pub(super) enum Content {
    Operation,
    Words(String),
}

/// Something to show of a record. It has a row of its own, unless rows are turns.
struct Entry {
    record: usize,
    content: Content,
    /// That of its row, from 1. It is 0 before the first turn.
    number: usize,
    starts_row: bool,
}

pub(super) struct Rows {
    entries: Vec<Entry>,
    /// For each record, the number of the row that it is part of.
    numbers: Vec<usize>,
}

pub(super) fn is_shown(record: &Record) -> bool {
    match &record.op.action {
        Action::Primitive(Primitive::Awake { .. }) => {
            record.effect.choice == SPURIOUS || !record.effect.reply.ok
        }
        _ if record.op.boundary().is_some() => {
            record.remark.as_ref().is_some_and(|text| !text.is_empty())
        }
        _ => !record.op.hidden,
    }
}

/// Whether it is the check's word for what a call has come to, such as `enters`.
pub(super) fn is_event(record: &Record) -> bool {
    let is_said = matches!(record.op.action, Action::Say(_)) && record.op.fused;
    is_shown(record) && (is_said || record.op.boundary() == Some(Boundary::Return))
}

/// Whether the scheduler chose it. A sleeper that has been woken goes on by itself.
fn is_turn(record: &Record) -> bool {
    let is_waking = matches!(record.op.primitive(), Some(Primitive::Awake { .. }));
    !record.op.fused && (!is_waking || is_shown(record))
}

fn printed(text: &str, when: &str) -> Vec<Content> {
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let shown = lines.take(PRINTED_LINES + 1).enumerate().map(|(index, line)| match index {
        PRINTED_LINES => "...".to_owned(),
        _ => line.chars().take(PRINTED_WIDTH).collect(),
    });
    shown.map(|line| Content::Words(format!("{}{line}{when}", Step::PRINTS))).collect()
}

impl Rows {
    pub fn new(program: &Program, records: &[Record]) -> Self {
        let mut rows = Rows { entries: Vec::new(), numbers: Vec::new() };
        let (mut count, mut latest) = (0, vec![None; program.threads()]);
        for (index, record) in records.iter().enumerate() {
            let is_turn = program.numbers_turns
                && is_turn(record)
                && !program.names[record.thread].contains(' ');
            let mut add = |content: Content, is_own: bool| {
                let starts_row = !program.numbers_turns || (is_own && is_turn);
                count += usize::from(starts_row);
                rows.entries.push(Entry { record: index, content, number: count, starts_row });
                count
            };
            let (before, after) = record.printed.as_ref().map_or_else(Default::default, |output| {
                (
                    printed(&output.before_the_run, " (at the start)"),
                    printed(&output.afterwards, ""),
                )
            });
            before.into_iter().for_each(|line| _ = add(line, false));
            if is_shown(record) {
                latest[record.thread] = Some(add(Content::Operation, true));
            } else if is_turn {
                latest[record.thread] = Some(add(Content::Words("goes on".to_owned()), true));
            }
            after.into_iter().for_each(|line| _ = add(line, false));
            rows.numbers.push(latest[record.thread].unwrap_or(count));
        }
        rows
    }

    pub fn number(&self, record: usize) -> usize {
        self.numbers[record]
    }

    /// How many rows come before those of `record`.
    pub fn before(&self, record: usize) -> usize {
        self.entries.iter().rfind(|entry| entry.record < record).map_or(0, |entry| entry.number)
    }

    /// The rows. `tell` gives the step for one entry, by its record.
    pub fn steps(&self, program: &Program, tell: impl Fn(usize, &Content) -> Step) -> Vec<Step> {
        let (mut steps, mut early) = (Vec::new(), Vec::new());
        for entry in &self.entries {
            let step = tell(entry.record, &entry.content);
            match steps.last_mut() {
                _ if entry.starts_row => steps.push(step),
                Some(row) => merge(program, row, step),
                None => early.push(step),
            }
        }
        if let Some(first) = steps.first_mut() {
            early.into_iter().for_each(|step| add_note(program, first, step));
        }
        steps
    }

    /// The indices of the steps of each call that no other thread interrupts.
    pub fn whole_calls(&self, records: &[Record]) -> Vec<Range<usize>> {
        let mut entries = self.entries.iter().peekable();
        // For each thread in a call: the index of its first step, of its last, and their count.
        let mut open = [None; crate::program::thread_set::MAX_THREADS];
        let mut calls = Vec::new();
        for (index, Record { thread, op, .. }) in records.iter().enumerate() {
            while let Some(entry) = entries.next_if(|entry| entry.record == index) {
                let (first, _, count) = open[*thread].unwrap_or((entry.number - 1, 0, 0));
                open[*thread] = Some((first, entry.number - 1, count + 1));
            }
            if (op.is_progress() || op.boundary() == Some(Boundary::Return))
                && let Some((first, last, count)) = open[*thread].take()
                && count > 1
                && last + 1 - first == count
            {
                calls.push(first..last + 1);
            }
        }
        calls
    }
}

/// Adds to `row` what came of its turn.
fn merge(program: &Program, row: &mut Step, step: Step) {
    if step.thread == row.thread && !step.text.starts_with(Step::PRINTS) {
        row.text += &format!(", and {}", step.text);
    } else {
        add_note(program, row, step);
    }
}

fn add_note(program: &Program, row: &mut Step, step: Step) {
    let aside = format!("{} {}", program.names[step.thread], step.text);
    row.note = Some(row.note.take().map_or(aside.clone(), |note| format!("{note}; {aside}")));
}
