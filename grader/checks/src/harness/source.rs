//! The file whose lines a trace shows.

use model::{Author, Quote, Site};
use std::cell::OnceCell;
use std::fs::{self, DirEntry};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

/// The code under test: the answer, or code that the exercise gives.
pub struct SourceFile {
    path: PathBuf,
    /// Whether `path` is only the end of what the compiler recorded.
    is_given: bool,
    text: String,
    /// Parsed when a trace is first needed, which a passing answer never does.
    calls: OnceCell<Vec<syntax::Call>>,
    has_delay_loop: OnceCell<bool>,
    statistics: Vec<(u32, u32)>,
    /// Whether `#[track_caller]` may put its operations on the lines of the checks that call it.
    tracks_callers: bool,
}

impl SourceFile {
    /// The file at `path`, which is absolute or as `file!()` gives it. For [`model::Scenario::source`].
    pub fn new(path: impl Into<PathBuf>, text: &str) -> Rc<Self> {
        Rc::new(Self::of(path.into(), text, false))
    }

    /// Code that the exercise gives, at `path` in its folder, such as `tests/given.rs`.
    pub fn given(path: &str, text: &str) -> Rc<Self> {
        Rc::new(Self::of(path.into(), text, true))
    }

    /// The answer to the exercise in `exercise_dir`, whose checks show which methods are called.
    pub(crate) fn answer(path: &Path, text: &str, exercise_dir: &Path) -> Rc<Self> {
        let read = |file: io::Result<DirEntry>| fs::read_to_string(file?.path());
        let checks: io::Result<String> =
            exercise_dir.join("tests").read_dir().and_then(|files| files.map(read).collect());
        let is_called = |name: &str| checks.as_ref().ok().is_none_or(|text| text.contains(name));
        let statistics = syntax::statistics(text, is_called);
        Rc::new(SourceFile { statistics, ..Self::of(path.into(), text, false) })
    }

    fn of(path: PathBuf, text: &str, is_given: bool) -> Self {
        SourceFile {
            path,
            is_given,
            text: text.to_owned(),
            calls: OnceCell::new(),
            has_delay_loop: OnceCell::new(),
            statistics: Vec::new(),
            tracks_callers: !is_given && syntax::has_word(text, "track_caller"),
        }
    }

    fn is(&self, file: &str) -> bool {
        if self.is_given {
            Path::new(file).ends_with(&self.path)
        } else {
            is_answer(&self.path, file)
        }
    }
}

impl model::Source for SourceFile {
    fn author(&self, file: &str) -> Author {
        // A primitive that is called through a function pointer reports a line of its own, or of `core`.
        let plain = file.replace('\\', "/");
        if self.is(file) {
            Author::Answer
        } else if plain.contains("grader/workbook/src/")
            || plain.contains("/library/core/src/")
            || self.tracks_callers && !plain.contains("grader/")
        {
            Author::Library
        } else {
            Author::Check
        }
    }

    fn has_delay_loop(&self) -> bool {
        *self.has_delay_loop.get_or_init(|| syntax::has_delay_loop(&self.text))
    }

    fn statistics(&self) -> &[(u32, u32)] {
        &self.statistics
    }

    fn listen(&self) -> Option<model::Listener> {
        let may_print = ["print", "dbg", "stdout", "stderr"].iter().any(|w| self.text.contains(w));
        let tap = may_print.then(os::Tap::open)?.ok()?;
        Some(Box::new(move || tap.take()))
    }

    fn quote(&self, site: Site) -> Option<Quote> {
        let calls = self.calls.get_or_init(|| syntax::calls(&self.text));
        let call =
            calls.iter().find(|call| (call.line, call.column) == (site.line(), site.column()))?;
        let syntax::Call { receiver, name, arguments, .. } = call.clone();
        self.is(site.file()).then_some(Quote { receiver, name, arguments })
    }
}

/// Whether `file`, from a [`std::panic::Location`], is the answer at the absolute path `answer`.
///
/// The compiler records a path as it was given: relative to a folder we do not know, or absolute.
pub(crate) fn is_answer(answer: &Path, file: &str) -> bool {
    let file = Path::new(file);
    let mut plain = PathBuf::new();
    for part in file.components() {
        match part {
            Component::ParentDir => drop(plain.pop()),
            Component::CurDir => {}
            part => plain.push(part),
        }
    }
    let is_same_file =
        || file.canonicalize().is_ok_and(|f| answer.canonicalize().is_ok_and(|a| a == f));
    answer.ends_with(&plain) || (file.is_absolute() && is_same_file())
}

#[cfg(test)]
mod tests {
    use super::*;
    use model::Source;

    #[test]
    fn an_answer_cannot_pass_its_operations_off_as_the_checks() {
        let author = |text| SourceFile::new("/lib.rs", text).author("exercises/ex/tests/checks.rs");
        assert!(author("pub fn lock() {} // track_caller") == Author::Check);
        assert!(author("#[track_caller] pub fn lock() {}") == Author::Library);
    }
}
