//! Chooses the rows of a long trace, so that what matters is on one screen.

use super::laps;
use super::table::{Row, Table};
use crate::{Step, Trace};

/// A trace of no more steps keeps all its laps.
const SHORT: usize = 30;
/// A table of more lines has its whole calls folded, the earliest first.
const COMFORTABLE: usize = 14;
/// A shorter call says more than its fold would save.
const SHORTEST_FOLDED: usize = 4;
/// A table of more lines loses rows that do not matter.
const TALLEST: usize = 26;
/// The same, for a failure in full.
const TALLEST_IN_FULL: usize = 150;

/// The rows of a failure that is shown in full.
pub fn full(table: &Table, trace: &Trace, explanation: &[String]) -> Vec<Row> {
    let matters = mattering(trace, explanation);
    thinned(table, trace, without_laps(trace, &matters), &matters, TALLEST_IN_FULL)
}

fn without_laps(trace: &Trace, matters: &[bool]) -> Vec<Row> {
    match trace.steps.len() {
        steps @ ..=SHORT => (0..steps).map(Row::Step).collect(),
        _ => laps::rows(trace, matters),
    }
}

/// The rows of a failure that is to fit a screen.
pub fn brief(table: &Table, trace: &Trace, explanation: &[String]) -> Vec<Row> {
    let matters = mattering(trace, explanation);
    let mut rows = without_laps(trace, &matters);
    let height = |rows: &[Row]| rows.iter().map(|row| table.height(row)).sum::<usize>();
    let mut lines = height(&rows);
    for (last, step) in trace.steps.iter().enumerate() {
        let Some(first) = step.call_length().and_then(|steps| (last + 1).checked_sub(steps)) else {
            continue;
        };
        let steps = first..last + 1;
        let is_plain = |at: usize| !matters[at] && !trace.steps[at].text.starts_with(Step::PRINTS);
        let at = rows.partition_point(|row| row.steps().start < first);
        let own = at..(at + steps.len()).min(rows.len());
        let is_whole = rows[own.clone()].iter().cloned().eq(steps.clone().map(Row::Step));
        let is_cut = trace.repeats_from.is_some_and(|from| first < from && from <= last);
        if lines > COMFORTABLE
            && steps.len() >= SHORTEST_FOLDED
            && is_whole
            && !is_cut
            && steps.clone().all(is_plain)
        {
            let call = Row::Call(steps);
            lines = lines + table.height(&call) - height(&rows[own.clone()]);
            rows.splice(own, [call]);
        }
    }
    thinned(table, trace, rows, &matters, TALLEST)
}

/// Keeps the rows that matter, and then as many of the last as there is `room` for.
fn thinned(
    table: &Table,
    trace: &Trace,
    rows: Vec<Row>,
    matters: &[bool],
    mut room: usize,
) -> Vec<Row> {
    if rows.iter().map(|row| table.height(row)).sum::<usize>() <= room {
        return rows;
    }
    let mut is_kept = vec![false; rows.len()];
    let is_key = |row: &Row| row.steps().any(|at| matters[at]);
    for wants_all in [false, true] {
        for (at, row) in rows.iter().enumerate().rev() {
            if is_kept[at] || !(wants_all || is_key(row)) {
                continue;
            }
            // A row that stands alone brings the line of another gap with it.
            let is_alone = is_kept.get(at + 1) == Some(&false);
            let Some(left) = room.checked_sub(table.height(row) + usize::from(is_alone)) else {
                break;
            };
            (is_kept[at], room) = (true, left);
        }
    }
    let mut kept: Vec<Row> = Vec::new();
    for (row, is_kept) in rows.iter().zip(is_kept) {
        let steps = row.steps();
        let follows_gap = matches!(kept.last(), Some(Row::Gap(_)));
        // Laps say nothing without the one that they repeat.
        if is_kept && !(follows_gap && matches!(row, Row::Laps { .. })) {
            kept.push(row.clone());
            continue;
        }
        match kept.last_mut() {
            Some(Row::Gap(gap)) if trace.repeats_from != Some(steps.start) => gap.end = steps.end,
            _ => kept.push(Row::Gap(steps)),
        }
    }
    let fill = |row: Row| if row.steps().len() == 1 { Row::Step(row.steps().start) } else { row };
    kept.into_iter().map(fill).collect()
}

/// For each step, whether it is marked, stale, spoken of by its number, or the last.
fn mattering(trace: &Trace, explanation: &[String]) -> Vec<bool> {
    let stands_out = |step: &Step| {
        step.marks().next().is_some() || step.remarks().any(|remark| remark.starts_with("stale"))
    };
    let mut matters = Vec::from_iter(trace.steps.iter().map(stands_out));
    let notes = trace.steps.iter().filter_map(|step| step.note.as_ref());
    let mentions = explanation.iter().chain(notes).flat_map(|text| text.split("tep ").skip(1));
    let number = |rest: &str| rest.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok();
    for number in mentions.filter_map(number).chain([trace.steps.len()]) {
        if let Some(matters) = matters.get_mut(usize::wrapping_sub(number, 1)) {
            *matters = true;
        }
    }
    matters
}
