//! One line on the terminal that says which checks are still being made sure of.

use report::CheckReport;
use std::io::{IsTerminal, Write, stderr};

/// With the counts before them, the names fit a narrow terminal, where a wrapped line cannot be wiped.
const LONGEST_NAMES: usize = 22;

/// Wipes its line when it is dropped.
pub struct Progress {
    is_shown: bool,
}

impl Progress {
    /// Shows nothing unless `is_wanted` and there is a terminal that can wipe a line.
    pub fn new(is_wanted: bool) -> Self {
        let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        Progress { is_shown: is_wanted && !is_dumb && stderr().is_terminal() }
    }

    pub fn show(&self, reports: &[Option<CheckReport>], running: &[&str]) {
        self.draw(&line(reports, running));
    }

    fn draw(&self, text: &str) {
        if self.is_shown {
            let _ = write!(stderr(), "\r\x1b[K{text}");
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.draw("");
    }
}

fn line(reports: &[Option<CheckReport>], running: &[&str]) -> String {
    let done = reports.iter().flatten();
    let failed = done.clone().find(|report| report.verdict.is_failure());
    let so_far =
        failed.map_or("no failure".to_owned(), |first| format!("FAILED ({})", first.verdict));
    let names: String = running.join(", ").chars().take(LONGEST_NAMES).collect();
    report::text::printable(&format!(
        "{} of {} checks done, {so_far}; trying {names}",
        done.count(),
        reports.len()
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use report::{Failure, Verdict};

    #[test]
    fn the_line_counts_what_has_ended_and_names_what_runs() {
        let passed = Some(CheckReport::new("a", 1, Ok(())));
        let failed = Some(CheckReport::new("b", 1, Err(Failure::new(Verdict::Deadlock, ""))));
        assert_eq!(
            line(&[passed.clone(), None], &["b"]),
            "1 of 2 checks done, no failure; trying b"
        );
        assert_eq!(
            line(&[passed, failed, None, None], &["c", "d"]),
            "2 of 4 checks done, FAILED (deadlock); trying c, d"
        );
    }
}
