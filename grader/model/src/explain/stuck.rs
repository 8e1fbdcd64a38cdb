//! Says who waits where, for what, and why it never comes.

use super::Narrator;
use super::rows::is_shown;
use crate::program::op::{Action, Op};
use crate::program::primitive::Primitive;
use crate::program::thread_set::ThreadSet;
use crate::program::violation::Violation;
use crate::run::{Finding, Record};
use report::{Failure, Verdict};

/// Of any further waiters it is only said that they wait.
const WAITERS_TOLD: usize = 3;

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
        finding.records.iter().any(|record| record.thread == thread && record.op.line().is_some())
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
    let cycle = wait_for_cycle(narrator, finding, stuck).unwrap_or_default();
    let others = stuck - cycle.iter().copied().collect();
    let account = |thread: usize| {
        let lap = Vec::from_iter(finding.repeating.iter().filter(|record| record.thread == thread));
        let what = match lap.as_slice() {
            [] => blocked(narrator, finding, thread),
            lap => spinning(narrator, lap, verdict),
        };
        format!("{} {what}", narrator.thread(thread))
    };
    let mut sentences = Vec::from_iter(others.iter().take(WAITERS_TOLD).map(account));
    let untold: ThreadSet = others.iter().skip(WAITERS_TOLD).collect();
    if !untold.is_empty() {
        let s = if untold.len() == 1 { "s" } else { "" };
        sentences.push(format!("{} wait{s} too.", narrator.list(untold)));
    }
    if verdict == Verdict::Deadlock && !resting.is_empty() && cycle.is_empty() {
        let have = if resting.len() == 1 { "has" } else { "have" };
        sentences.push(format!("{} {have} nothing left to do.", narrator.list(resting)));
    }
    failure.explanation.extend((!cycle.is_empty()).then(|| draw_cycle(narrator, finding, &cycle)));
    failure.explanation.extend((!sentences.is_empty()).then(|| sentences.join(" ")));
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
    }
    failure
}

fn at_line(op: &Op) -> String {
    op.line().map(|line| format!(" at line {line}")).unwrap_or_default()
}

fn spinning(narrator: &Narrator, lap: &[&Record], verdict: Verdict) -> String {
    let mut watched: Vec<&Op> = Vec::new();
    for Record { op, .. } in lap.iter().filter(|record| is_shown(record)) {
        let is_new = watched.iter().all(|known| known.location != op.location);
        if is_new && op.primitive().is_some_and(Primitive::is_atomic_access) {
            watched.push(op);
        }
    }
    let first = lap.iter().find(|record| record.op.line().is_some()).unwrap_or(&lap[0]);
    let (at, names) =
        (at_line(&first.op), super::names::list(watched.iter().map(|op| narrator.quoted(op))));
    match watched.as_slice() {
        [] => format!("spins{at}."),
        [only] if verdict != Verdict::BusyWaiting => {
            format!("spins{at} on {names}{}", last_change(narrator, first.thread, only))
        }
        _ => format!("spins{at} on {names}."),
    }
}

/// Ends a sentence about the word that `spinner` watches by `op`.
fn last_change(narrator: &Narrator, spinner: usize, op: &Op) -> String {
    let records = narrator.records;
    let changes = |record: &Record| record.op.location == op.location && record.effect.changed;
    let Some(index) = records.iter().rposition(changes) else {
        return ", which nobody changes.".to_owned();
    };
    let Record { thread, effect, .. } = &records[index];
    let (name, value) =
        (narrator.thread(*thread), op.format.show(effect.stored.unwrap_or_default()));
    let who = if *thread == spinner { "it" } else { name };
    let step = narrator.mark(index, "never changed again");
    // These are the words of the thread that stands for the kernel.
    let death = Some(format!("kills {name}"));
    let fate = records.iter().position(|record| record.remark == death).map(|index| {
        let (step, spinner) = (narrator.mark(index, ""), narrator.thread(spinner));
        format!(" {name} is dead from step {step} on, and {spinner} does not notice.")
    });
    format!(", which {who} set to {value} at step {step}.{}", fate.unwrap_or_default())
}

fn blocked(narrator: &Narrator, finding: &Finding, thread: usize) -> String {
    let op = &finding.pending[thread];
    let (at, name) = (at_line(op), narrator.quoted(op));
    let held = holder(narrator, op).map(|(holder, index)| {
        let step = narrator.mark(index, "and keeps it");
        let next = &finding.pending[holder];
        let who = if holder == thread { "it" } else { narrator.thread(holder) };
        let sleeps_elsewhere = matches!(next.primitive(), Some(Primitive::Awake { .. }))
            && next.location != op.location;
        let release =
            if op.primitive() == Some(Primitive::Lock) { "unlocking" } else { "signalling" };
        let sleep = sleeps_elsewhere
            .then(|| format!(". {who} sleeps{} without {release} it", at_line(next)));
        format!(", which {who} took at step {step}{}", sleep.unwrap_or_default())
    });
    match op.primitive() {
        Some(Primitive::Lock) => format!("waits{at} for {name}{}.", held.unwrap_or_default()),
        Some(Primitive::Awake { .. }) if held.is_some() => {
            format!("sleeps{at} on {name}{}.", held.unwrap_or_default())
        }
        // A scheduler's call has no object that the answer names.
        Some(Primitive::Awake { .. }) if op.name != "wait" => {
            format!("sleeps{at} in `{}`. {}", op.name, missed_wake_up(narrator, thread, op))
        }
        Some(Primitive::Awake { .. }) => {
            format!("sleeps{at} on {name}. {}", missed_wake_up(narrator, thread, op))
        }
        _ => format!("is held up{at}, before `{}`.", narrator.next_step(op, false)),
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
    let fell_asleep = narrator.mark(slept, "never woken");
    let Some(index) = records.iter().rposition(is_wake_up) else {
        let change = (slept + 1..records.len())
            .rfind(|&later| here(&records[later]) && records[later].effect.changed);
        let silent = change.map(|change| {
            let (who, step) = (
                narrator.thread(records[change].thread),
                narrator.mark(change, "and wakes nobody"),
            );
            format!(", though {who} changes {} at step {step}", narrator.quoted(op))
        });
        return format!("Nobody wakes it after step {fell_asleep}{}.", silent.unwrap_or_default());
    };
    let Record { thread: waker, effect, .. } = &records[index];
    if !effect.woke.is_empty() {
        let step = narrator.mark(index, "the last wake-up");
        return format!(
            "The wake-up at step {step} went to {}, and no other follows.",
            narrator.list(effect.woke)
        );
    }
    let rest_of_call = (index + 1..records.len())
        .filter(|&later| records[later].thread == *waker)
        .take_while(|&later| !records[later].op.is_progress());
    let late = rest_of_call
        .into_iter()
        .find(|&later| later > slept && records[later].effect.stored.is_some());
    // A sleeper that looked again after the wake-up may have had good reason to sleep.
    let looks = |record: &Record| record.thread == thread && record.op.line().is_some();
    if late.is_none() && (index..slept).any(|later| looks(&records[later])) {
        let step = narrator.mark(index, "the last wake-up");
        return format!(
            "Nobody wakes it after step {fell_asleep}: the last wake-up was at step {step}."
        );
    }
    let early = format!(
        "The wake-up at step {} came too early: it fell asleep at step {fell_asleep}, and no other follows.",
        narrator.mark(index, "the lost wake-up")
    );
    match late {
        Some(late) => format!(
            "{early} {} sends it{}, before it changes {}{}.",
            narrator.thread(*waker),
            at_line(&records[index].op),
            narrator.quoted(&records[late].op),
            at_line(&records[late].op),
        ),
        None => early,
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

/// Threads that each wait for the next, with the first again at the end.
fn wait_for_cycle(narrator: &Narrator, finding: &Finding, stuck: ThreadSet) -> Option<Vec<usize>> {
    let next = |&thread: &usize| {
        holder(narrator, &finding.pending[thread])
            .map(|(holder, _)| holder)
            .filter(|&h| stuck.contains(h))
    };
    stuck.iter().find_map(|start| {
        let walk: Vec<usize> =
            std::iter::successors(Some(start), next).take(stuck.len() + 1).collect();
        let len = 1 + walk[1..].iter().position(|&thread| thread == start)?;
        (len > 1).then(|| walk[..=len].to_vec())
    })
}

fn draw_cycle(narrator: &Narrator, finding: &Finding, cycle: &[usize]) -> String {
    let mut drawing = "The wait-for cycle:\n".to_owned();
    for (index, pair) in cycle.windows(2).enumerate() {
        let (margin, op) = (if index == 0 { "+->" } else { "|  " }, &finding.pending[pair[0]]);
        let since = holder(narrator, op).map_or(0, |(_, index)| narrator.mark(index, ""));
        drawing += &format!(
            "  {margin} {} waits{} for {}, which {} took at step {since}\n",
            narrator.thread(pair[0]),
            at_line(op),
            narrator.quoted(op),
            narrator.thread(pair[1]),
        );
    }
    drawing + &format!("  +-- back to {}", narrator.thread(cycle[0]))
}
