//! Which scenarios of each exercise are searched to the end, on its reference answer.

use anyhow::Result;
use grader::answer::Answer;
use grader::build::Builder;
use grader::grading;

const HEADING: &str = "\
# Coverage

What each exercise is tried in, as its reference answer reports it. Another answer has other states, so its own report
is what counts. `cargo measure coverage > docs/coverage.md` writes this page.

The numbers are sums over an exercise's checks: see [contracts](checker.md#contracts). A written scenario is
*partial* if any check searches it only up to a number of preemptions, samples it, or plays it once.

| exercise | small programs | of them exhaustive | drawn runs | written, exhaustive | written, partial |
|---|---:|---:|---:|---|---|";

/// The number that `text` starts with.
fn count(text: &str) -> usize {
    text.split(' ').next().and_then(|word| word.parse().ok()).unwrap_or(0)
}

pub fn run(builder: &Builder) -> Result<()> {
    println!("{HEADING}");
    for exercise in builder.workbook.exercises()? {
        let answer = Answer::solution(&builder.workbook, &exercise)?;
        let report = grading::grade(builder, &exercise, &answer, &[], &())?.report;
        let all = report.checks.iter().flat_map(|check| &check.coverage);
        let (mut small, mut whole, mut drawn, mut written) = (0, 0, 0, Vec::new());
        for (name, extent) in all.filter_map(|line| line.rsplit_once(": ")) {
            if name.contains(" programs of up to ") {
                (small, whole) = (small + count(name), whole + count(extent));
            } else if name.starts_with("up to ") {
                drawn += count(extent);
            } else {
                written.push((name, extent));
            }
        }
        let lines = || written.iter().copied();
        let is_in_part = |extent: &str| extent.contains("sampled") || extent.contains("1 run of");
        let is_partial =
            |scenario: &str| lines().any(|(name, extent)| name == scenario && is_in_part(extent));
        let (mut exhaustive, mut partial) = (Vec::new(), Vec::new());
        for (scenario, _) in
            lines().filter(|(_, extent)| extent.contains("exhaustive") || is_in_part(extent))
        {
            let column = if is_partial(scenario) { &mut partial } else { &mut exhaustive };
            if !column.contains(&scenario) {
                column.push(scenario);
            }
        }
        println!(
            "| {} | {small} | {whole} | {drawn} | {} | {} |",
            exercise.name,
            exhaustive.join("; "),
            partial.join("; ")
        );
    }
    Ok(())
}
