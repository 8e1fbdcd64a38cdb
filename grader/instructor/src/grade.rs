//! `grade` and `merge`.

use crate::assignment::Assignment;
use crate::batch::{self, Batch};
use crate::find::Catalogue;
use crate::gradebook::{self, Alike, Column, Gradebook, Shard};
use crate::inspect::alike;
use crate::marking::Work;
use crate::roster::Roster;
use crate::submission::{self, Download, Submission};
use crate::{deadline, output, overrides};
use anyhow::{Result, bail};
use grader::class::arguments::{Grade, Merge};
use grader::files::Scratch;
use grader::pristine::snapshot;
use grader::workbook::Workbook;
use grader::{Outcome, parallel, process, ui};
use std::path::Path;
use std::sync::Arc;

pub fn grade(arguments: &Grade) -> Result<Outcome> {
    let workbook = Workbook::find()?;
    let mut assignment = Assignment::load(&arguments.selection, &workbook)?;
    assignment.seeds.extend(&arguments.seed);
    let deadline = arguments.deadline.as_deref().map(deadline::parse).transpose()?;
    assignment.deadline = deadline.or(assignment.deadline);
    let exercises: Vec<Column> = assignment.tasks.iter().map(Column::new).collect();
    let max_points = exercises.iter().map(|column| column.max_points).sum();

    let scratch = Scratch::new(&workbook.cache())?;
    let roster = arguments.roster.as_deref().map(Roster::load).transpose()?;
    let (class, mut notes) = class(arguments, roster.as_ref(), scratch.path())?;
    notes.extend(roster.iter().flat_map(|roster| roster.notes(max_points)));
    let path = arguments.overrides.as_deref().or(assignment.overrides.as_deref());
    let (overrides, unused) = overrides::load(path, &workbook, &assignment, &class)?;
    notes.extend(unused);
    let (index, count) = arguments.shard.unwrap_or((1, 1));
    let students = class.iter().skip(index - 1).step_by(count).map(|one| &one.student);
    output::prepare(&arguments.output, &assignment.title, &Vec::from_iter(students))?;

    let handed_in = [&arguments.submissions, arguments.download.as_slice()].concat();
    let batch = Batch::prepare(workbook.clone(), &assignment, &handed_in, &arguments.settings)?;
    if arguments.require_sandbox && !batch.gaps.is_empty() {
        bail!(
            "the sandbox is incomplete here: student code can {}. Grade elsewhere, or leave \
             out --require-sandbox.",
            batch.gaps.join(", and ")
        );
    }
    batch.try_checks()?;

    // Every shard reads the whole class, so that answers are compared across shards.
    let catalogue = Catalogue::new(&workbook);
    let pairs = Vec::from_iter(class.iter().zip(&overrides));
    let works = parallel::map(&pairs, arguments.settings.jobs, |&(submission, decided)| {
        Work::read(submission, decided, &assignment, &catalogue, scratch.path())
    });
    process::stop_if_asked()?;
    let part = Vec::from_iter(works.iter().skip(index - 1).step_by(count));
    let (marks, runs) = batch.grade(&Vec::from_iter(part.iter().map(|work| &work.found[..])))?;
    let answers = marks.iter().flatten().flat_map(|mark| &mark.answer).count();
    ui::aside(&format!("answers: {answers}, new results: {runs}\n"));

    let names = class.iter().map(|submission| submission.name.clone());
    let class = batch::hash(names.chain(assignment.deadline.map(|time| time.to_rfc3339())));
    let gradebook = Gradebook {
        version: gradebook::VERSION,
        title: assignment.title.clone(),
        assignment: batch.id(),
        deadline: assignment.deadline,
        canvas_column: roster.and_then(|roster| roster.canvas_column(&assignment.title)),
        shard: arguments.shard.map(|(index, count)| Shard { index, count, class }),
        sandbox_gaps: batch.gaps.clone(),
        submissions: part.iter().zip(marks).map(|(work, marks)| work.row(marks)).collect(),
        alike: alike_pairs(&workbook, &assignment, &works),
        max_points,
        exercises,
        notes,
    };
    output::deliver(&arguments.output, &gradebook)
}

/// Everybody who gets a row, in order, and notes on what was left out.
fn class(
    arguments: &Grade,
    roster: Option<&Roster>,
    scratch: &Path,
) -> Result<(Vec<Submission>, Vec<String>)> {
    let (mut class, mut notes) = (submission::at(&arguments.submissions)?, Vec::new());
    if let Some(path) = &arguments.download {
        let Download { submissions, note } = Download::read(path, scratch)?;
        class.extend(submissions);
        notes.extend(note);
    }
    roster.inspect(|roster| roster.apply(&mut class));
    submission::sort(&mut class)?;
    Ok((class, notes))
}

fn alike_pairs(workbook: &Workbook, assignment: &Assignment, works: &[Work]) -> Vec<Alike> {
    // A group hands in one piece of work.
    let mut seen = std::collections::BTreeSet::new();
    let is_new = |work: &&Work| work.submission.source.iter().any(|s| seen.insert(Arc::as_ptr(s)));
    let works = Vec::from_iter(works.iter().filter(is_new));
    let mut found = Vec::new();
    for (index, task) in assignment.tasks.iter().enumerate() {
        let versions = works.iter().map(|work| work.found[index].candidates());
        let texts = versions.map(|versions| versions.iter().map(|one| &*one.text).collect());
        let stub = snapshot::stub(&workbook.root, &task.exercise.folder).unwrap_or_default();
        found.extend(alike::pairs(&Vec::from_iter(texts), &stub).into_iter().map(
            |(a, b, percent)| {
                let submissions = [a, b].map(|work| works[work].submission.name.clone());
                Alike { exercise: task.name().to_owned(), submissions, percent }
            },
        ));
    }
    found.sort();
    found
}

pub fn merge(arguments: &Merge) -> Result<Outcome> {
    let parts = arguments.files.iter().map(|path| Gradebook::load(path)).collect::<Result<_>>()?;
    let gradebook = Gradebook::merge(parts)?;
    let students = Vec::from_iter(gradebook.submissions.iter().map(|row| &row.student));
    output::prepare(&arguments.output, &gradebook.title, &students)?;
    output::deliver(&arguments.output, &gradebook)
}
