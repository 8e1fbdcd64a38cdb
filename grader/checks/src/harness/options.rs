//! The test program's command line: its own flags, and those that cargo and nextest pass.

use std::ffi::OsString;
use std::path::PathBuf;

pub const HELP: &str = "\
Runs an exercise's checks.

Usage: checks [FILTER]... [OPTIONS]

  FILTER            run the checks whose names hold it, and their prerequisites
  --exact           a filter must be a whole name
  --alone           leave out the prerequisites that no filter names
  --skip FILTER     leave these checks out
  --verbose         show every scenario tried, and every failure in full
  --list            name the checks and run none
  --seed N          a further seed for the sampled searches; may be repeated
  --replay TOKEN    run the one schedule that a failure named
  --step [TOKEN]    give the position after those steps as JSON
  --report FILE     write JSON there, and print one line for each check
  --exercise DIR    the folder that holds exercise.toml
  --answer FILE     the source that was compiled
  --test-threads N  run at most N checks at once, each after its prerequisites
  --color WHEN      auto, always or never

Exit code: 0 passed, 1 failed, 2 could not grade.
";

/// libtest's flags that change nothing here.
const IGNORED_FLAGS: &[&str] = &[
    "--nocapture",
    "--no-capture",
    "--show-output",
    "--include-ignored",
    "--test",
    "--bench",
    "--quiet",
    "-q",
    "--report-time",
];

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Action {
    #[default]
    Grade,
    List,
    Replay(String),
    Step(Option<String>),
}

#[derive(Debug, Default)]
pub struct Options {
    pub action: Action,
    pub exercise: Option<PathBuf>,
    pub answer: Option<PathBuf>,
    pub report: Option<PathBuf>,
    pub seeds: Vec<u64>,
    pub parallel: Option<usize>,
    pub colour: Option<bool>,
    pub is_alone: bool,
    pub ignored_only: bool,
    pub help: bool,
    pub verbose: bool,
    /// The check to run in this very process. Only the harness passes it.
    pub child: Option<String>,
    filters: Vec<String>,
    skips: Vec<String>,
    exact: bool,
}

impl Options {
    pub fn parse(arguments: impl Iterator<Item = OsString>) -> Result<Self, String> {
        let mut options = Options::default();
        let mut arguments = arguments.peekable();
        while let Some(argument) = arguments.next() {
            let argument = text(argument);
            let (flag, mut attached) = match argument.split_once('=') {
                Some((flag, value)) if flag.starts_with("--") => (flag, Some(value.into())),
                _ => (argument.as_str(), None),
            };
            let is_value = |next: &OsString| !next.as_encoded_bytes().starts_with(b"--");
            let mut value = || {
                (attached.take().or_else(|| arguments.next_if(is_value)))
                    .ok_or_else(|| format!("`{flag}` needs a value. See `--help`."))
            };
            match flag {
                "--exercise" => options.exercise = Some(value()?.into()),
                "--answer" => options.answer = Some(value()?.into()),
                "--report" => options.report = Some(value()?.into()),
                "--seed" => options.seeds.push(number(flag, value()?)?),
                "--test-threads" => options.parallel = Some(number(flag, value()?)?),
                "--replay" => options.choose(Action::Replay(text(value()?)))?,
                "--step" => options.choose(Action::Step(value().ok().map(text)))?,
                "--list" => options.choose(Action::List)?,
                "--child" => options.child = Some(text(value()?)),
                "--skip" => options.skips.push(text(value()?)),
                "--alone" => options.is_alone = true,
                "--verbose" | "-v" => options.verbose = true,
                "--exact" => options.exact = true,
                "--ignored" => options.ignored_only = true,
                "--help" | "-h" => options.help = true,
                "--color" => {
                    options.colour = match text(value()?).as_str() {
                        "auto" => None,
                        "always" => Some(true),
                        "never" => Some(false),
                        other => {
                            return Err(format!(
                                "`--color` takes auto, always or never, not `{other}`."
                            ));
                        }
                    }
                }
                "--format" | "-Z" => drop(value()?),
                _ if IGNORED_FLAGS.contains(&flag) || flag.starts_with("-Z") => {}
                _ if flag.starts_with('-') => {
                    return Err(format!("there is no option `{flag}`. See `--help`."));
                }
                _ => options.filters.push(argument.clone()),
            }
        }
        Ok(options)
    }

    /// Whoever else builds the program, and the harness when it starts a check, names the files.
    pub fn is_built_by_cargo(&self) -> bool {
        self.answer.is_none() && self.exercise.is_none()
    }

    /// Whether the filters ask for the check `name`.
    pub fn selects(&self, name: &str) -> bool {
        let matches =
            |filter: &String| if self.exact { name == filter } else { name.contains(filter) };
        (self.filters.is_empty() || self.filters.iter().any(matches))
            && !self.skips.iter().any(matches)
            && !self.ignored_only
    }

    fn choose(&mut self, action: Action) -> Result<(), String> {
        match std::mem::replace(&mut self.action, action) {
            Action::Grade => Ok(()),
            _ => Err("give only one of `--list`, `--replay` and `--step`.".to_owned()),
        }
    }
}

fn text(argument: OsString) -> String {
    argument.to_string_lossy().into_owned()
}

fn number<N: std::str::FromStr>(flag: &str, value: OsString) -> Result<N, String> {
    let value = text(value);
    value.parse().map_err(|_| format!("`{flag}` takes a whole number, not `{value}`."))
}
