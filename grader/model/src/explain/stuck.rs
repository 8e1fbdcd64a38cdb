//! Says who waits where, for what, and why it never comes.

use super::Narrator;
use crate::program::op::{Action, Op};
use crate::program::primitive::Primitive;
use crate::program::thread_set::ThreadSet;
use crate::program::violation::Violation;
use crate::run::{Finding, Record};
use report::{Failure, Verdict};

pub(super) fn failure(
    narrator: &Narrator,
    finding: &Finding,
    verdict: Verdict,
    stuck: ThreadSet,
    charge: Option<&Violation>,
) -> Box<Failure> {
    let spinners = finding.spinners();
    let is_bystander =
        |thread: usize| matches!(finding.pending[thread].action, Action::Join | Action::Settle);
    let stuck =
        if verdict == Verdict::BusyWaiting { spinners } else { stuck - stuck.filter(is_bystander) };
    let resting: ThreadSet =
        (0..finding.pending.len()).filter(|&thread| finding.pending[thread].is_done()).collect();
    // A thread with no part in a deadlock is not worth a word.
    let has_moved = |thread| {
        finding.records.iter().any(|record| record.thread == thread && super::is_shown(record))
    };
    let resting = if verdict == Verdict::Progress { resting } else { resting.filter(has_moved) };
    let (who, s) = (narrator.list(stuck), if stuck.len() == 1 { "s" } else { "" });
    let message = match verdict {
        Verdict::Progress => format!(
            "{who} wait{s} for ever, though nobody is inside and nobody else wants to enter"
        ),
        Verdict::Livelock => format!(
            "livelock: {} keep retrying, and nobody gets any further",
            narrator.list(spinners)
        ),
        Verdict::Starvation => format!(
            "{who} starve{s} while {} can go round for ever",
            narrator.list(spinners - stuck)
        ),
        Verdict::BusyWaiting => format!("{who} keep{s} running instead of sleeping"),
        _ => format!("deadlock: {who} wait{s} for ever"),
    };
    let mut failure = Failure::new(verdict, message);
    if let Some(charge) = charge.filter(|charge| charge.verdict == verdict) {
        // A later call might yet end the wait, and then "for ever" would not be true.
        if verdict != Verdict::Deadlock || finding.pending.iter().any(|op| op.is_cue()) {
            failure.message.clone_from(&charge.message);
        }
        failure.explanation.clone_from(&charge.explanation);
    }
    failure.line = stuck.iter().find_map(|thread| finding.pending[thread].line());
    if matches!(verdict, Verdict::Livelock | Verdict::Starvation) {
        return failure.explain(
            "This schedule is fair: every thread that can run gets its turn, again and again.",
        );
    }
    for thread in stuck.iter() {
        let op = &finding.pending[thread];
        let lap: Vec<&Record> =
            finding.repeating.iter().filter(|record| record.thread == thread).collect();
        let account =
            if lap.is_empty() { blocked(narrator, thread, op) } else { spinning(narrator, &lap) };
        failure.explanation.push(format!("{} {account}", narrator.thread(thread)));
    }
    failure.explanation.extend(wait_for_cycle(narrator, finding, stuck));
    let is_timed = |thread: usize| {
        matches!(finding.pending[thread].primitive(), Some(Primitive::Awake { timed: true, .. }))
    };
    if stuck.iter().any(is_timed) {
        let text = "Only a time-out would end that sleep. That hides a lost wake-up, and does not mend it.";
        failure.explanation.push(text.to_owned());
    }
    if verdict == Verdict::Progress && charge.is_none_or(|charge| charge.verdict != verdict) {
        failure.explanation.push(format!(
            "It takes another visit by {} to end the wait. But a thread may stay in its remainder section for ever, \
             so it must not keep others out from there.",
            narrator.list(resting)
        ));
    } else if verdict == Verdict::Deadlock && !resting.is_empty() {
        let have = if resting.len() == 1 { "has" } else { "have" };
        failure.explanation.push(format!("{} {have} nothing left to do.", narrator.list(resting)));
    }
    failure
}

fn at_line(op: &Op) -> String {
    op.line().map(|line| format!(" at line {line}")).unwrap_or_default()
}

fn spinning(narrator: &Narrator, lap: &[&Record]) -> String {
    let mut watched = Vec::new();
    for record in
        lap.iter().filter(|record| record.op.primitive().is_some_and(Primitive::is_atomic_access))
    {
        let name = format!("`{}`", narrator.location(&record.op));
        if !watched.contains(&name) {
            watched.push(name);
        }
    }
    let on =
        if watched.is_empty() { String::new() } else { format!(", on {}", watched.join(" and ")) };
    format!("spins{}{on}.", at_line(&lap[0].op))
}

fn blocked(narrator: &Narrator, thread: usize, op: &Op) -> String {
    let (at, name) = (at_line(op), narrator.location(op));
    let held = holder(narrator, op).map(|(holder, index)| {
        let holder = if holder == thread { "it" } else { narrator.thread(holder) };
        format!(", which {holder} took at step {}", narrator.number(index))
    });
    match op.primitive() {
        Some(Primitive::Lock) => format!("waits{at} for `{name}`{}.", held.unwrap_or_default()),
        Some(Primitive::Awake { .. }) if held.is_some() => {
            format!("sleeps{at} on `{name}`{}.", held.unwrap_or_default())
        }
        // A scheduler's call has no object that the answer names.
        Some(Primitive::Awake { .. }) if op.name != "wait" => {
            format!("sleeps{at} in `{}`. {}", op.name, missed_wake_up(narrator, thread, op))
        }
        Some(Primitive::Awake { .. }) => {
            format!("sleeps{at} on `{name}`. {}", missed_wake_up(narrator, thread, op))
        }
        _ => format!("is held up{at}, before: {}.", narrator.next_step(op, false)),
    }
}

fn missed_wake_up(narrator: &Narrator, thread: usize, op: &Op) -> String {
    let records = narrator.records;
    let here = |record: &Record| record.op.location == op.location;
    let slept =
        records.iter().rposition(|record| record.thread == thread && here(record)).unwrap_or(0);
    let is_wake_up = |record: &Record| {
        let wakes = matches!(
            record.op.primitive(),
            Some(
                Primitive::FutexWake { .. } | Primitive::Notify { .. } | Primitive::SemaphoreSignal
            )
        );
        wakes && here(record) && !record.effect.woke.contains(thread)
    };
    let fell_asleep = narrator.number(slept);
    let Some(index) = records.iter().rposition(is_wake_up) else {
        return format!("Nobody wakes it after step {fell_asleep}.");
    };
    let (step, woke) = (narrator.number(index), records[index].effect.woke);
    if woke.is_empty() {
        format!(
            "The wake-up at step {step} came too early: it fell asleep at step {fell_asleep}, and no other follows."
        )
    } else {
        format!("The wake-up at step {step} went to {}, and no other follows.", narrator.list(woke))
    }
}

/// The thread that last took the mutex or a permit, unless it has been given back, and the record of that.
fn holder(narrator: &Narrator, op: &Op) -> Option<(usize, usize)> {
    let here = narrator
        .records
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, record)| record.op.location == op.location);
    for (index, Record { thread, op, effect, .. }) in here {
        match op.primitive()? {
            Primitive::Lock | Primitive::TryLock if effect.reply.ok => {
                return Some((*thread, index));
            }
            Primitive::SemaphoreWait if !effect.reply.ok => return Some((*thread, index)),
            Primitive::SemaphoreSignal => return effect.woke.first().map(|woken| (woken, index)),
            Primitive::Unlock { .. } => return None,
            _ => {}
        }
    }
    None
}

fn wait_for_cycle(narrator: &Narrator, finding: &Finding, stuck: ThreadSet) -> Option<String> {
    let next = |&thread: &usize| {
        holder(narrator, &finding.pending[thread])
            .map(|(holder, _)| holder)
            .filter(|&h| stuck.contains(h))
    };
    let cycle = stuck.iter().find_map(|start| {
        let walk: Vec<usize> =
            std::iter::successors(Some(start), next).take(stuck.len() + 1).collect();
        let len = 1 + walk[1..].iter().position(|&thread| thread == start)?;
        (len > 1).then(|| walk[..=len].to_vec())
    })?;
    let mut drawing = "\nThe wait-for cycle:\n".to_owned();
    for (index, pair) in cycle.windows(2).enumerate() {
        let margin = if index == 0 { "+->" } else { "|  " };
        let (waiter, holder) = (narrator.thread(pair[0]), narrator.thread(pair[1]));
        drawing += &format!(
            "  {margin} {waiter} --waits for--> {} --held by--> {holder}\n",
            narrator.location(&finding.pending[pair[0]])
        );
    }
    Some(drawing + &format!("  +-- back to {}", narrator.thread(cycle[0])))
}
