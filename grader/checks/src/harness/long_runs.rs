//! Cuts the trace of a long run down to its end.

use report::Failure;

const STEPS_SHOWN: usize = 24;

/// Gives how many steps it left out.
pub(crate) fn keep_last_steps(failure: &mut Failure) -> usize {
    let Some(trace) = &mut failure.trace else { return 0 };
    let end = trace.repeats_from.unwrap_or(trace.steps.len());
    let cut = trace.steps.drain(..end.saturating_sub(STEPS_SHOWN)).count();
    trace.repeats_from = trace.repeats_from.map(|from| from - cut);
    let notes = trace.steps.iter_mut().filter_map(|step| step.note.as_mut());
    failure.explanation.iter_mut().chain(notes).for_each(|text| *text = renumber(text, cut));
    cut
}

/// `text` with its mentions of steps made to fit a trace that has lost its first `cut`.
fn renumber(text: &str, cut: usize) -> String {
    [("step ", "an"), ("Step ", "An")].into_iter().fold(text.to_owned(), |text, (step, an)| {
        let mut pieces = text.split(step);
        let start = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(start, |text, piece| {
            let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
            match piece[..piece.len() - rest.len()].parse::<usize>() {
                Ok(number) if number > cut => format!("{text}{step}{}{rest}", number - cut),
                Ok(_) => format!("{text}{an} earlier step{rest}"),
                Err(_) => format!("{text}{step}{piece}"),
            }
        })
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn mentions_of_steps_follow_the_cut() {
        let text = "Step 102 woke at step 100, slept at step 103, and takes no step after that.";
        let fitted =
            "Step 2 woke at an earlier step, slept at step 3, and takes no step after that.";
        assert_eq!(super::renumber(text, 100), fitted);
    }
}
