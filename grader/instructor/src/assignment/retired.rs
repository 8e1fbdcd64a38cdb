//! Modules that a hidden check takes from its exercise, and that the exercise no longer has.

use anyhow::{Result, bail};
use std::path::Path;
use std::process::Command;

/// The last release whose exercises had modules of written scenarios.
pub const LAST_WITH_MODULES: &str = "fc0dccc";

/// `source` with each module that `tests` lacks written into it, as git has it at `commit`.
/// The result stands alone, so it also builds in a bundle.
pub fn inline(source: &str, tests: &Path, commit: &str) -> Result<String> {
    let inline_line = |line: &str| {
        let declared = line.trim_end().strip_suffix(';').and_then(|line| line.split_once("mod "));
        let Some((prefix @ ("" | "pub "), name)) = declared else { return Ok(line.to_owned()) };
        let file = format!("{name}.rs");
        if tests.join(&file).exists() || tests.join(name).exists() || source.contains("#[path") {
            return Ok(line.to_owned());
        }
        let mut git = Command::new("git");
        git.current_dir(tests).args(["show", &format!("{commit}:./{file}")]);
        let Some(shown) = git.output().ok().filter(|output| output.status.success()) else {
            bail!(
                "the hidden check says `mod {name};`, and the exercise has no tests/{file}. If it \
                 had one in release {commit}, run this in a git clone of the workbook with its \
                 history, or put that module's text into the hidden file, as `mod {name} {{ .. }}`."
            );
        };
        Ok(format!("{prefix}mod {name} {{\n{}}}\n", String::from_utf8_lossy(&shown.stdout)))
    };
    source.split_inclusive('\n').map(inline_line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_module_that_has_gone_comes_from_git_or_is_named() {
        let folder = tempfile::tempdir().unwrap();
        let tests = folder.path().join("tests");
        let git = |arguments: &[&str]| {
            let mut git = Command::new("git");
            git.current_dir(&folder).args(["-c", "user.name=a", "-c", "user.email=a@example.com"]);
            assert!(git.args(arguments).output().unwrap().status.success());
        };
        grader::files::write(&tests.join("gone.rs"), "pub fn plot() {}\n").unwrap();
        git(&["init"]);
        git(&["add", "."]);
        git(&["commit", "--no-gpg-sign", "-m", "Release"]);
        std::fs::rename(tests.join("gone.rs"), tests.join("kept.rs")).unwrap();

        let whole = inline("mod kept;\nmod gone;\nfn main() {}", &tests, "HEAD").unwrap();
        assert_eq!(whole, "mod kept;\nmod gone {\npub fn plot() {}\n}\nfn main() {}");
        let error = inline("mod never;", &tests, "HEAD").unwrap_err().to_string();
        assert!(error.contains("no tests/never.rs"), "{error}");
    }
}
