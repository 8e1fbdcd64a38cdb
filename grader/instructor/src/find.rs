//! Which files of a submission are its answers.

mod catalogue;

pub use catalogue::Catalogue;

use crate::assignment::Task;
use crate::output::some_of;
use crate::submission::{Body, Contents, Entry, MAX_SOURCE_KIB, answer_path, is_source};
use catalogue::Claim;
use grader::stub;
use report::{Failure, Verdict};
use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;

/// How many of a submission's source files are read.
const MAX_SOURCES: usize = 500;
/// How many differing files are graded for one exercise.
const MAX_CANDIDATES: usize = 4;

/// A file that may be the answer.
#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    pub file: String,
    pub text: String,
}

/// What a submission holds for one exercise.
#[derive(Clone, Debug, PartialEq)]
pub enum Found {
    /// At least one, all different, the likeliest first.
    Answers(Vec<Candidate>),
    /// Nothing that can be graded, through the student's own doing.
    Refused(Box<Failure>),
    /// Why nothing could be read. That says nothing about the answer.
    Error(String),
}

impl Found {
    pub fn missing(message: impl Into<String>) -> Self {
        Found::Refused(Failure::new(Verdict::Unimplemented, message.into()))
    }

    pub fn candidates(&self) -> &[Candidate] {
        match self {
            Found::Answers(candidates) => candidates,
            _ => &[],
        }
    }
}

/// A source file, and the exercises that it may answer.
struct Source<'a> {
    path: &'a str,
    /// The error is what the file amounts to.
    text: Result<String, Found>,
    claims: Vec<(&'a str, Claim)>,
}

/// What `contents` hold for each of `tasks`, and the doubts about that.
///
/// `chosen` has the instructor's choice of a file, by exercise.
pub fn answers(
    contents: &Contents,
    catalogue: &Catalogue,
    tasks: &[Task],
    chosen: &BTreeMap<String, String>,
) -> (Vec<Found>, Vec<String>) {
    let mut doubts = contents.refusals.clone();
    let only_task = tasks.first().filter(|_| tasks.len() == 1).map(Task::name);
    let mut entries = own_sources(&contents.entries);
    if entries.len() > MAX_SOURCES {
        doubts.push(format!("only {MAX_SOURCES} of {} source files were read.", entries.len()));
        entries.sort_by_cached_key(|entry| catalogue.claims(&entry.path, "", only_task).is_empty());
        entries.truncate(MAX_SOURCES);
    }
    let sources = entries.into_iter().filter_map(|entry| {
        let (path, text) = (&*entry.path, read(entry));
        let mut claims = catalogue.claims(path, text.as_deref().unwrap_or_default(), only_task);
        claims.retain(|(exercise, _)| !chosen.contains_key(*exercise));
        let picked = chosen.iter().filter(|(_, file)| *file == path);
        claims.extend(picked.map(|(exercise, _)| (&**exercise, Claim::InPlace)));
        (!claims.is_empty()).then_some(Source { path, text, claims })
    });
    let sources = Vec::from_iter(sources);
    let found = tasks.iter().map(|task| {
        let name = task.name();
        pick(task, &sources, &mut doubts).unwrap_or_else(|| match chosen.get(name) {
            Some(file) => Found::Error(format!("the overrides choose {file}, which is not there.")),
            None => nothing_for(name, contents, &sources),
        })
    });
    (found.collect(), doubts)
}

/// The source files, less the solutions and the book that a copy of the workbook has.
fn own_sources(entries: &[Entry]) -> Vec<&Entry> {
    let before = |path: &'_ str, folder: &str| {
        format!("/{path}").split_once(&format!("/{folder}/")).map(|(root, _)| root.to_owned())
    };
    let roots = BTreeSet::from_iter(entries.iter().filter_map(|e| before(&e.path, "exercises")));
    let is_workbooks = |path: &str| {
        let parts = ["book", "docs", "grader", "solutions"];
        parts.iter().filter_map(|part| before(path, part)).any(|root| roots.contains(&root))
    };
    entries.iter().filter(|entry| is_source(&entry.path) && !is_workbooks(&entry.path)).collect()
}

fn read(Entry { path, body }: &Entry) -> Result<String, Found> {
    let refuse =
        |verdict, why: &str| Found::Refused(Failure::new(verdict, format!("{path} {why}")));
    let unreadable = |why: &str| Found::Error(format!("cannot read {path}: {why}"));
    let file = match body {
        Body::File(file) => file,
        Body::Unreadable(why) => return Err(unreadable(why)),
        Body::Link => return Err(refuse(Verdict::Rule, "is a link. Hand in the file itself.")),
        _ => {
            return Err(refuse(
                Verdict::Rule,
                "is not an ordinary file. Hand in the source as one.",
            ));
        }
    };
    let (mut bytes, most) = (Vec::new(), MAX_SOURCE_KIB << 10);
    (std::fs::File::open(file).and_then(|file| file.take(most + 1).read_to_end(&mut bytes)))
        .map_err(|error| unreadable(&error.to_string()))?;
    if bytes.len() as u64 > most {
        let why = format!("is larger than {MAX_SOURCE_KIB} KiB. Shorten it.");
        return Err(refuse(Verdict::Rule, &why));
    }
    report::text::decode(&bytes).map_err(|why| refuse(Verdict::CompileError, &why))
}

/// The answers to `task` among `sources`, if any of them claims to be one.
fn pick(task: &Task, sources: &[Source], doubts: &mut Vec<String>) -> Option<Found> {
    let name = task.name();
    let claim = |source: &Source| Some(source.claims.iter().find(|(to, _)| *to == name)?.1);
    let mut claimants = Vec::from_iter(sources.iter().filter_map(|one| Some((claim(one)?, one))));
    claimants.sort_by_key(|(claim, source)| (*claim, source.path.len()));

    let (mut texts, mut faults) = (Vec::<(Claim, &str, &String)>::new(), Vec::new());
    let mut seen = BTreeSet::new();
    for (claim, Source { path, text, .. }) in claimants {
        match text {
            Ok(text) => texts.extend(seen.insert(text).then_some((claim, *path, text))),
            Err(fault) => faults.push(fault),
        }
    }
    let error = faults.iter().find(|fault| matches!(fault, Found::Error(_)));
    if error.is_some() || texts.is_empty() {
        return error.or(faults.first()).map(|&fault| fault.clone());
    }
    doubts.extend(faults.iter().take(MAX_CANDIDATES).filter_map(|fault| match fault {
        Found::Refused(failure) => Some(format!("{name}: {}", failure.message)),
        _ => None,
    }));

    let stub_id = stub::recorded_id(&task.exercise.folder);
    let is_stub = |text: &str| stub_id.as_ref() == Some(&stub::id(text));
    if texts.iter().all(|(_, _, text)| is_stub(text)) {
        doubts.push(format!("{name}: {} is the stub, with no change.", texts[0].1));
    } else {
        texts.retain(|(_, _, text)| !is_stub(text));
    }
    if texts.len() > MAX_CANDIDATES {
        let rest = some_of(texts.drain(MAX_CANDIDATES..).map(|(_, path, _)| path));
        doubts.push(format!("{name}: there are too many versions. Not graded: {rest}."));
    }
    let candidate = |(claim, path, text): (Claim, &str, &String)| {
        if claim == Claim::Misnamed {
            doubts.push(format!("{name}: {path} has its types, but another exercise's name."));
        }
        Candidate { file: path.to_owned(), text: text.clone() }
    };
    Some(Found::Answers(texts.into_iter().map(candidate).collect()))
}

/// Why `contents` have no answer to `exercise`, as far as can be told.
fn nothing_for(exercise: &str, contents: &Contents, claimed: &[Source]) -> Found {
    let place = answer_path(exercise);
    let is_on_the_way =
        |path: &str| place.split('/').any(|part| path.rsplit('/').next() == Some(part));
    for Entry { path, body } in contents.entries.iter().filter(|entry| !is_source(&entry.path)) {
        match body {
            Body::Unreadable(why) => return Found::Error(format!("cannot read {path}: {why}")),
            Body::Link if is_on_the_way(path) => {
                let message = format!("{path} is a link. Hand in the files themselves.");
                return Found::Refused(Failure::new(Verdict::Rule, message));
            }
            _ => {}
        }
    }
    if !contents.refusals.is_empty() {
        let message = "no answer was found, and an archive was refused.";
        return Found::Refused(
            Failure::new(Verdict::Rule, message).explain(contents.refusals.join("\n")),
        );
    }
    let paths = contents.entries.iter().map(|entry| &*entry.path);
    let others = some_of(paths.filter(|path| claimed.iter().all(|source| source.path != *path)));
    let others = if others.is_empty() { others } else { format!(" Other files: {others}.") };
    Found::missing(format!("{place} is missing, and no other file has its name or types.{others}"))
}
