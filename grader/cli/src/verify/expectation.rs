//! The first line of a wrong answer: `//! expect: VERDICT [in CHECK][, 0 points]`.

use report::{Exercise, Report, Verdict};

const FORM: &str = "Its first line must be `//! expect: VERDICT` or `//! expect: VERDICT in \
                    CHECK`, optionally followed by `, 0 points`.";

/// How a wrong answer must fail.
#[derive(Debug, PartialEq)]
pub struct Expectation {
    verdict: Verdict,
    pub check: Option<String>,
    scores_nothing: bool,
}

impl Expectation {
    /// Reads the expectation at the top of `answer`.
    pub fn parse(answer: &str, exercise: &Exercise) -> Result<Self, String> {
        let line = answer.lines().next().and_then(|line| line.strip_prefix("//! expect:"));
        let line = line.ok_or(FORM)?.trim();
        let rest = line.strip_suffix(", 0 points");
        let (name, check) = match rest.unwrap_or(line).split_whitespace().collect::<Vec<_>>()[..] {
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
        Ok(Expectation { verdict, check: check.map(String::from), scores_nothing: rest.is_some() })
    }

    /// How `report` falls short of this, if it does.
    pub fn unmet_by(&self, report: &Report) -> Option<String> {
        let is_met = report.checks.iter().any(|check| {
            check.verdict == self.verdict && self.check.as_ref().is_none_or(|c| *c == check.name)
        });
        if !is_met {
            let place = self.check.as_ref().map_or("any check".to_owned(), |c| format!("`{c}`"));
            return Some(format!("It did not get `{}` in {place}.", self.verdict));
        }
        (self.scores_nothing && report.points > 0)
            .then(|| format!("It must score 0, and scored {}.", report.points))
    }
}
