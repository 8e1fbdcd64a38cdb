//! Which scenarios of each exercise are searched to the end, on its reference answer.

use anyhow::Result;
use grader::answer::Answer;
use grader::build::Builder;
use grader::grading;

const HEADING: &str = "\
# Coverage

The scenarios that each exercise is tried in, as its reference answer reports them. Another answer has
other states, so its own report is what counts. `cargo measure coverage > docs/coverage.md` writes this page.

*Partial* scenarios are searched up to a number of preemptions, sampled, or played once: see [the search](checker.md#search).
A scenario that several checks use is partial if it is so in any of them.

| exercise | exhaustive | partial |
|---|---|---|";

pub fn run(builder: &Builder) -> Result<()> {
    println!("{HEADING}");
    for exercise in builder.workbook.exercises()? {
        let answer = Answer::solution(&builder.workbook, &exercise)?;
        let report = grading::grade(builder, &exercise, &answer, &[], &())?.report;
        let lines = || {
            report
                .checks
                .iter()
                .flat_map(|check| &check.coverage)
                .filter_map(|line| line.rsplit_once(": "))
        };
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
        println!("| {} | {} | {} |", exercise.name, exhaustive.join("; "), partial.join("; "));
    }
    Ok(())
}
