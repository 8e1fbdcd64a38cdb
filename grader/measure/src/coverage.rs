//! How far each exercise is searched, on its reference answer.

use crate::reports;
use anyhow::Result;
use grader::answer::Answer;
use grader::build::Builder;
use std::path::Path;

const HEADING: &str = "\
# Coverage

How far each exercise is tried, as its reference answer reports it. Another answer has other states, so its own report
is what counts. `cargo measure coverage > docs/coverage.md` writes this page.

Each figure is the largest over an exercise's checks. A *visit* is a few calls, such as `lock` and then `unlock`:
see [contracts](checker.md#contracts). A dash means that the exercise has no scenario of that kind.

| exercise | exhaustive: every program of up to | exhaustive: the largest scenario | its states | sampled |
|---|---:|---|---:|---|";

/// The number that follows `words` in `line`.
fn number_after(line: &str, words: &str) -> Option<usize> {
    line.split_once(words)?.1.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

/// The cells that follow an exercise's name, from the coverage that its checks report.
fn row(lines: &[&str]) -> String {
    let most = |start: &str, words: &str| {
        lines
            .iter()
            .filter(|line| line.starts_with(start))
            .filter_map(|line| number_after(line, words))
            .max()
    };
    let visits = most("", "among them all of up to ").map(|visits| format!("{visits} visits"));
    let searched = lines.iter().filter_map(|line| {
        Some((number_after(line, ": exhaustive, ")?, line.rsplit_once(": ")?.0))
    });
    let (states, largest) =
        searched.max().map(|(states, name)| (states.to_string(), name.to_owned())).unzip();
    let drawn = most("up to ", "up to ").zip(most("up to ", " and "));
    let drawn =
        drawn.map(|(threads, visits)| format!("up to {threads} threads and {visits} visits"));
    let written = lines.iter().rev().filter(|line| line.contains("sampled"));
    let sampled =
        drawn.or(written.filter_map(|line| Some(line.rsplit_once(": ")?.0.to_owned())).next());
    [visits, largest, states, sampled].map(|cell| cell.unwrap_or("-".to_owned())).join(" | ")
}

pub fn run(builder: &Builder, saved: Option<&Path>) -> Result<()> {
    println!("{HEADING}");
    for exercise in builder.workbook.exercises()? {
        let answer = Answer::solution(&builder.workbook, &exercise)?;
        let report = reports::of(builder, &exercise, &answer, saved)?;
        let lines = report.checks.iter().flat_map(|check| &check.coverage).map(String::as_str);
        println!("| {} | {} |", exercise.name, row(&Vec::from_iter(lines)));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_row_has_the_largest_of_each_kind() {
        let lines = [
            "33 programs of up to 5 visits: 15 exhaustive, among them all of up to 3",
            "up to 8 threads and 406 visits, after up to 255 rounds: 330 runs sampled",
            "up to 4 threads and 900 visits: 3 runs sampled",
            "2 threads: exhaustive, 99 states",
            "5 threads, for ever: exhaustive, 1200 states",
        ];
        let row = "3 visits | 5 threads, for ever | 1200 | up to 8 threads and 900 visits";
        assert_eq!(super::row(&lines), row);
    }
}
