//! The exercise that docs/exercises.md builds from nothing.

use grader::answer::Answer;
use grader::build::Builder;
use grader::workbook::{Exercise, Workbook};
use grader::{files, grading};
use report::Verdict;
use std::path::Path;

/// The path and the text of each block of code whose first line names a file of the exercise.
fn listings(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| {
        let (comment, text) = block.split_once('\n')?.1.split_once('\n')?;
        Some((comment.split_once(' ')?.1, text)).filter(|_| comment.contains("/ex37_bridge/"))
    })
}

#[test]
fn the_documented_exercise_tells_its_answers_apart() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let page = std::fs::read_to_string(root.join("docs/exercises.md")).unwrap();
    let top = tempfile::tempdir().unwrap();
    listings(&page).for_each(|(path, text)| files::write(&top.path().join(path), text).unwrap());
    let [folder, solutions] =
        ["exercises", "solutions"].map(|kind| top.path().join(kind).join("ex37_bridge"));
    let manifest = report::Exercise::load(&folder).unwrap();
    let bridge = Exercise { name: "ex37_bridge".to_owned(), folder, solutions, manifest };

    // It is no member of this workspace, so it borrows the libraries of one that needs the same.
    let builder = Builder::new(Workbook::open(&root).unwrap());
    builder.dependencies(&builder.workbook.select(&["5".to_owned()]).unwrap()[0], &()).unwrap();
    let verdicts = |text: String| {
        let answer = Answer { shown: "lib.rs".to_owned(), text };
        let report = grading::grade(&builder, &bridge, &answer, &[], &()).unwrap().report;
        [report.checks[1].verdict, report.checks[2].verdict]
    };
    let [stub, right] = [bridge.answer_path(), bridge.solution_path()]
        .map(|path| std::fs::read_to_string(path).unwrap());
    assert_eq!(verdicts(stub), [Verdict::Unimplemented, Verdict::Skipped]);
    assert_eq!(
        verdicts(right.replace("while", "if")),
        [Verdict::MutualExclusion, Verdict::Skipped]
    );
    assert_eq!(
        verdicts(right.replace("notify_all", "notify_one")),
        [Verdict::Pass, Verdict::Deadlock]
    );
    assert_eq!(verdicts(right), [Verdict::Pass; 2]);
}
