//! Finds the laps of a long trace that only repeat the one before.

use crate::{Step, Trace};
use std::ops::Range;

/// A trace of no more steps is shown whole.
const SHORT: usize = 30;
/// Fewer steps are not worth a line that says they are left out.
const FEWEST_SKIPPED: usize = 6;
const LONGEST_LAP: usize = 80;

/// Steps that go through the same lines as the `lap` steps before them, again and again.
pub struct Skip {
    pub steps: Range<usize>,
    pub lap: usize,
}

/// What to leave out, in order. The first and the last lap of each repetition stay.
pub fn skips(trace: &Trace) -> Vec<Skip> {
    let steps = &trace.steps[..trace.repeats_from.unwrap_or(usize::MAX).min(trace.steps.len())];
    let (mut skips, mut start) = (Vec::new(), 0);
    while start < steps.len() && trace.steps.len() > SHORT {
        let skip_for = |lap: usize| {
            let pairs = steps[start..].iter().zip(steps.iter().skip(start + lap));
            let further_laps = pairs.take_while(|(a, b)| is_alike(a, b)).count() / lap;
            Skip { steps: start + lap..start + lap * further_laps.max(1), lap }
        };
        let best = (1..=LONGEST_LAP).rev().map(skip_for).max_by_key(|skip| skip.steps.len());
        match best.filter(|skip| skip.steps.len() >= FEWEST_SKIPPED) {
            Some(skip) => {
                start = skip.steps.end;
                skips.push(skip);
            }
            None => start += 1,
        }
    }
    skips
}

/// Values may differ from lap to lap. A stale read is too important to leave out.
fn is_alike(a: &Step, b: &Step) -> bool {
    let is_stale = b.note.as_ref().is_some_and(|note| note.starts_with("stale"));
    (a.thread, a.line) == (b.thread, b.line) && (a.line.is_some() || a.text == b.text) && !is_stale
}
