//! Says whether memory ordering is the fault, and if so on which lines.

use super::names::list;
use super::{Narrator, is_stale, overtakes, uses_atomics};
use crate::program::coverage::Extent;
use crate::program::primitive::{Primitive, Site};
use crate::program::thread_set::ThreadSet;
use crate::run::{Finding, Record};
use report::{Failure, Verdict};
use std::sync::atomic::Ordering;

/// The steps of one line that are marked as too weak.
const MARKS_PER_LINE: usize = 2;

/// Where the fault lies.
pub(crate) enum Blame {
    Logic,
    /// With how far a search with every access SeqCst got.
    MemoryOrdering(Extent, Cures),
}

/// An operation of the answer, and a memory ordering that it lacks.
pub(crate) type Strengthening = (Site, Ordering);

/// What would make a run impossible.
#[derive(Default)]
pub(crate) struct Cures {
    /// Any one of these does, and each needs all its parts.
    pub alternatives: Vec<Vec<Strengthening>>,
    /// Whether the exercise's rules refuse them.
    pub are_forbidden: bool,
}

pub(super) fn explain(
    narrator: &Narrator,
    finding: &Finding,
    blame: Option<&Blame>,
    failure: &mut Failure,
) {
    failure.explanation.extend(stale_read(narrator));
    failure.explanation.extend(overtaking_store(narrator));
    match blame {
        Some(Blame::MemoryOrdering(extent, cures)) => {
            let tried = if *extent == Extent::Exhaustive { "of this size" } else { "tried" };
            failure.explanation.push(format!(
                "No schedule {tried} fails under sequential consistency, so the fault is in memory ordering.{}",
                remedy(narrator, cures)
            ));
            let first = cures.alternatives.first().and_then(|cure| cure.first());
            failure.line = first.map(|(site, _)| site.line()).or(failure.line);
            failure.orderings = true;
        }
        Some(Blame::Logic) if invites_stronger_orderings(finding) => failure.explanation.push(
            "Memory ordering is not the fault: check your logic and the order of your steps."
                .to_owned(),
        ),
        _ => {}
    }
}

/// Whether a learner might try SeqCst on this run, which needs no weak memory.
fn invites_stronger_orderings(finding: &Finding) -> bool {
    use Verdict::{BusyWaiting, Cost, NoOverlap, Panic, PriorityInversion, Rule};
    let records = || finding.records.iter().chain(&finding.repeating);
    let movers: ThreadSet = records().filter(|r| r.op.line().is_some()).map(|r| r.thread).collect();
    uses_atomics(&finding.records)
        && movers.len() > 1
        && !records().any(|record| is_stale(record) || overtakes(record))
        && !matches!(
            finding.verdict(),
            Rule | Panic | Cost | BusyWaiting | NoOverlap | PriorityInversion
        )
}

fn remedy(narrator: &Narrator, cures: &Cures) -> String {
    let describe = |cure: &Vec<Strengthening>| {
        let parts = Vec::from_iter(cure.iter().filter_map(|&part| weak_operation(narrator, part)));
        let same_order = parts.chunk_by(|a, b| a.0 == b.0).map(|group| {
            format!("{:?} on {}", group[0].0, list(group.iter().map(|(_, place)| place.clone())))
        });
        Vec::from_iter(same_order).join(", and ")
    };
    let alternatives = Vec::from_iter(cures.alternatives.iter().map(describe)).join(", or with ");
    let rules = if cures.are_forbidden {
        " The rules do not allow that, so a fence must do the job."
    } else {
        ""
    };
    if alternatives.is_empty() {
        alternatives
    } else {
        format!(" This run is impossible with {alternatives}.{rules}")
    }
}

/// Marks the steps at `site`. Gives the ordering that they need, and their name.
fn weak_operation(narrator: &Narrator, (site, least): Strengthening) -> Option<(Ordering, String)> {
    let is_here = |(_, record): &(usize, &Record)| record.op.site == site;
    let steps = narrator.records.iter().enumerate().rev().filter(is_here);
    let op = &steps.clone().next()?.1.op;
    steps.take(MARKS_PER_LINE).for_each(|(index, _)| _ = narrator.mark(index, "too weak"));
    let (now, needed) = (op.primitive()?.ordering()?, op.primitive()?.at_least(least).ordering()?);
    let (needed, outcome) = if now == needed { (least, "a failure of ") } else { (needed, "") };
    Some((needed, format!("{outcome}the `{}` at line {}", op.name, site.line())))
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
    let steps = (narrator.mark(load, ""), narrator.number(store));
    // With fences about, what the two accesses promise by themselves is not the whole story.
    if records.iter().any(|record| matches!(record.op.primitive(), Some(Primitive::Fence(_)))) {
        return Some(format!(
            "Step {} may miss step {}, in spite of the fences.",
            steps.0, steps.1
        ));
    }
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
    Some(format!("Step {} may miss step {}: {reason}.", steps.0, steps.1))
}

fn overtaking_store(narrator: &Narrator) -> Option<String> {
    let later = narrator.records.iter().position(overtakes)?;
    let earlier = narrator.number(narrator.newest_store(later)?);
    Some(format!(
        "Step {earlier}'s store may linger, and reach memory after step {}'s.",
        narrator.mark(later, "")
    ))
}
