//! An exercise's manifest, `exercise.toml`.

use crate::text;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::Path;

const MANIFEST_VERSION: u32 = 1;

/// What an exercise is called, what it forbids, and what its checks are worth.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exercise {
    /// The version of the manifest format.
    pub version: u32,
    /// The title shown in lists.
    pub title: String,
    /// The chapter's file in `book/src`.
    pub chapter: String,
    /// From a nudge to nearly the answer.
    pub hints: Vec<String>,
    /// The steps that its checks may spend on generated programs, in equal shares.
    #[serde(default = "usual_allowance")]
    pub allowance: u64,
    /// What an answer may use.
    #[serde(default)]
    pub rules: Rules,
    /// The chapter's anchor for a verdict's name, or for `orderings`.
    #[serde(default)]
    pub read: BTreeMap<String, String>,
    /// The checks, in the order they run.
    #[serde(rename = "check")]
    pub checks: Vec<CheckSpec>,
    /// The locks that `grader bench` measures.
    #[serde(default)]
    pub bench: Vec<BenchSpec>,
    /// How many answers `grader verify` asks for.
    #[serde(default)]
    pub verify: VerifySpec,
}

fn usual_allowance() -> u64 {
    2_400_000
}

/// How to use one of an answer's locks. The expressions are Rust, and see the answer's public items.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BenchSpec {
    /// The lock's name in the results.
    pub name: String,
    /// An expression that makes the lock for `threads` threads.
    pub new: String,
    /// An expression that takes `lock` as thread `me`. Its value becomes `guard`.
    pub lock: String,
    /// An expression that releases it again.
    pub unlock: String,
    /// The most threads that the lock serves, if fewer than eight.
    pub max_threads: Option<usize>,
}

/// The fewest answers of each kind that an exercise comes with, besides the reference.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct VerifySpec {
    /// The fewest right answers.
    pub min_right: usize,
    /// The fewest wrong answers.
    pub min_wrong: usize,
}

impl Default for VerifySpec {
    fn default() -> Self {
        VerifySpec { min_right: 2, min_wrong: 5 }
    }
}

/// What an answer may use.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rules {
    /// The only kinds of operation that the model accepts from the answer. Absent means all.
    pub operations: Option<Vec<String>>,
    /// What to tell a learner who uses another kind.
    #[serde(default)]
    pub instead: String,
    /// Whether `unsafe` is allowed.
    #[serde(default, rename = "unsafe")]
    pub allow_unsafe: bool,
    /// Whether `extern` blocks and link attributes are refused, although `unsafe` is allowed.
    #[serde(default)]
    pub only_rust: bool,
    /// Paths allowed on top of the usual ones, such as `std::cell::UnsafeCell` or `loom`.
    #[serde(default)]
    pub allow: Vec<String>,
}

impl Rules {
    /// Whether an answer may declare foreign code and steer the linker.
    pub fn allow_linking(&self) -> bool {
        self.allow_unsafe && !self.only_rust
    }
}

/// One check's entry in the manifest.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CheckSpec {
    /// The name that the exercise's tests register.
    pub name: String,
    /// What passing earns.
    pub points: u32,
    /// Earlier checks that must pass first. Otherwise this one is skipped.
    #[serde(default)]
    pub after: Vec<String>,
    /// The chapter's anchor for this check, where [`Exercise::read`] has none for the verdict.
    pub read: Option<String>,
}

impl Exercise {
    /// Reads `exercise.toml` in `folder`. The error names the file and the cause.
    pub fn load(folder: &Path) -> Result<Self, String> {
        let path = folder.join("exercise.toml");
        Self::parse(&text::read(&path)?).map_err(|cause| format!("{}: {cause}", path.display()))
    }

    /// Parses a manifest's text.
    pub fn parse(manifest: &str) -> Result<Self, String> {
        let exercise: Exercise = toml::from_str(manifest).map_err(|error| error.to_string())?;
        if exercise.version != MANIFEST_VERSION {
            return Err(format!(
                "it has format version {}, and this grader reads version {MANIFEST_VERSION}. Update the grader.",
                exercise.version
            ));
        }
        for (index, check) in exercise.checks.iter().enumerate() {
            let is_earlier =
                |name: &String| exercise.checks[..index].iter().any(|c| c.name == *name);
            if is_earlier(&check.name) {
                return Err(format!("check `{}` is listed twice. Rename one.", check.name));
            }
            if let Some(missing) = check.after.iter().find(|name| !is_earlier(name)) {
                return Err(format!(
                    "check `{}` runs after `{missing}`, which is not listed above it. Move or add it.",
                    check.name
                ));
            }
        }
        Ok(exercise)
    }

    /// The points of all checks together.
    pub fn max_points(&self) -> u32 {
        self.checks.iter().map(|check| check.points).sum()
    }

    /// Where the book explains `failure` of `check`.
    pub fn link(&self, check: &str, failure: &crate::Failure) -> String {
        let anchor = (failure.orderings.then(|| self.read.get("orderings")).flatten())
            .or_else(|| self.read.get(failure.verdict.name()))
            .or_else(|| self.checks.iter().find(|c| c.name == check)?.read.as_ref());
        match anchor {
            Some(anchor) => format!("book/src/{}#{anchor}", self.chapter),
            None => format!("book/src/{}", self.chapter),
        }
    }
}
