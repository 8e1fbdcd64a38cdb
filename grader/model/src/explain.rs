//! Turns a failed run into a lesson: the trace, the broken property, and the reason.

mod names;
mod narrator;
mod position;
mod stuck;

pub(crate) use narrator::Narrator;
use narrator::is_shown;

use crate::program::coverage::Extent;
use crate::program::op::Action;
use crate::program::primitive::Primitive;
use crate::program::scenario::Program;
use crate::program::schedule::{SPURIOUS, TIMEOUT};
use crate::program::violation::Violation;
use crate::run::{Ending, Finding, Record};
use crate::world::Fault;
use report::{Failure, Verdict};
use std::sync::atomic::Ordering;

pub(crate) fn violation(violation: &Violation) -> Box<Failure> {
    let mut failure = Failure::new(violation.verdict, violation.message.clone());
    (failure.line, failure.explanation) = (violation.line, violation.explanation.clone());
    failure
}

pub(crate) fn failure(program: &Program, finding: &Finding) -> Box<Failure> {
    let mut records = without_first_laps(finding);
    let repeats_from = (!finding.repeating.is_empty()).then_some(records.len());
    records.extend(finding.repeating.iter().cloned());
    let narrator = Narrator::new(program, &records);
    let mut failure = match &finding.ending {
        Ending::Fault(Fault::Violation(broken)) if broken.verdict == Verdict::Unimplemented => {
            return violation(broken);
        }
        Ending::Fault(Fault::Violation(broken)) => violation(broken),
        Ending::Fault(Fault::Race { reader }) => race(&narrator, *reader),
        Ending::Stuck { verdict, threads, charge } => {
            stuck::failure(&narrator, finding, *verdict, *threads, charge.as_deref())
        }
    };
    failure.explanation.extend(stale_read(&narrator));
    failure.explanation.extend(overtaking_store(&narrator));
    failure.explanation.extend(records.iter().find_map(spurious_event).map(str::to_owned));
    failure.trace = Some(narrator.trace(repeats_from)).filter(|trace| !trace.steps.is_empty());
    failure.replay = Some(finding.schedule.to_string());
    failure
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

/// Adds whether the fault is in the logic or the orderings. `sequential` is how far a search with
/// every access SeqCst got, if it found nothing.
pub(crate) fn logic_or_orderings(
    failure: &mut Failure,
    finding: &Finding,
    sequential: Option<Extent>,
) {
    failure.orderings = sequential.is_some();
    let verdict = match sequential {
        Some(Extent::Exhaustive) => {
            "No schedule of this size fails under sequential consistency, so the fault is in the orderings, not the logic."
        }
        Some(_) => {
            "No schedule tried fails under sequential consistency, so the fault is in the orderings, not the logic."
        }
        None if !uses_atomics(&finding.records)
            || matches!(
                failure.verdict,
                Verdict::Rule | Verdict::Panic | Verdict::Cost | Verdict::BusyWaiting
            ) =>
        {
            return;
        }
        None => {
            "This happens under sequential consistency too, so the fault is in the logic: no ordering will mend it."
        }
    };
    failure.explanation.push(verdict.to_owned());
}

fn race(narrator: &Narrator, reader: Option<usize>) -> Box<Failure> {
    let records = narrator.records;
    let (second, earlier) = records.split_last().expect("a race ends in an access");
    let conflicts = |record: &Record| {
        record.op.location == second.op.location
            && match reader {
                Some(reader) => {
                    record.thread == reader && record.op.primitive() == Some(Primitive::Read)
                }
                None => record.op.primitive() == Some(Primitive::Write),
            }
    };
    let first = earlier.iter().rposition(conflicts).unwrap_or(0);
    let (a, b) = (narrator.thread(records[first].thread), narrator.thread(second.thread));
    let verb = |record: &Record| {
        if record.op.primitive() == Some(Primitive::Write) { "writes" } else { "reads" }
    };
    let data = match second.op.name {
        "" => "the guarded data".to_owned(),
        _ => format!("`{}`", narrator.location(&second.op)),
    };
    let mut failure =
        Failure::new(Verdict::DataRace, format!("data race: {a} and {b} use {data} in no order"));
    failure.line = second.op.line();
    let remedy = if uses_atomics(records) {
        format!(
            "For that, {a} must release afterwards, and {b} must acquire what {a} released. A Relaxed access does neither."
        )
    } else {
        format!(
            "For that, {a} must unlock or signal afterwards, and {b} must lock or wait on the same thing first."
        )
    };
    failure.explain(format!(
        "{a} {} it at step {} and {b} {} it at step {}, but the first does not happen before the second. {remedy}",
        verb(&records[first]),
        narrator.number(first),
        verb(second),
        narrator.number(earlier.len()),
    ))
}

fn stale_read(narrator: &Narrator) -> Option<String> {
    let records = narrator.records;
    let load = records.iter().position(is_stale)?;
    let store = narrator.newest_store(load)?;
    let thread = records[load].thread;
    let has_stored = records[..load]
        .iter()
        .any(|record| record.thread == thread && record.effect.stored.is_some());
    let is_seq_cst = |index: usize| {
        records[index].op.primitive().and_then(Primitive::ordering) == Some(Ordering::SeqCst)
    };
    let reason = match (is_seq_cst(store), is_seq_cst(load)) {
        (true, false) => {
            "the store is SeqCst, but the load must be too, or come after a SeqCst fence"
        }
        (false, true) => {
            "the load is SeqCst, but the store must be too, or come before a SeqCst fence"
        }
        (true, true) => {
            "both are SeqCst, but the store just before the load is not, so the load may go ahead of it"
        }
        _ if has_stored => {
            "Relaxed, Release and Acquire do not keep a thread's store ahead of its later load"
        }
        _ => {
            "a load is only sure to see a store that happens before it, which takes a release and an acquire"
        }
    };
    Some(format!(
        "Step {} may miss step {}: {reason}.",
        narrator.number(load),
        narrator.number(store)
    ))
}

fn overtaking_store(narrator: &Narrator) -> Option<String> {
    let later = narrator.records.iter().position(overtakes)?;
    let (earlier, later) = (narrator.number(narrator.newest_store(later)?), narrator.number(later));
    Some(format!(
        "Step {earlier}'s store may linger and reach memory after step {later}'s. Nothing orders the two: \
         that takes SeqCst on both, SeqCst fences, or a release and an acquire between them."
    ))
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
