//! The first line of a wrong answer: `//! expect: VERDICT [in CHECK][ and ...][, 0 points]`.

use report::{Exercise, Report, Verdict};

const FORM: &str = "Its first line must be `//! expect: VERDICT` or `//! expect: VERDICT in \
                    CHECK`, optionally followed by `, 0 points`. Join several with `and`.";

/// How a wrong answer must fail.
#[derive(Debug, PartialEq)]
pub struct Expectation {
    /// Each verdict that it must get, with the check that must give it.
    failures: Vec<(Verdict, Option<String>)>,
    scores_nothing: bool,
}

fn parse_failure(text: &str, exercise: &Exercise) -> Result<(Verdict, Option<String>), String> {
    let (name, check) = match text.split_whitespace().collect::<Vec<_>>()[..] {
        [name] => (name, None),
        [name, "in", check] => (name, Some(check)),
        _ => return Err(FORM.to_owned()),
    };
    let failures = || Verdict::ALL.iter().copied().filter(|verdict| verdict.is_failure());
    let verdict = failures().find(|verdict| verdict.name() == name).ok_or_else(|| {
        let names: Vec<_> = failures().map(Verdict::name).collect();
        format!("It expects `{name}`, which is not one of {}.", names.join(", "))
    })?;
    if let Some(check) = check.filter(|&name| exercise.checks.iter().all(|c| c.name != name)) {
        return Err(format!("It names the check `{check}`, which exercise.toml lacks."));
    }
    Ok((verdict, check.map(String::from)))
}

impl Expectation {
    /// Reads the expectation at the top of `answer`.
    pub fn parse(answer: &str, exercise: &Exercise) -> Result<Self, String> {
        let line = answer.lines().next().and_then(|line| line.strip_prefix("//! expect:"));
        let line = line.ok_or(FORM)?.trim();
        let rest = line.strip_suffix(", 0 points");
        let failures =
            rest.unwrap_or(line).split(" and ").map(|text| parse_failure(text, exercise));
        Ok(Expectation {
            failures: failures.collect::<Result<_, _>>()?,
            scores_nothing: rest.is_some(),
        })
    }

    /// The checks that must fail. There are none unless each verdict names its check.
    pub fn checks(&self) -> Vec<String> {
        let checks: Option<Vec<String>> =
            self.failures.iter().map(|(_, check)| check.clone()).collect();
        checks.unwrap_or_default()
    }

    /// How `report` falls short of this, if it does.
    pub fn unmet_by(&self, report: &Report) -> Option<String> {
        let is_met = |(verdict, name): &&(Verdict, Option<String>)| {
            let mut checks = report.checks.iter();
            checks.any(|check| {
                check.verdict == *verdict && name.as_ref().is_none_or(|name| *name == check.name)
            })
        };
        if let Some((verdict, check)) = self.failures.iter().find(|failure| !is_met(failure)) {
            let place = check.as_ref().map_or("any check".to_owned(), |c| format!("`{c}`"));
            return Some(format!("It did not get `{verdict}` in {place}."));
        }
        (self.scores_nothing && report.points > 0)
            .then(|| format!("It must score 0, and scored {}.", report.points))
    }
}
