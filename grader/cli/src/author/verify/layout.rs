//! What an exercise needs as a whole: answers of each kind, hints and a chapter.

use super::sample::{Kind, Sample, Trial};
use crate::workbook::{Exercise, Workbook};
use std::collections::BTreeSet;

const HINTS: usize = 3;

/// What `exercise` lacks, given what came of its answers.
pub fn problems(
    workbook: &Workbook,
    exercise: &Exercise,
    trials: &[(&Sample, &Trial)],
) -> Vec<String> {
    let manifest = &exercise.manifest;
    let of_kind = |kind| trials.iter().filter(move |(sample, _)| sample.kind == kind);
    let mut problems = Vec::new();
    for (kind, least, place) in [
        (Kind::Reference, 1, "lib.rs"),
        (Kind::Right, manifest.verify.min_right, "right/"),
        (Kind::Wrong, manifest.verify.min_wrong, "wrong/"),
    ] {
        let count = Sample::all(exercise).iter().filter(|sample| sample.kind == kind).count();
        if count < least {
            let place = workbook.shown(&exercise.solutions) + "/" + place;
            problems.push(format!("It needs {least} or more answers in {place}, and has {count}."));
        }
    }
    for check in &manifest.checks {
        if !of_kind(Kind::Wrong).any(|(_, trial)| trial.caught_by.contains(&check.name)) {
            problems.push(format!("No wrong answer fails `{}`. Add one that does.", check.name));
        }
    }
    let hints = manifest.hints.iter().filter(|hint| !hint.trim().is_empty()).count();
    if hints != HINTS {
        problems.push(format!("It needs {HINTS} hints, and has {hints}."));
    }
    let is_verdict = |key: &str| report::Verdict::ALL.iter().any(|verdict| verdict.name() == key);
    for key in manifest.read.keys().filter(|key| *key != "orderings" && !is_verdict(key)) {
        problems.push(format!("`{key}` under [read] is neither a verdict nor `orderings`."));
    }
    problems.extend(chapter_problems(workbook, &exercise.manifest));
    problems
}

fn chapter_problems(workbook: &Workbook, manifest: &report::Exercise) -> Vec<String> {
    let shown = format!("book/src/{}", manifest.chapter);
    let Ok(chapter) = report::text::read(&workbook.root.join(&shown)) else {
        return vec![format!("Its chapter {shown} is missing, or is not UTF-8.")];
    };
    let present = anchors(&chapter);
    let of_checks = manifest.checks.iter().filter_map(|check| check.read.as_ref());
    let wanted: BTreeSet<&String> = manifest.read.values().chain(of_checks).collect();
    (wanted.into_iter())
        .filter(|anchor| !present.contains(*anchor))
        .map(|anchor| format!("{shown} has no anchor `{anchor}`."))
        .collect()
}

/// The ids in the page that mdBook makes of `chapter`.
fn anchors(chapter: &str) -> BTreeSet<String> {
    let mut anchors = BTreeSet::new();
    let mut is_code = false;
    for line in chapter.lines().map(str::trim) {
        is_code ^= line.starts_with("```") || line.starts_with("~~~");
        if is_code {
            continue;
        }
        let ids = line.split(" id=\"").skip(1).filter_map(|rest| rest.split_once('"'));
        anchors.extend(ids.map(|(id, _)| id.to_owned()));
        let title = line.trim_start_matches('#');
        if title.len() < line.len() && title.starts_with(' ') {
            let id = heading_id(title.trim());
            let repeats = (1..).map(|count| format!("{id}-{count}"));
            let free = std::iter::once(id.clone()).chain(repeats).find(|id| !anchors.contains(id));
            anchors.extend(free);
        }
    }
    anchors
}

fn heading_id(title: &str) -> String {
    let attributes = title.strip_suffix('}').and_then(|title| title.rsplit_once('{'));
    let explicit = attributes
        .and_then(|(_, words)| words.split_whitespace().find_map(|word| word.strip_prefix('#')));
    explicit.map(String::from).unwrap_or_else(|| {
        let kept = title.chars().filter(|&c| c.is_alphanumeric() || "_- ".contains(c));
        kept.collect::<String>().replace(' ', "-").to_lowercase()
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn anchors_come_from_headings_and_ids_outside_code() {
        let chapter = "# Peterson's `lock`\n## Why {#reordering}\n<a id=\"bound\"></a>\n\
                       ```sh\n# comment\n```\n## Proof\n## Proof\n#hash";
        let found = Vec::from_iter(super::anchors(chapter));
        assert_eq!(found, ["bound", "petersons-lock", "proof", "proof-1", "reordering"]);
    }
}
