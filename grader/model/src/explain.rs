//! Turns a failed run into a lesson: the trace, the broken property, and the reason.

mod aba;
mod memory_ordering;
mod names;
mod narrator;
mod overtakes;
mod position;
mod race;
mod rows;
mod stuck;

pub(crate) use memory_ordering::{Blame, Cures, Strengthening};
pub(crate) use narrator::Narrator;

use crate::program::op::Action;
use crate::program::primitive::Primitive;
use crate::program::scenario::Program;
use crate::program::schedule::{SPURIOUS, TIMEOUT};
use crate::program::violation::Violation;
use crate::run::{Ending, Finding, Record};
use crate::world::Fault;
use report::{Failure, Verdict};

pub(crate) fn violation(violation: &Violation) -> Box<Failure> {
    let mut failure = Failure::new(violation.verdict, violation.message.clone());
    (failure.line, failure.explanation) = (violation.line, violation.explanation.clone());
    failure
}

/// There is no `blame` for a run that a person has scheduled.
pub(crate) fn failure(program: &Program, finding: &Finding, blame: Option<&Blame>) -> Box<Failure> {
    let mut records =
        if program.numbers_turns { finding.records.clone() } else { without_first_laps(finding) };
    let repeats_from = (!finding.repeating.is_empty()).then_some(records.len());
    records.extend(finding.repeating.iter().cloned());
    let narrator = Narrator::new(program, &records);
    let mut failure = match &finding.ending {
        Ending::Fault(Fault::Violation(broken)) if broken.verdict == Verdict::Unimplemented => {
            return violation(broken);
        }
        Ending::Fault(Fault::Violation(broken)) => violation(broken),
        Ending::Fault(Fault::Race { reader }) => race::failure(&narrator, *reader),
        Ending::Stuck { verdict, threads, charge } => {
            stuck::failure(&narrator, finding, *verdict, *threads, charge.as_deref())
        }
    };
    let key_steps = match failure.verdict {
        Verdict::MutualExclusion => earlier_entry(&narrator, &failure.message),
        Verdict::BoundedWaiting | Verdict::Starvation if repeats_from.is_none() => {
            overtakes::account(&narrator, finding, &failure.message)
        }
        Verdict::WrongResult if failure.message.contains(" ahead of ") => {
            overtakes::account(&narrator, finding, &failure.message)
        }
        _ => None,
    };
    let aba = aba::account(&narrator);
    if aba.is_some() {
        failure.message += " (the ABA problem)";
    }
    failure.explanation.splice(..0, aba.into_iter().chain(key_steps));
    failure.explanation.extend(records.iter().find_map(spurious_event).map(str::to_owned));
    memory_ordering::explain(&narrator, finding, blame, &mut failure);
    failure.trace =
        Some(narrator.marked_trace(repeats_from)).filter(|trace| !trace.steps.is_empty());
    failure.replay = Some(finding.schedule.to_string());
    failure
}

/// Says since when the other thread that `message` names has been inside.
fn earlier_entry(narrator: &Narrator, message: &str) -> Option<String> {
    let records = narrator.records;
    let last = records.iter().rposition(rows::is_event)?;
    let other = narrator.named_in(message).iter().find(|&other| other != records[last].thread)?;
    let entry = records.iter().rposition(|record| record.thread == other && rows::is_shown(record));
    let entry = entry.filter(|&entry| rows::is_event(&records[entry]))?;
    let (first, second) = (narrator.thread(other), narrator.thread(records[last].thread));
    Some(format!(
        "{first} gets in at step {}, and is still there when {second} gets in at step {}.",
        narrator.mark(entry, "and stays"),
        narrator.mark(last, format!("while {first} is there")),
    ))
}

/// The records, less each spinner's last reads where the repeating steps show them anyway.
fn without_first_laps(finding: &Finding) -> Vec<Record> {
    let mut records = finding.records.clone();
    let is_repeated = |record: &Record| {
        let same = |lap: &Record| {
            (lap.thread, lap.op.key, lap.effect.reply.key())
                == (record.thread, record.op.key, record.effect.reply.key())
        };
        !record.effect.changed && record.effect.choice == 0 && finding.repeating.iter().any(same)
    };
    for thread in (0..finding.pending.len()).filter(|_| finding.writers().is_empty()) {
        while let Some(last) = records
            .iter()
            .rposition(|record| record.thread == thread)
            .filter(|&last| is_repeated(&records[last]))
        {
            records.remove(last);
        }
    }
    records
}

fn is_stale(record: &Record) -> bool {
    matches!(record.op.primitive(), Some(Primitive::Load(_) | Primitive::CompareExchange { .. }))
        && !matches!(record.effect.choice, 0 | SPURIOUS)
}

fn uses_atomics(records: &[Record]) -> bool {
    records.iter().any(|record| record.op.primitive().is_some_and(Primitive::is_atomic_access))
}

fn overtakes(record: &Record) -> bool {
    matches!(record.op.primitive(), Some(Primitive::Store(..))) && record.effect.choice != 0
}

impl Finding {
    pub(crate) fn has_late_store(&self) -> bool {
        self.records.iter().any(overtakes)
    }

    /// Whether stronger orderings might have prevented it.
    pub(crate) fn needs_weak_memory(&self) -> bool {
        self.verdict() == Verdict::DataRace
            || self.records.iter().any(|record| is_stale(record) || overtakes(record))
    }
}

fn spurious_event(record: &Record) -> Option<&'static str> {
    match (record.effect.choice, &record.op.action) {
        (SPURIOUS, Action::Primitive(Primitive::Awake { .. })) => Some(
            "A sleep may end though nobody woke the thread, so look again at what it was waiting for.",
        ),
        (TIMEOUT, _) => Some(
            "A timed wait may run out at any moment, so look again at what it was waiting for.",
        ),
        (SPURIOUS, Action::Primitive(_)) => {
            Some("A weak compare-and-swap may fail even when the value is the expected one.")
        }
        _ => None,
    }
}
