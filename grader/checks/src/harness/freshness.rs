//! Makes sure that what cargo built is the answer on disk, with the settings that grading uses.
//!
//! Cargo goes by the times of files, and gives every copy of a workbook the same place in a shared
//! target folder. So it may run a program that was built from other text.

use super::libraries;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::SystemTime;
use std::{env, fs, panic};

/// Holds the digest of the answer that has just been built afresh.
const REBUILT: &str = "GRADER_REBUILT";

/// The `+` of the crate that holds the checks, which is compiled as the answer is.
pub type Add = fn(u8, u8) -> u8;

/// Fails unless `add` panics when it overflows, as it does when a class is graded.
pub fn require_overflow_checks(add: Add) -> Result<(), String> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let is_checked = panic::catch_unwind(|| black_box(add)(u8::MAX, 1)).is_err();
    panic::set_hook(hook);
    is_checked.then_some(()).ok_or_else(|| {
        "the answer was compiled without overflow checks, which would hide faults. Remove the \
         setting that turns them off (in RUSTFLAGS, a CARGO_PROFILE variable or a profile), or use \
         `cargo grader check`."
            .to_owned()
    })
}

/// If this program, which was built in `built_in`, is stale: has cargo build and run a fresh one,
/// and gives its exit code.
pub fn rerun_if_stale(built_in: &Path) -> Result<Option<ExitCode>, String> {
    let is_a_copy = |folder: &PathBuf| folder.file_name() == built_in.file_name();
    let asked_for = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).filter(is_a_copy);
    let folder = asked_for.as_deref().unwrap_or(built_in);
    let (name, answer) = (folder.file_name().unwrap_or_default(), folder.join("src/lib.rs"));
    let text = fs::read(&answer).map_err(|e| format!("cannot read {}: {e}", answer.display()))?;
    let digest = md5::compute(text);
    let spelt = format!("{digest:x}");
    let is_rebuilt = env::var(REBUILT).is_ok_and(|rebuilt| rebuilt == spelt);
    if is_rebuilt || folder == built_in && is_built_from(&name.to_string_lossy(), &digest.0) {
        return Ok(None);
    }
    let cannot_rebuild = |error| {
        format!(
            "this test program was not built from {}, and cannot be built again: {error}. Use \
             `cargo grader check`.",
            answer.display()
        )
    };
    eprintln!(
        "note: cargo kept a build of other text than {}. Building it again.",
        answer.display()
    );
    // Only a newer time makes cargo look at the file again.
    let file = fs::File::options().read(true).write(cfg!(windows)).open(&answer);
    file.and_then(|file| file.set_modified(SystemTime::now())).map_err(cannot_rebuild)?;
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(folder).env(REBUILT, spelt).args(["test", "--quiet", "--test", "checks"]);
    if let Some((target, profile)) = target_and_profile() {
        cargo.arg("--target-dir").arg(target).args(["--profile", &profile]);
    }
    let status = cargo.arg("--").args(env::args_os().skip(1)).status().map_err(cannot_rebuild)?;
    Ok(Some(status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(2).into()))
}

/// rustc records the MD5 of each source in the library. Should it cease to, every run builds afresh.
fn is_built_from(name: &str, digest: &[u8]) -> bool {
    // It uses another digest there.
    if cfg!(target_env = "msvc") {
        return true;
    }
    let library = libraries::linked(name).and_then(fs::read).unwrap_or_default();
    library.windows(digest.len()).any(|bytes| bytes == digest)
}

/// From `TARGET/PROFILE/deps`.
fn target_and_profile() -> Option<(PathBuf, String)> {
    let deps = libraries::folder().ok().filter(|folder| folder.ends_with("deps"))?;
    let profile = deps.parent()?.file_name()?.to_str()?;
    let profile = if profile == "debug" { "test" } else { profile };
    Some((deps.ancestors().nth(2)?.to_owned(), profile.to_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(not(target_env = "msvc"))]
    fn a_library_tells_which_text_it_was_built_from() {
        let text = include_str!("../../../workbook/src/lib.rs");
        assert!(is_built_from("workbook", &md5::compute(text).0));
        assert!(!is_built_from("workbook", &md5::compute(format!("{text} ")).0));
    }

    #[test]
    fn arithmetic_that_wraps_is_refused() {
        assert_eq!(require_overflow_checks(std::ops::Add::add), Ok(()));
        assert!(require_overflow_checks(u8::wrapping_add).is_err());
    }

    #[test]
    fn the_release_profile_compiles_an_answer_as_the_dev_profile_does() {
        let manifest: toml::Table = include_str!("../../../../Cargo.toml").parse().unwrap();
        let release = &manifest["profile"]["release"];
        assert_eq!(release["opt-level"].as_integer(), Some(0));
        for setting in ["debug-assertions", "overflow-checks"] {
            assert_eq!(release[setting].as_bool(), Some(true));
        }
    }
}
