//! From a submission to its row of the gradebook, with every doubt on the way.

use crate::assignment::Assignment;
use crate::batch::unless_panic;
use crate::deadline::{self, Lateness, Time};
use crate::find::{self, Catalogue, Found};
use crate::gradebook::{Mark, Row};
use crate::inspect::forgery;
use crate::output::{one_line, some_of};
use crate::overrides::Override;
use crate::submission::{Contents, History, Source, Submission};
use anyhow::Result;
use std::path::Path;

/// What was read from a submission.
pub struct Work<'a> {
    pub submission: &'a Submission,
    /// For each task.
    pub found: Vec<Found>,
    assignment: &'a Assignment,
    decided: &'a Override,
    commit: Option<String>,
    /// When it came, as git tells.
    time: Option<Time>,
    doubts: Vec<String>,
}

impl<'a> Work<'a> {
    /// Finds the answers in `submission`. Whatever goes wrong concerns this one alone.
    pub fn read(
        submission: &'a Submission,
        decided: &'a Override,
        assignment: &'a Assignment,
        catalogue: &Catalogue,
        scratch: &Path,
    ) -> Self {
        let (found, doubts) = (Vec::new(), Vec::new());
        let mut work =
            Work { submission, found, assignment, decided, commit: None, time: None, doubts };
        match &submission.source {
            None => work.has_nothing("nothing was handed in.".to_owned()),
            Some(source) => {
                if let Err(error) = unless_panic(|| work.take(source, catalogue, scratch)) {
                    work.found = vec![Found::Error(format!("{error:#}")); assignment.tasks.len()];
                }
            }
        }
        work
    }

    fn has_nothing(&mut self, why: String) {
        self.found = vec![Found::missing(&why); self.assignment.tasks.len()];
        self.doubts = vec![why];
    }

    fn due(&self) -> Option<Time> {
        self.decided.deadline.or(self.assignment.deadline)
    }

    fn take(&mut self, source: &Source, catalogue: &Catalogue, scratch: &Path) -> Result<()> {
        let (tasks, chosen) = (&self.assignment.tasks, &self.decided.files);
        let answers = |contents: &Contents| find::answers(contents, catalogue, tasks, chosen);
        let contents = source.contents(scratch)?;
        (self.found, self.doubts) = answers(&contents);
        if contents.is_whole_download() {
            self.doubts.push("this looks like a whole class. Give it to --download.".to_owned());
        }
        let Some(due) = self.due() else { return Ok(()) };
        match source.history(due, scratch)? {
            Some(History::At(commit, contents)) => {
                let (found, doubts) = answers(&contents);
                let has_changed = texts(&found).ne(texts(&self.found));
                (self.found, self.doubts) = (found, doubts);
                self.doubts.extend(has_changed.then(|| {
                    format!(
                        "commit {:.10} is graded, the last before the deadline. The answers have \
                         changed since.",
                        commit.id
                    )
                }));
                (self.commit, self.time) = (Some(commit.id), Some(commit.time));
            }
            Some(History::AllLate(first)) => {
                self.has_nothing(
                    "every commit is after the deadline, so none is graded.".to_owned(),
                );
                self.time = Some(first);
            }
            Some(History::Unusable(why)) => self.doubts.push(format!(
                "the deadline is not applied, and the files are graded as they are now. The git \
                 history cannot be read: {why}."
            )),
            None => {}
        }
        Ok(())
    }

    /// Its row, given the `marks` that the batch gave to what was found.
    pub fn row(&self, mut marks: Vec<Mark>) -> Row {
        let (mut review, mut confidential) = (self.doubts.clone(), self.submission.doubts.clone());
        for ((mark, found), task) in marks.iter_mut().zip(&self.found).zip(&self.assignment.tasks) {
            let name = &mark.name;
            let doubt = doubt(mark, found).filter(|doubt| !self.doubts.contains(doubt));
            mark.overridden = self.decided.points.get(name).copied();
            let set = mark.overridden.map(|points| format!("the instructor set {points} points."));
            review.extend(doubt.into_iter().chain(set).map(|reason| format!("{name}: {reason}")));
            if task.exercise.manifest.rules.allow_unsafe {
                confidential.extend(suspicion(mark, found));
            }
        }
        let mut row = Row {
            name: self.submission.name.clone(),
            student: self.submission.student.clone(),
            is_absent: self.submission.source.is_none(),
            points: marks.iter().map(Mark::points).sum(),
            exercises: marks,
            commit: self.commit.clone(),
            ..Row::default()
        };
        review.extend(self.apply_lateness(&mut row));
        if let Some(total) = self.decided.total {
            (row.points, row.penalty) = (Some(total), 0);
            review.push(format!("the instructor set the total to {total} points."));
        }
        confidential.extend(self.decided.reason.iter().map(|why| format!("override: {why}")));
        row.confidential = confidential.iter().map(|text| one_line(text)).collect();
        row.review = review.iter().chain(&confidential).map(|text| one_line(text)).collect();
        row
    }

    /// Records in `row` when the work came, takes off the penalty, and says so if it is late.
    fn apply_lateness(&self, row: &mut Row) -> Option<String> {
        let mut arrival = self.submission.arrival;
        arrival.time = self.time.or(arrival.time);
        row.submitted = arrival.time;
        let lateness = arrival.lateness(self.assignment.deadline, self.decided.deadline)?;
        row.late = Some(lateness != Lateness::InTime);
        let Lateness::Late(seconds) = lateness else {
            let is_excused = matches!(arrival.verdict, Some(Lateness::Late(_)));
            return is_excused.then(|| "late on the platform, but counted as in time.".to_owned());
        };
        row.seconds_late = seconds;
        row.penalty = self.assignment.penalty.of(row.points.unwrap_or(0), seconds);
        row.points = row.points.map(|points| points - row.penalty);
        let how = match seconds {
            Some(seconds) => format!("late by {}", deadline::describe(seconds)),
            None => "late, and the platform does not say by how much".to_owned(),
        };
        Some(match row.penalty {
            0 => how + ".",
            penalty => format!("{how}. Points taken off: {penalty}."),
        })
    }
}

fn texts(found: &[Found]) -> impl Iterator<Item = &String> {
    found.iter().flat_map(Found::candidates).map(|candidate| &candidate.text)
}

/// What a person should know about `mark`, the result of `found`.
fn doubt(mark: &Mark, found: &Found) -> Option<String> {
    match (found, &mark.error, &mark.file) {
        (_, Some(_), _) => {
            Some("it could not be graded, which says nothing about the answer.".into())
        }
        (Found::Refused(failure), ..) => Some(failure.message.clone()),
        (Found::Answers(candidates), _, Some(file)) if candidates.len() > 1 => {
            let others = candidates.iter().map(|one| &*one.file).filter(|other| other != file);
            Some(format!(
                "versions differ. {file} is graded, and scores no less than {}.",
                some_of(others)
            ))
        }
        _ => None,
    }
}

/// Why the score in `mark` may be forged, in an exercise that allows `unsafe`.
fn suspicion(mark: &Mark, found: &Found) -> Option<String> {
    let graded = found.candidates().iter().find(|one| Some(&one.file) == mark.file.as_ref())?;
    let means = forgery::means(&graded.text);
    (!means.is_empty()).then(|| {
        format!(
            "{}: read this answer before you trust its score. With `unsafe` it could forge its \
             result, and it has {}.",
            mark.name,
            means.join("; ")
        )
    })
}
