//! Grading many submissions with the instructor's checks.

mod score;
mod store;

pub use store::hash;

use crate::assignment::{Assignment, Task};
use crate::find::{Candidate, Found};
use crate::gradebook::Mark;
use crate::submission;
use anyhow::{Context, Result, anyhow, bail};
use grader::answer::Answer;
use grader::build::{Builder, Dependencies};
use grader::class::arguments::Settings;
use grader::class::sandbox::{self, Sandbox};
use grader::files::Scratch;
use grader::pristine::snapshot;
use grader::ui::{self, StatusLine};
use grader::workbook::{Exercise, Workbook};
use grader::{grading, parallel, process, stub, tree};
use report::{Report, Verdict, render};
use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use store::Store;

/// The processor time of one check, which is many times what a right answer takes.
const CHECK_SECONDS: u16 = 30;
/// The time on the clock for all of an exercise's checks. Reaching it is not held against anyone.
const WALL: Duration = Duration::from_secs(10 * 60);

/// One test program of a task.
struct Program {
    exercise: Exercise,
    /// Changes with the checks, and is the same on every machine.
    id: String,
}

/// An assignment whose dependencies are built.
pub struct Batch<'a> {
    /// What student code can do here although it should not.
    pub gaps: Vec<String>,
    assignment: &'a Assignment,
    /// For each task: its own checks, and its hidden ones if it has any.
    programs: Vec<Vec<Program>>,
    builder: Builder,
    store: Store,
    /// What else a stored report depends on.
    machine: String,
    jobs: Option<NonZeroUsize>,
    _hidden: Scratch,
}

impl<'a> Batch<'a> {
    /// The sandbox is to hide what is `handed_in`.
    pub fn prepare(
        workbook: Workbook,
        assignment: &'a Assignment,
        handed_in: &[PathBuf],
        settings: &Settings,
    ) -> Result<Self> {
        let mut builder = Builder::new(workbook.clone());
        let status = StatusLine::default();
        let tasks = assignment.tasks.iter();
        let built = tasks.clone().map(|task| builder.dependencies(&task.exercise, &status));
        let built = built.collect::<Result<Vec<_>>>()?;

        // A second check fills the time in which the first one sleeps.
        let checks_at_once = settings.jobs.map_or(2, |jobs| jobs.get().min(2));
        let sandbox = Sandbox::new(&built, &settings.allow_read, checks_at_once)?;
        let solutions = tasks.clone().map(|task| &*task.exercise.solutions);
        let gaps = sandbox.gaps(solutions.chain(handed_in.iter().map(PathBuf::as_path)));
        builder.launcher = Box::new(sandbox);
        let cpu = process::seconds_from("GRADER_CHECK_SECONDS", CHECK_SECONDS);
        builder.run_limit = process::Limit { cpu: Some(cpu), wall: Some(WALL.max(cpu * 20)) };

        let compiler = built[0].tool("rustc").metadata().and_then(|file| file.modified()).ok();
        let machine = format!("{:?}", (compiler, builder.compile_limit, cpu, &gaps));
        let checker = format!("{} {:?}", checker_id(&workbook.root, &built), assignment.seeds);
        let hidden = Scratch::new(&workbook.cache())?;
        let programs = tasks.map(|task| programs(task, &checker, hidden.path()));
        Ok(Batch {
            programs: programs.collect::<Result<_>>()?,
            store: Store::new(workbook.cache().join("results"), settings.fresh),
            jobs: settings.jobs,
            _hidden: hidden,
            gaps,
            assignment,
            builder,
            machine,
        })
    }

    /// Equal for batches whose scores can be compared.
    pub fn id(&self) -> String {
        let points = self.assignment.tasks.iter().flat_map(Task::checks).map(|check| check.points);
        let programs = self.programs.iter().flatten().map(|program| program.id.clone());
        hash(programs.chain(points.map(|points| points.to_string())))
    }

    /// Tries the checks on answers whose verdict is known, or a fault in them would fail everybody.
    pub fn try_checks(&self) -> Result<()> {
        let tasks = Vec::from_iter(0..self.programs.len());
        let trials = self.map(&tasks, "tried the checks of", |&task| self.try_checks_of(task))?;
        self.store.take_count();
        for (trial, task) in trials.into_iter().zip(&self.assignment.tasks) {
            let name = task.name();
            trial.with_context(|| {
                format!("the checks of {name} do not work, so nobody is graded")
            })?;
        }
        Ok(())
    }

    fn try_checks_of(&self, task: usize) -> Result<()> {
        let (workbook, exercise) = (&self.builder.workbook, &self.assignment.tasks[task].exercise);
        let has_solution = exercise.solution_path().exists();
        let (what, text) = match has_solution {
            true => ("reference answer", Some(Answer::solution(workbook, exercise)?.text)),
            false => ("stub", snapshot::stub(&workbook.root, &exercise.folder)),
        };
        // A student's own repository may have neither.
        let Some(text) = text else { return Ok(()) };
        let answer = Answer { shown: submission::answer_path(&exercise.name), text };
        let report = self.report(task, &answer)?;
        let has_compiled = report.checks.iter().all(|check| check.verdict != Verdict::CompileError);
        if !has_compiled || has_solution && !report.passed {
            bail!("this is how the {what} fares:\n\n{}", render::report(&report, what, false));
        }
        Ok(())
    }

    /// Marks for what was found in each submission, and how many test programs had to run for them.
    pub fn grade(&self, class: &[&[Found]]) -> Result<(Vec<Vec<Mark>>, usize)> {
        let work = Vec::from_iter(class.iter().flat_map(|found| found.iter().enumerate()));
        let marks = self.map(&work, "graded", |&(task, found)| self.mark(task, found))?;
        let mut marks = marks.into_iter();
        let rows = class.iter().map(|found| marks.by_ref().take(found.len()).collect());
        Ok((rows.collect(), self.store.take_count()))
    }

    fn mark(&self, index: usize, found: &Found) -> Mark {
        let task = &self.assignment.tasks[index];
        let mut mark = Mark { name: task.name().to_owned(), ..Mark::default() };
        let result = unless_panic(|| match found {
            Found::Answers(candidates) => self.grade_best(index, candidates, &mut mark),
            Found::Refused(failure) => {
                mark.report = Some(score::refusal(task, failure)?);
                Ok(())
            }
            Found::Error(why) => bail!("{why}"),
        });
        if let Err(error) = result {
            (mark.report, mark.error) = (None, Some(format!("{error:#}")));
        }
        mark
    }

    /// Leaves in `mark` the first of `candidates` that scores best. Neither a file's name nor its
    /// date tells which one the student meant.
    fn grade_best(&self, task: usize, candidates: &[Candidate], mark: &mut Mark) -> Result<()> {
        for Candidate { file, text } in candidates {
            // One name for all, so that equal answers have equal reports.
            let answer = Answer { shown: submission::answer_path(&mark.name), text: text.clone() };
            let report = self.report(task, &answer);
            if report.as_ref().map_or(true, |report| Some(report.points) > mark.points()) {
                (mark.answer, mark.file) = (Some(stub::id(text)), Some(file.clone()));
                if mark.report.insert(report?).passed {
                    break;
                }
            }
        }
        Ok(())
    }

    fn report(&self, task: usize, answer: &Answer) -> Result<Report> {
        let mut found = Vec::new();
        for Program { exercise, id } in &self.programs[task] {
            let seeds = &self.assignment.seeds;
            let grade = || Ok(grading::grade(&self.builder, exercise, answer, seeds, &())?.report);
            let id = format!("{id} {}", self.machine);
            found.extend(self.store.get(&id, &answer.text, grade)?.checks);
        }
        score::report(&self.assignment.tasks[task], &found)
    }

    /// Does `work` on all cores, and shows how far it is.
    fn map<T: Sync, R: Send>(
        &self,
        items: &[T],
        verb: &str,
        work: impl Fn(&T) -> R + Sync,
    ) -> Result<Vec<R>> {
        let (status, done, total) = (StatusLine::default(), Mutex::new(0), items.len());
        let results = parallel::map(items, self.jobs, |item| {
            process::stop_if_asked()?;
            let result = work(item);
            process::stop_if_asked()?;
            let mut done = done.lock().unwrap();
            *done += 1;
            let progress = format!("{verb} {done} of {total}");
            if ui::is_capable(&std::io::stderr()) {
                status.show(&format!("{} {progress}", ui::bar(*done, total, 20)));
            } else if *done % 25 == 0 {
                ui::aside(&(progress + "\n"));
            }
            Ok(result)
        });
        results.into_iter().collect()
    }
}

/// Turns a panic in `work` into an error, so that it costs one answer and not the batch.
pub fn unless_panic(work: impl FnOnce() -> Result<()>) -> Result<()> {
    let panicked = |_| Err(anyhow!("the grader panicked. Please report it."));
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(panicked)
}

fn programs(task: &Task, checker: &str, scratch: &Path) -> Result<Vec<Program>> {
    let hidden = task.hidden.as_ref().map(|hidden| hidden.as_exercise(&task.exercise, scratch));
    let program = |exercise: Exercise| {
        let files = store::hash_files(&exercise.folder, sandbox::check_files(&exercise.folder));
        Program { id: hash([checker, &exercise.name, &files]), exercise }
    };
    Ok([task.exercise.clone()].into_iter().chain(hidden.transpose()?).map(program).collect())
}

/// Changes with the sources and versions of the libraries that the checks are built on.
fn checker_id(root: &Path, built: &[Arc<Dependencies>]) -> String {
    let crates: BTreeSet<&PathBuf> = built.iter().flat_map(|built| &built.sources).collect();
    let sources = crates.into_iter().flat_map(|folder| tree::files(&folder.join("src")));
    let files = store::hash_files(root, sources.chain([root.join("Cargo.lock")]));
    format!("{} {files}", env!("CARGO_PKG_VERSION"))
}
