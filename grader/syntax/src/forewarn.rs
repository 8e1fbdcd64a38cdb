//! What to tell a learner before the compiler does, where its advice would lead astray.

use report::{Exercise, Verdict};
use std::path::Path;
use std::process::Command;

/// The variable by which the grader asks for silence. It gives the same advice itself.
pub const NO_FOREWARNING: &str = "GRADER_NO_FOREWARNING";

/// A fault of the answer, and what to do instead.
#[derive(Debug)]
pub struct Forewarning {
    /// On one line.
    pub text: String,
    /// Whether to keep the compiler from trying.
    pub is_fatal: bool,
}

/// Looks at the answer of the exercise in `folder`. What cannot be read is left to the checks.
pub fn forewarnings(folder: &Path) -> Vec<Forewarning> {
    let (Ok(exercise), Ok(answer)) =
        (Exercise::load(folder), report::text::read(&folder.join("src/lib.rs")))
    else {
        return Vec::new();
    };
    let breach = crate::check_rules(&answer, &exercise.rules).err();
    let breach = breach.filter(|failure| failure.verdict == Verdict::Rule).map(|failure| {
        // Threads cannot share these, so every check would get an error that recommends `std::sync`.
        let is_fatal = failure.message.contains("`std::cell");
        Forewarning {
            text: format!("{}. {}", failure.message, failure.explanation.join(" ")),
            is_fatal,
        }
    });
    let departures = stub(folder).map(|stub| crate::departures(&stub, &answer)).unwrap_or_default();
    let sure = departures.into_iter().filter(|departure| departure.is_sure);
    breach
        .into_iter()
        .chain(sure.map(|found| Forewarning { text: found.advice, is_fatal: false }))
        .collect()
}

/// The grader's copy of the stub, or git's.
fn stub(folder: &Path) -> Option<String> {
    let record = report::text::read(&folder.join("stub.sha1")).ok()?;
    let id = Some(record.trim()).filter(|id| id.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
    report::text::read(&folder.join("../../.grader/stubs").join(id)).ok().or_else(|| {
        let git = Command::new("git").current_dir(folder).args(["cat-file", "blob", id]).output();
        String::from_utf8(git.ok()?.stdout).ok()
    })
}
