//! Tokens that carry their program, and what is shown of the runs that they name.
//!
//! After the trial's place in its check comes `:`, or `+` if progress was judged besides. Then
//! comes a plan, a colon and a schedule. Where that would be too long to copy, there is instead
//! the lot that the run was drawn from: `s`, and its seed, calls, age, fills and form.

use super::Examiner;
use crate::contract::Property;
use crate::contract::case::Case;
use crate::contract::generate::small_programs;
use crate::contract::plan::{MOST_LAPS, Plan};
use crate::contract::stream::{Form, Lot};
use crate::harness::context::{Context, Mode, Outcome};
use crate::harness::explore::not_a_token;
use crate::harness::token::split_run;
use fastrand::Rng;
use model::{Outing, Schedule};
use report::Failure;

const LONGEST_TOKEN: usize = 300;
/// A trace with more steps is cut down to its last ones.
const LONGEST_TRACE: usize = 2000;
const MOST_CALLS: usize = 10_000;

pub(super) fn spell(
    index: usize,
    is_strict: bool,
    plan: &Plan,
    schedule: Option<&str>,
    lot: Option<Lot>,
) -> String {
    let program = format!("{plan}:{}", schedule.unwrap_or_default());
    let rest = match lot.filter(|_| program.len() > LONGEST_TOKEN) {
        Some(Lot { outing: Outing { seed, calls }, age, fills, form }) => {
            format!("s{seed}.{calls}.{age}.{fills}.{}", form as u8)
        }
        None => program,
    };
    format!("{index}{}{rest}", if is_strict { '+' } else { ':' })
}

fn read_lot(text: &str) -> Option<Lot> {
    let [seed, calls, age, fills, form] = Vec::from_iter(text.split('.'))[..] else { return None };
    let calls = calls.parse().ok().filter(|&calls| calls <= MOST_CALLS)?;
    let age = age.parse().ok().filter(|&age| age <= MOST_LAPS)?;
    let fills = fills.parse().ok().filter(|&fills| fills <= 2)?;
    let form = *Form::ALL.get(form.parse::<usize>().ok()?)?;
    Some(Lot { age, fills, form, ..Lot::plain(seed.parse().ok()?, calls) })
}

/// Cuts a long trace, and says what the program was.
pub(super) fn fit(mut failure: Box<Failure>, plan: &Plan, scenario: &str) -> Box<Failure> {
    if failure.verdict == report::Verdict::Unimplemented {
        return failure;
    }
    if plan.age > 0 && failure.trace.is_none() {
        failure.message = failure.message.replace("the constructor panicked", "a call panicked");
    }
    if failure.trace.as_ref().is_some_and(|trace| trace.steps.len() > LONGEST_TRACE) {
        let cut = crate::harness::long_runs::keep_last_steps(&mut failure);
        failure = failure.explain(format!(
            "These are the last steps of a long run, with {cut} before them. `step` shows them all."
        ));
    }
    if plan.age > 0 {
        failure = failure
            .explain("It takes a long past: look for a number that wraps round or piles up.");
    }
    failure.explain(format!("Scenario: {scenario}."))
}

/// Replays or steps through the run that the context's token names, if it is one of this trial's.
pub(super) fn follow(cx: &mut Context, case: &Case, index: usize) -> Outcome {
    let token = match &cx.mode {
        Mode::Replay(token) | Mode::Step(Some(token)) => token.clone(),
        Mode::Step(None) | Mode::Grade => "0".to_owned(),
    };
    let (place, rest) = split_run(&token).ok_or_else(not_a_token)?;
    if place != index {
        return Ok(());
    }
    let mut examiner = Examiner::new(case.clone(), cx, 0);
    let is_strict = rest.starts_with('+');
    examiner.case.properties.extend(is_strict.then_some(Property::Progress));
    let Some((plan, schedule)) = examiner.read(rest)? else { return Ok(()) };
    let scenario = examiner.replayable(&plan);
    if matches!(cx.mode, Mode::Step(_)) {
        return cx.step_to(&scenario, &schedule, &spell(index, is_strict, &plan, None, None));
    }
    scenario.replay(&schedule).map_err(|failure| {
        Box::new(Failure { replay: Some(token), ..*fit(failure, &plan, scenario.name()) })
    })
}

impl Examiner<'_> {
    /// The run that `text` names. There is none if it is a lot that no longer fails.
    fn read(&mut self, text: &str) -> Result<Option<(Plan, Schedule)>, Box<Failure>> {
        let Some(text) = text.strip_prefix([':', '+']) else {
            let plans =
                |visits| small_programs(&self.case.binding, visits, &mut Rng::with_seed(0)).0;
            let pair = plans(2).into_iter().find(|plan| plan.visitors() == 2);
            let plan = pair.or_else(|| plans(1).pop()).filter(|_| text.is_empty());
            return Ok(Some((plan.ok_or_else(not_a_token)?, Schedule::default())));
        };
        if let Some(lot) = text.strip_prefix('s') {
            let catch = self.try_lot(read_lot(lot).ok_or_else(not_a_token)?).err();
            return Ok(catch.map(|catch| self.explain(*catch)).map(|(plan, failure)| {
                (plan, failure.replay.as_deref().and_then(Schedule::parse).unwrap_or_default())
            }));
        }
        let parts = text.rsplit_once(':').and_then(|(plan, schedule)| {
            let plan = Plan::parse(plan)
                .filter(|plan| self.case.binding.threads.contains(&plan.threads))?;
            Some((plan, Schedule::parse(schedule)?))
        });
        parts.map(Some).ok_or_else(not_a_token)
    }
}
