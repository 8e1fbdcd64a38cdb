use crate::fixture::{Fixture, finish};
use report::{CheckReport, Failure, Report, Step, Trace, Verdict};
use serde_json::{Value, json};

/// Means something to a spreadsheet, HTML, Markdown and a workflow's log.
const NAME: &str = "=1+1,\"<b>|##[error]";
const MESSAGE: &str = "::error::</pre> ``` ##[group] \u{1b}[2J";

/// A submission that passes `first`, and fails `second` with `message` if there is one.
fn row(name: &str, message: Option<&str>) -> Value {
    let failure = message.map(|message| {
        let mut failure = Failure::new(Verdict::Deadlock, message).explain(message).at_line(4);
        let step = Step { thread: 0, line: Some(4), text: "flag.load(SeqCst)".into(), note: None };
        failure.trace =
            Some(Trace { threads: vec!["P0".into()], steps: vec![step], repeats_from: None });
        failure
    });
    let second = CheckReport::new("second", 1, failure.map_or(Ok(()), Err));
    let report = Report::new("ex01_sum", vec![CheckReport::new("first", 3, Ok(())), second]);
    let points = report.points;
    let review = Vec::from_iter(message.filter(|&message| message == MESSAGE));
    let exercises = json!([{ "name": "ex01_sum", "file": format!("{name}.rs"), "report": report }]);
    json!({ "name": name, "points": points, "review": review, "exercises": exercises })
}

fn with_results(rows: &[Value]) -> Fixture {
    let gradebook = json!({
        "version": 1,
        "title": "Lab <1>",
        "assignment": "",
        "max_points": 4,
        "exercises": [{ "name": "ex01_sum", "max_points": 4, "hidden_checks": ["second"] }],
        "sandbox_gaps": ["use the network"],
        "submissions": rows,
        "alike": [{ "exercise": "ex01_sum", "submissions": [NAME, "bob"], "percent": 90 }],
    });
    let workbook = Fixture::new();
    workbook.write("results.json", gradebook.to_string());
    workbook
}

#[test]
fn a_class_in_each_format() {
    let stuck = Some("P0 waits for ever");
    let rows = [row(NAME, Some(MESSAGE)), row("ann", None), row("bob", stuck), row("cy", stuck)];
    let workbook = with_results(&rows);
    for format in ["text", "csv", "canvas", "junit", "html", "markdown"] {
        let ran = workbook.ask(&format!("merge results.json --format {format}"));
        let text = ran.says(0, "student code can use the network").stdout;
        insta::assert_snapshot!(format, text.rsplit("</head>").next().unwrap());
    }
    workbook.ask("merge results.json --format gradescope").says(2, "one submission, not 4");
    workbook.ask("merge results.json --format moodle").says(2, "participant numbers");
}

#[test]
fn what_a_student_wrote_is_no_command_to_a_workflow_or_a_terminal() {
    let workbook = with_results(&[row("::error::x\n::error::##[error]", Some(MESSAGE))]);
    for format in "text json csv canvas junit html markdown classroom gradescope".split(' ') {
        let text = workbook.ask(&format!("merge results.json --format {format}")).exits(0);
        assert!(!text.contains("##[") && !text.contains('\u{1b}'), "{text}");
        assert!(text.lines().all(|line| !line.trim_start().starts_with("::")), "{text}");
    }
    let gradebook = workbook.ask("merge results.json --format json").json(0);
    let check = &gradebook["submissions"][0]["exercises"][0]["report"]["checks"][1];
    assert_eq!(check["failure"]["message"], MESSAGE);
}

#[test]
fn a_submission_in_each_platforms_format() {
    let workbook = with_results(&[row("ann", Some(MESSAGE))]);
    let variables =
        ["CLASSROOM", "ASSIGNMENT", "SUBMISSION_TAG", "COMMIT_URL", "RELEASE_URL", "REVIEW_URL"];
    for format in ["markdown", "classroom", "classroom50", "gradescope"] {
        let mut command = workbook.command(&["merge", "results.json", "--format", format]);
        command.envs(variables.map(|name| (name, name.to_lowercase())));
        insta::assert_snapshot!(format!("one_{format}"), finish(command, "").exits(0));
    }
    workbook.ask("merge results.json --format classroom50").says(2, "CLASSROOM is not set");
}

#[test]
fn a_feedback_page_has_one_students_traces_and_no_other_name() {
    let mut rows = [row(NAME, Some(MESSAGE)), row("Bob", Some("P0 is stuck")), row("bob", None)];
    rows[1]["review"] = json!(["two versions", "Cynthia may own it"]);
    rows[1]["confidential"] = json!(["Cynthia may own it"]);
    let workbook = with_results(&rows);
    workbook.write("out/feedback/mine.html", "");
    workbook.ask("merge results.json --out out").exits(0);
    let page = workbook.read("out/feedback/bob.html");
    for text in ["3 of 4 points", "P0 is stuck", "flag.load(SeqCst)", "Bob.rs", "two versions"] {
        assert!(page.contains(text), "{text}");
    }
    assert!(!page.contains("Cynthia") && !page.contains("1+1") && !page.contains("90"));
    assert!(workbook.read("out/feedback/bob_2.html").contains("4 of 4 points"));
    assert!(!workbook.read("out/feedback/1-1-b-error.html").contains("<b>"));

    workbook.edit("results.json", r#""name":"bob""#, r#""name":"cy""#);
    workbook.ask("merge results.json --out out").exits(0);
    let exists = |name: &str| workbook.root.join("out/feedback").join(name).exists();
    assert!(exists("cy.html") && exists("mine.html") && !exists("bob_2.html"));
}
