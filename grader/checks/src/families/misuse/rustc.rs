//! Asks rustc which small programs that use the answer it accepts.
//!
//! Only the lines of its errors are read, never their wording.

use super::User;
use crate::harness::context::Context;
use crate::harness::libraries;
use report::{Failure, Verdict};
use serde_json::Value;
use std::collections::BTreeMap;
use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Output, Stdio};

/// What rustc calls a source that it reads from its input.
const STDIN: &str = "<anon>";

/// The error of each of `programs` that does not compile, by its index. Each is a function's body.
pub(super) fn errors(
    cx: &Context,
    user: &User,
    programs: &[&str],
) -> Result<BTreeMap<usize, String>, Box<Failure>> {
    // One line, so that a program's line number tells which it is.
    let mut source = format!("#![forbid(unsafe_code)] {}", user.prelude.replace('\n', " "));
    for (index, program) in programs.iter().enumerate() {
        source += &format!("\nfn program{index}() {{ {} }}", program.replace('\n', " "));
    }
    let output =
        cx.unwatched(|| rustc(user, &source)).map_err(|error| cannot_ask(&error.to_string()))?;
    let said = String::from_utf8_lossy(&output.stderr);
    let diagnostics = said.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let mut errors = BTreeMap::new();
    for error in diagnostics.filter(|diagnostic| diagnostic["level"] == "error") {
        let message = error["message"].as_str().unwrap_or_default();
        let spans = error["spans"].as_array().into_iter().flatten();
        for span in spans.filter(|span| span["is_primary"] == true && span["file_name"] == STDIN) {
            let line = span["line_start"].as_u64().and_then(|line| line.checked_sub(2));
            let index = line.ok_or_else(|| cannot_ask(message))?;
            errors.entry(index as usize).or_insert_with(|| message.to_owned());
        }
    }
    if errors.is_empty() && !output.status.success() {
        return Err(cannot_ask(&format!("it ended with {}: {said}", output.status)));
    }
    Ok(errors)
}

fn cannot_ask(cause: &str) -> Box<Failure> {
    Failure::new(Verdict::GraderError, "rustc could not try programs against the answer")
        .explain(format!("The cause: {cause}."))
        .explain("Put the rustc that built the checks on the PATH, or name it in RUSTC.")
}

fn rustc(user: &User, source: &str) -> io::Result<Output> {
    let (answer, search_paths) = compiled(user.name)?;
    let folder = env::var_os("CARGO_TARGET_TMPDIR").unwrap_or(user.scratch.into());
    let metadata = Path::new(&folder).join(format!("misuse-{}.rmeta", std::process::id()));
    let mut rustc = libraries::rustc();
    rustc.args(["-", "--edition=2024", "--crate-type=lib", "--emit=metadata", "-Awarnings"]);
    rustc.arg("--error-format=json").arg("-o").arg(&metadata);
    rustc.arg(format!("--extern={}={}", user.name, answer.display()));
    rustc.args(search_paths.iter().map(|path| format!("-L{path}")));
    let mut child = rustc.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    // If rustc has ended without reading, what it said tells why.
    let _ = child.stdin.take().map(|mut stdin| stdin.write_all(source.as_bytes()));
    let output = child.wait_with_output();
    let _ = std::fs::remove_file(metadata);
    output
}

/// The compiled answer, and rustc's search paths for what it depends on.
fn compiled(name: &str) -> io::Result<(PathBuf, Vec<String>)> {
    if let (Ok(paths), Some(scratch)) =
        (env::var("GRADER_SEARCH_PATHS"), env::var_os("CARGO_TARGET_TMPDIR"))
    {
        let answer = Path::new(&scratch).join(format!("lib{name}.rlib"));
        return Ok((answer, paths.lines().map(String::from).collect()));
    }
    let search_path = format!("dependency={}", libraries::folder()?.display());
    Ok((libraries::linked(name)?, vec![search_path]))
}
