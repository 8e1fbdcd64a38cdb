//! When work was due, how late it came, and what that costs.

use anyhow::{Context, Result, bail};
use chrono::{DateTime, FixedOffset, NaiveDateTime};
use serde::Deserialize;

pub type Time = DateTime<FixedOffset>;

pub const DAY: u64 = 24 * 60 * 60;

pub fn parse(text: &str) -> Result<Time> {
    DateTime::parse_from_rfc3339(text.trim()).ok().with_context(|| {
        format!(
            "the deadline `{text}` is not a date with a time and a time zone. Write it as \
             2026-10-02T23:59:00-04:00, or with Z for UTC."
        )
    })
}

/// A TOML date-time, with quotes or without.
pub fn from_toml(value: &toml::Value) -> Result<Time> {
    match value {
        toml::Value::String(text) => parse(text),
        toml::Value::Datetime(time) => parse(&time.to_string()),
        other => parse(other.type_str()),
    }
}

/// What is known of when a submission came.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Arrival {
    pub time: Option<Time>,
    /// A time on the instructor's clock, in a zone that the platform does not name.
    pub local_time: Option<NaiveDateTime>,
    /// What the platform says, by its own due date.
    pub verdict: Option<Lateness>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lateness {
    InTime,
    /// By so many seconds, if that is known.
    Late(Option<u64>),
}

impl Lateness {
    pub fn by(seconds: i64) -> Self {
        match u64::try_from(seconds) {
            Ok(seconds @ 1..) => Lateness::Late(Some(seconds)),
            _ => Lateness::InTime,
        }
    }
}

impl Arrival {
    /// How late it is, if anything tells. An `extension` also overrules the platform.
    pub fn lateness(&self, deadline: Option<Time>, extension: Option<Time>) -> Option<Lateness> {
        let due = extension.or(deadline);
        let exact = due.zip(self.time).map(|(due, time)| time - due);
        let local = due.zip(self.local_time).map(|(due, time)| time - due.naive_local());
        let [exact, local] = [exact, local].map(|span| Some(Lateness::by(span?.num_seconds())));
        match (extension, self.verdict) {
            (Some(_), verdict) => exact.or(local).or(verdict.map(|_| Lateness::InTime)),
            (None, Some(late @ Lateness::Late(_))) => exact.or(Some(late)),
            (None, verdict) => exact.or(local).or(verdict),
        }
    }
}

/// The share of its points that late work loses.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Penalty {
    percent: u32,
    /// For each day that has begun.
    percent_per_day: u32,
}

impl Penalty {
    pub fn checked(self) -> Result<Self> {
        if self.percent.max(self.percent_per_day) > 100 {
            bail!("`late_penalty` takes whole percentages from 0 to 100.");
        }
        Ok(self)
    }

    /// What `points` lose, rounded in the student's favour. An unknown delay counts as one day.
    pub fn of(self, points: u32, seconds_late: Option<u64>) -> u32 {
        let days = seconds_late.map_or(1, |seconds| seconds.div_ceil(DAY));
        let percent = u64::from(self.percent) + u64::from(self.percent_per_day) * days;
        (u64::from(points) * percent.min(100) / 100) as u32
    }
}

/// `seconds` in its two largest units.
pub fn describe(seconds: u64) -> String {
    let (days, hours, minutes) = (seconds / DAY, seconds % DAY / 3600, seconds % 3600 / 60);
    match (days, hours) {
        (0, 0) => format!("{minutes} min {} s", seconds % 60),
        (0, _) => format!("{hours} h {minutes} min"),
        _ => format!("{days} d {hours} h"),
    }
}

#[cfg(test)]
mod tests {
    use super::Lateness::{InTime, Late};
    use super::*;

    #[test]
    fn a_time_outranks_the_platforms_verdict() {
        let at = |time: &str| parse(&format!("2026-10-02T{time}")).ok();
        let (due, extended) = (at("12:00:00+02:00"), at("13:00:00+02:00"));
        let timed = |time| Arrival { time: at(time), ..Arrival::default() };
        assert_eq!(timed("10:00:00Z").lateness(due, None), Some(InTime));
        assert_eq!(timed("10:00:01Z").lateness(due, None), Some(Late(Some(1))));
        assert_eq!(timed("10:00:01Z").lateness(due, extended), Some(InTime));
        assert_eq!(timed("10:00:01Z").lateness(None, None), None);

        let flagged = Arrival { verdict: Some(Late(None)), ..Arrival::default() };
        assert_eq!(flagged.lateness(None, None), Some(Late(None)));
        assert_eq!(flagged.lateness(due, extended), Some(InTime));
        let local_time = at("12:01:00Z").map(|time| time.naive_local());
        let local = Arrival { local_time, verdict: Some(InTime), time: None };
        assert_eq!(local.lateness(due, None), Some(Late(Some(60))));
        assert_eq!(Arrival::default().lateness(due, None), None);
        assert!(parse("2026-10-02").unwrap_err().to_string().contains("time zone"));
    }

    #[test]
    fn a_penalty_grows_by_the_day_and_stops_at_everything() {
        let penalty = Penalty { percent: 5, percent_per_day: 10 };
        let delays = [None, Some(DAY), Some(DAY + 1), Some(99 * DAY)];
        assert_eq!(delays.map(|late| penalty.of(50, late)), [7, 7, 12, 50]);
    }
}
