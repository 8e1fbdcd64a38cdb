//! Sums up what the checks say that they tried.

use crate::CheckReport;

/// Such as `131 scenarios, 98 of them exhaustively, and 1402 further runs`.
pub fn in_one_line(checks: &[CheckReport]) -> Option<String> {
    let (mut scenarios, mut exhausted, mut runs, mut is_real) = (0, 0, 0, false);
    for line in checks.iter().flat_map(|check| &check.coverage) {
        let (name, extent) = line.rsplit_once(": ").unwrap_or((line, ""));
        runs +=
            ["runs", "run", "sampled"].iter().find_map(|word| count_of(extent, word)).unwrap_or(0);
        if name.contains(" real ") {
            is_real = true;
        } else if let Some(programs) = count_of(name, "programs") {
            scenarios += programs;
            exhausted += count_of(extent, "exhaustive").unwrap_or(0);
        } else if extent == "exhaustive" || extent.contains(" searched in part") {
            // Several cases on one line, unless the number is that of the threads.
            let first = name.split(' ').next().filter(|_| !name.contains("thread"));
            let cases = first.and_then(|word| word.parse().ok()).unwrap_or(1);
            scenarios += cases;
            exhausted += u64::saturating_sub(cases, count_of(extent, "searched").unwrap_or(0));
        } else if !name.starts_with("up to ") && !extent.starts_with("not ") {
            scenarios += 1;
            exhausted += u64::from(extent.starts_with("exhaustive"));
        }
    }
    let plural =
        |count: u64, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let whole = if exhausted > 0 { format!(" ({exhausted} exhaustively)") } else { String::new() };
    let parts = [
        (scenarios > 0).then(|| plural(scenarios, "scenario") + &whole),
        (runs > 0).then(|| plural(runs, "sampled run")),
        is_real.then(|| "real hardware".to_owned()),
    ];
    let parts = Vec::from_iter(parts.into_iter().flatten());
    (!parts.is_empty()).then(|| parts.join(", "))
}

/// The number just before `word`.
fn count_of(text: &str, word: &str) -> Option<u64> {
    let words = Vec::from_iter(text.split([' ', ',']));
    let pair = words.windows(2).find(|pair| pair[1] == word && pair[0].parse::<u32>().is_ok())?;
    pair[0].parse().ok()
}
