//! Which parts of the standard library and which crates an answer may name.

use report::Rules;

/// Paths below `std`, `core` and `alloc` that are allowed with everything in them.
const ALLOWED: &str = "
    any array ascii borrow boxed char clone cmp collections convert default error fmt hash hint
    iter marker mem num ops option pin prelude primitive ptr rc result slice str string vec
    f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize

    assert assert_eq assert_ne cfg column compile_error concat dbg debug_assert debug_assert_eq
    debug_assert_ne eprint eprintln file format format_args line matches module_path print println
    stringify todo unimplemented unreachable write writeln

    io::Error io::ErrorKind io::Result io::Write io::prelude io::stderr io::stdout
    panic::AssertUnwindSafe panic::Location panic::RefUnwindSafe panic::UnwindSafe
    panic::catch_unwind panic::resume_unwind
    process::abort process::exit
    sync::Arc sync::LockResult sync::PoisonError sync::TryLockError sync::TryLockResult
    sync::atomic::Ordering
    thread::panicking thread::yield_now
    time::Duration";

/// Names inside allowed paths that give random numbers or show another thread's doings.
const EXCEPTIONS: &[&str] = &["RandomState", "strong_count", "weak_count"];
/// The ones that are methods, which a type under any name has.
const COUNTS: &[&str] = EXCEPTIONS.split_at(1).1;

const READS_OUTSIDE: &[&str] = &["include", "include_str", "include_bytes", "env", "option_env"];
const ASSEMBLY: &[&str] = &["asm", "global_asm", "naked_asm"];
const REFUSED_CRATES: &[&str] = &["model", "checks", "shuttle", "loom", "libc", "nix"];
const STANDARD: &[&str] = &["std", "core", "alloc"];

/// How the rules see a path.
pub enum Standing {
    Allowed,
    /// A module that holds allowed and refused things.
    Partly,
    /// Refused on account of this many of its leading segments.
    Refused(usize),
}

pub struct Policy {
    usual: Vec<Vec<String>>,
    extra: Vec<Vec<String>>,
}

impl Policy {
    pub fn new(rules: &Rules) -> Self {
        let split = |path: &str| normal(&path.split("::").map(String::from).collect::<Vec<_>>());
        Policy {
            usual: ALLOWED.split_whitespace().map(|path| split(&format!("std::{path}"))).collect(),
            extra: rules.allow.iter().map(|path| split(path)).collect(),
        }
    }

    /// Whether a macro that needs no import is refused.
    pub fn refuses_macro(&self, name: &str) -> bool {
        let path = ["std".to_owned(), name.to_owned()];
        let is_allowed = |allowed: &Vec<String>| {
            *allowed == path || (allowed.starts_with(&path[..1]) && allowed.ends_with(&path[1..]))
        };
        is_refused_macro(name) && !self.extra.iter().any(is_allowed)
    }

    /// Whether `name` is refused as a method, whatever it is called on.
    pub fn refuses_method(&self, name: &str) -> bool {
        let path = ["std", "sync", "Arc", name].map(String::from);
        COUNTS.contains(&name) && matches!(self.standing(&path), Standing::Refused(_))
    }

    /// The paths that are allowed with all that is in them, without their crate's name.
    pub fn allowed_in_std(&self) -> impl Iterator<Item = &[String]> {
        let paths = self.usual.iter().chain(&self.extra);
        paths.filter(|path| path[0] == "std").map(|path| &path[1..])
    }

    /// The macros that need no import and are refused.
    pub fn refused_macros(&self) -> impl Iterator<Item = &'static str> {
        READS_OUTSIDE
            .iter()
            .copied()
            .chain(["thread_local"])
            .filter(|name| self.refuses_macro(name))
    }

    /// Judges a path that starts with a crate's name.
    pub fn standing(&self, path: &[String]) -> Standing {
        let path = normal(path);
        let is_guarded = path[0] == "std" || REFUSED_CRATES.contains(&path[0].as_str());
        if !is_guarded || self.extra.iter().any(|allowed| path.starts_with(allowed)) {
            return Standing::Allowed;
        }
        if self.usual.iter().any(|allowed| path.starts_with(allowed)) {
            let is_exception = |name: &String| {
                EXCEPTIONS.contains(&name.as_str())
                    || (path[1] == "prelude" && self.refuses_macro(name))
            };
            return (path.iter().position(is_exception))
                .map_or(Standing::Allowed, |index| Standing::Refused(index + 1));
        }
        let shared = |allowed: &Vec<String>| {
            allowed.iter().zip(&path).take_while(|(ours, theirs)| ours == theirs).count()
        };
        match self.usual.iter().chain(&self.extra).map(shared).max().unwrap_or(0) {
            length if length == path.len() => Standing::Partly,
            length => Standing::Refused(length + 1),
        }
    }

    /// What to do instead of using `path`. A macro's name ends in `!`.
    pub fn instead(&self, path: &[String]) -> String {
        let path = normal(path);
        let names: Vec<&str> = path.iter().map(String::as_str).collect();
        let last = names[names.len() - 1].trim_end_matches('!');
        let unseen = "The checker cannot see what threads do through the standard library's own.";
        let advice = match names.as_slice() {
            ["std", "sync", "atomic", "compiler_fence"] => {
                "It restrains only the compiler, not the processor. \
                 Use `workbook::sync::atomic::fence` instead."
            }
            ["std", "sync", "atomic", ..] => {
                return format!(
                    "Use the atomics and `fence` of `workbook::sync::atomic` instead. {unseen}"
                );
            }
            ["std", "sync", ..] => {
                return format!(
                    "Use what the task offers from `workbook::sync` instead: its atomics, or its \
                     `Mutex`, `Condvar` and `Semaphore` where the task allows them. {unseen}"
                );
            }
            ["std", "cell", ..] => {
                "Keep shared data in `workbook::sync::atomic` or `workbook::cell` instead, where \
                 the checker can see it."
            }
            ["std", "thread", "sleep"] => "Use `workbook::thread::sleep` instead.",
            ["std", "thread", ..] => {
                "The checks start the threads. To wait, use `workbook::thread::{yield_now, sleep}` \
                 instead. Tests of your own may use threads under `#[cfg(test)]`."
            }
            ["std", "time", ..] => {
                "A clock makes every run different. Count attempts instead, or use \
                 `workbook::thread::sleep` with a `Duration`."
            }
            ["std", ..] if last == "thread_local" => {
                "The checker runs all its threads on one real thread. Use a local variable or a \
                 field with one slot for each thread instead."
            }
            ["std", ..] if ASSEMBLY.contains(&last) || names.get(1) == Some(&"arch") => {
                "The checker cannot see machine instructions. Use `workbook::sync::atomic` instead."
            }
            ["std", ..] if READS_OUTSIDE.contains(&last) => {
                "An answer is this one file and depends on nothing outside it. Write the code or \
                 the value here instead."
            }
            ["std", ..] => {
                "An answer must do the same on every run and share only what the checker can see. \
                 Use `workbook` and plain computation instead: docs/rules.md has the list."
            }
            _ => "That crate is for the checks. Use `workbook` instead.",
        };
        advice.to_owned()
    }
}

fn is_refused_macro(name: &str) -> bool {
    name == "thread_local" || READS_OUTSIDE.contains(&name) || ASSEMBLY.contains(&name)
}

/// `core` and `alloc` are parts of `std`.
fn normal(path: &[String]) -> Vec<String> {
    let mut path = path.to_vec();
    if STANDARD.contains(&path[0].as_str()) {
        path[0] = "std".to_owned();
    }
    path
}
