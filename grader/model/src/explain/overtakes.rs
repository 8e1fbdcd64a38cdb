//! Marks where a wait begins, and each thread that goes ahead of the waiter.

use super::names::list;
use super::{Narrator, rows};
use crate::program::device::Boundary;
use crate::program::hash::Map;
use crate::program::op::{Action, Op, TRIES_BEFORE_WAITING};
use crate::program::primitive::Primitive;
use crate::run::{Finding, Record};

/// Of more overtakes than this, only the first and the last are marked.
const MOST_MARKED: usize = 8;

/// `message` is the check's complaint, which names the waiter if it can.
pub(super) fn account(narrator: &Narrator, finding: &Finding, message: &str) -> Option<String> {
    let (records, named) = (narrator.records, narrator.named_in(message));
    let waits = (0..finding.pending.len()).filter_map(|thread| {
        Some((thread, start_of_wait(records, thread, &finding.pending[thread])?))
    });
    let waits = waits.filter(|&(thread, _)| named.len() < 2 || named.contains(thread));
    let (waiter, start) = waits.min_by_key(|&(thread, start)| (!named.contains(thread), start))?;
    let events = (start..records.len())
        .filter(|&index| records[index].thread != waiter && rows::is_event(&records[index]));
    let last =
        events.clone().max_by_key(|&index| (named.contains(records[index].thread), index))?;
    let mut passes =
        Vec::from_iter(events.filter(|&index| deed(records, index) == deed(records, last)));
    // Unless the check counts every entry, only those who came later have jumped the queue.
    let count = passes.len().to_string();
    let is_counted = message.split(' ').any(|word| word == count) && passes.len() > 1;
    passes.retain(|&index| {
        is_counted || index == last || start_of_call(records, index) > Some(start)
    });

    let name = narrator.thread(waiter);
    let mark = |(rank, &index): (usize, &usize)| match is_counted {
        true => narrator.mark(index, format!("overtake {}", rank + 1)).to_string(),
        false => narrator.mark(index, format!("overtakes {name}")).to_string(),
    };
    let ranked = || passes.iter().enumerate();
    let steps = match passes.len() {
        1 => format!("at step {}", list(ranked().map(mark))),
        ..=MOST_MARKED => format!("at steps {}", list(ranked().map(mark))),
        _ => {
            format!("from step {} to step {}", mark(ranked().next()?), mark(ranked().next_back()?))
        }
    };
    let start = narrator.mark(start, format!("{name} waits from here"));
    Some(format!("{name} waits from step {start} on, and is overtaken {steps}."))
}

/// The record after which `thread` counts as waiting in the call that it is still in.
fn start_of_wait(records: &[Record], thread: usize, pending: &Op) -> Option<usize> {
    let own = (0..records.len()).rev().filter(|&index| records[index].thread == thread);
    let is_in_call = |&index: &usize| {
        !records[index].op.is_progress() && records[index].op.boundary() != Some(Boundary::Return)
    };
    let mut call = Vec::from_iter(own.take_while(is_in_call));
    call.reverse();
    let mut tries: Map<u64, usize> = Map::default();
    let next_ops = call.iter().skip(1).map(|&index| &*records[index].op).chain([pending]);
    let waits = call.iter().zip(next_ops).find(|&(&index, next)| {
        let op = &records[index].op;
        *tries.entry(op.retry_key()).or_default() += usize::from(!op.fused);
        let is_retry =
            next.shows_waiting() && tries.get(&next.retry_key()) >= Some(&TRIES_BEFORE_WAITING);
        is_retry || matches!(next.primitive(), Some(Primitive::Awake { .. }))
    });
    waits.map(|(&index, _)| index).filter(|_| !matches!(pending.action, Action::Fail(_)))
}

/// The record that starts the call which the one at `index` ends, if calls have boundaries.
fn start_of_call(records: &[Record], index: usize) -> Option<usize> {
    let starts =
        |record: &Record| record.thread == records[index].thread && record.op.boundary().is_some();
    records[..index].iter().rposition(starts)
}

/// Equal for events that end calls of the same method.
fn deed(records: &[Record], index: usize) -> &str {
    match &records[index].op.action {
        Action::Say(text) => text,
        _ => {
            let words =
                start_of_call(records, index).and_then(|start| records[start].remark.as_deref());
            words.and_then(|words| words.split('(').next()).unwrap_or_default()
        }
    }
}
