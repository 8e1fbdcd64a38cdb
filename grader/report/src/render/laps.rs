//! Finds the laps of a long trace that only repeat the one before.

use super::table::Row;
use crate::{Step, Trace};

/// Fewer steps are not worth a line that says they are left out.
const FEWEST_SKIPPED: usize = 6;
const LONGEST_LAP: usize = 80;

/// The rows of `trace`. The first and the last lap of each repetition stay, and so does each
/// step that `matters`.
pub fn rows(trace: &Trace, matters: &[bool]) -> Vec<Row> {
    let steps = &trace.steps[..trace.repeats_from.unwrap_or(usize::MAX).min(trace.steps.len())];
    let (mut rows, mut start) = (Vec::new(), 0);
    while start < steps.len() {
        let skipped = |lap: usize| {
            let repeats =
                (start + lap..steps.len()).take_while(|&at| is_alike(&steps[at - lap], &steps[at]));
            let plain = (start + lap..steps.len()).take_while(|&at| !matters[at]);
            let further_laps = repeats.count() / lap;
            let laps = plain.take(lap * further_laps.saturating_sub(1)).count() / lap;
            (start + lap..start + lap + lap * laps, lap)
        };
        let best = (1..=LONGEST_LAP).rev().map(skipped).max_by_key(|(steps, _)| steps.len());
        match best.filter(|(steps, _)| steps.len() >= FEWEST_SKIPPED) {
            Some((steps, lap)) => {
                rows.extend((start..steps.start).map(Row::Step));
                start = steps.end;
                rows.push(Row::Laps { steps, lap });
            }
            None => {
                rows.push(Row::Step(start));
                start += 1;
            }
        }
    }
    rows.extend((start..trace.steps.len()).map(Row::Step));
    rows
}

/// Values may differ from lap to lap, and so may what is printed.
fn is_alike(a: &Step, b: &Step) -> bool {
    let is_same_event = a.text == b.text || [a, b].iter().all(|s| s.text.starts_with(Step::PRINTS));
    (a.thread, a.line) == (b.thread, b.line) && (a.line.is_some() || is_same_event)
}
