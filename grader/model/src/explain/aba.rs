//! Finds a compare-and-swap that succeeds only because its word has changed and changed back.

use super::Narrator;
use crate::program::primitive::Primitive;
use crate::program::value::Format;
use crate::run::Record;

pub(super) fn account(narrator: &Narrator) -> Option<String> {
    (0..narrator.records.len()).find_map(|swap| account_of(narrator, swap))
}

fn account_of(narrator: &Narrator, swap: usize) -> Option<String> {
    let records = narrator.records;
    let Record { thread, op, effect, .. } = &records[swap];
    let Some(Primitive::CompareExchange { expected, .. }) = op.primitive() else { return None };
    // A lock's word goes back and forth by design, and so does one whose value is all that counts.
    if !effect.reply.ok || op.format == Format::Bool || op.line().is_none() {
        return None;
    }
    let own = (0..swap).rev().filter(|&index| records[index].thread == *thread);
    let call = own.take_while(|&index| !records[index].op.is_progress());
    let read = call.clone().find(|&index| records[index].op.location == op.location)?;
    let change_after = |index: usize| {
        (index + 1..swap).find(|&later| {
            let Record { thread: other, op, effect, .. } = &records[later];
            other != thread && op.location == records[index].op.location && effect.changed
        })
    };
    let away = change_after(read).filter(|_| records[read].effect.reply.value == expected)?;
    let back = narrator.newest_store(swap)?;
    let is_outdated = |&index: &usize| {
        matches!(records[index].op.primitive(), Some(Primitive::Load(_) | Primitive::Read))
            && change_after(index).is_some()
    };
    let outdated = call.take_while(|&index| index > read).find(is_outdated)?;
    let (who, value) = (narrator.thread(*thread), op.format.show(expected));
    Some(format!(
        "{who} reads {value} from {} at step {}. It changes at step {} and is back at \
         step {}, so the compare-and-swap at step {} succeeds, though what {who} read at step {} is out of date.",
        narrator.quoted(op),
        narrator.number(read),
        narrator.mark(away, "changes it"),
        narrator.mark(back, format!("{value} again")),
        narrator.mark(swap, "should have failed"),
        narrator.number(outdated),
    ))
}
