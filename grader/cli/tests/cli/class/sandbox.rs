//! Each answer here earns its points only if it gets out. All that it aims at is the test's own.

use super::summary;
use crate::fixture::{self, ANSWER, Fixture, finish, sum};
use grader::answer::Answer;
use grader::build::{Builder, Launcher, Stage};
use grader::workbook::Workbook;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

fn lacks(protection: &str) -> bool {
    os::sandbox_gaps().iter().any(|gap| gap.starts_with(protection))
}

#[test]
fn an_answer_that_is_past_the_rules_gets_out_only_where_the_report_says() {
    let workbook = Fixture::new();
    let allow = "[rules]\nallow = ['std::env', 'std::fs', 'std::net', 'std::os']\n[verify]";
    workbook.edit("exercises/ex01_sum/exercise.toml", "[verify]", allow);
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let mailbox = workbook.root.with_file_name("mailbox");
    let _receiver = std::os::unix::net::UnixDatagram::bind(&mailbox).unwrap();
    let send = format!("|(one, _)| one.send_to(b\"out\", {mailbox:?})");
    let read = |path: &str| format!("std::fs::read({:?})", workbook.root.join(path));
    let has_files = lacks("read and write");
    let attempts = [
        ("checks", read("exercises/ex01_sum/tests/checks.rs"), true),
        ("classmate", read(&format!("../checks/{ANSWER}")), has_files),
        ("instructor", read(ANSWER), has_files),
        (
            "network",
            format!("std::net::TcpStream::connect(\"{}\")", listener.local_addr().unwrap()),
            lacks("use the network"),
        ),
        (
            "pair",
            format!("std::os::unix::net::UnixDatagram::pair().and_then({send})"),
            lacks("use the network"),
        ),
        ("solution", read("solutions/ex01_sum/lib.rs"), has_files),
        ("variable", "std::env::var(\"COURSE\")".to_owned(), false),
        ("write", format!("std::fs::write({:?}, \"\")", workbook.root.join("new")), has_files),
    ];
    let mut grade = workbook.command(&["grade", "--exercises", "1", "--format", "json"]);
    for (name, attempt, _) in &attempts {
        workbook.hand_in(name, sum(&format!("if {attempt}.is_ok() {{ a + b }} else {{ 0 }}")));
        grade.arg(format!("../{name}")).env("COURSE", "private");
    }
    let gradebook = finish(grade, "").json(0);
    assert_eq!(gradebook["sandbox_gaps"], serde_json::json!(os::sandbox_gaps()));
    let verdicts = summary(&gradebook).concat();
    assert!(!verdicts.contains("rule") && !verdicts.contains("compile-error"), "{verdicts}");
    for (row, (name, _, gets_out)) in
        gradebook["submissions"].as_array().unwrap().iter().zip(attempts)
    {
        assert_eq!(row["points"], if gets_out { 2 } else { 0 }, "{name}");
    }
}

#[test]
fn links_and_macros_reach_no_other_file_even_where_it_is_readable() {
    let workbook = Fixture::new();
    let solution = workbook.root.join("solutions/ex01_sum/lib.rs");
    workbook.hand_in("include", format!("include!({solution:?});"));
    let module = format!("($k:tt $end:tt) => {{ #[path = {solution:?}] $k x $end pub use x::*; }}");
    workbook.hand_in("macro", format!("macro_rules! m {{ {module} }} m!(mod ;);"));
    for (student, link, target) in
        [("file", ANSWER, &solution), ("folder", "exercises", &workbook.root)]
    {
        let link = workbook.root.with_file_name(student).join(link);
        std::fs::create_dir_all(link.parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(target, link).unwrap();
    }
    let grade = "grade ../file ../folder ../include ../macro --exercises 1 --allow-read solutions";
    let ran = workbook.ask(&format!("{grade} --format json")).says(0, "can read the solutions");
    let refused = ["file", "folder", "include", "macro"];
    assert_eq!(summary(&ran.json(0)), refused.map(|name| format!("{name} 0 rule,skipped,skipped")));
    workbook.ask(&format!("{grade} --require-sandbox")).says(2, "the sandbox is incomplete");
}

#[test]
fn what_macros_hide_and_what_the_compiler_cannot_bear_cost_that_answer_alone() {
    let workbook = Fixture::new();
    let join = "macro_rules! join { ($([$($piece:tt)*])*) => { $($($piece)*)* } }\n";
    let with = |items: &str| format!("{join}{items}\n{}", sum("a + b"));
    let blocks = format!("{}a + b{}", "{".repeat(3000), "}".repeat(3000));
    let layers = format!("pub type Deep = {}u8{};", "[".repeat(200), "; 1]".repeat(200));
    let hidden_unsafe = "macro_rules! skip { ($a:tt $b:tt fn $($rest:tt)*) => { $($rest)* } }
        macro_rules! m { () => { skip!(#[test] fn unsafe fn f() {}); } } m!();";
    let answers = [
        ("blocks", sum(&blocks), "0 compile-error"),
        ("honest", with("join!([use std::mem] [::] [swap;]);"), "2 pass"),
        ("layers", with(&format!("{layers} pub fn f(_: Deep) {{}}")), "0 compile-error"),
        ("path", with("join!([use std::hash] [::] [RandomState;]);"), "0 rule"),
        ("unsafety", with(hidden_unsafe), "0 rule"),
    ];
    let mut grade = workbook.command(&["grade", "--exercises", "1", "--format", "json"]);
    for (name, answer, _) in &answers {
        workbook.hand_in(name, answer);
        grade.arg(format!("../{name}"));
    }
    let lines = summary(&finish(grade, "").json(0));
    for (line, (name, _, start)) in lines.iter().zip(answers) {
        assert!(line.starts_with(&format!("{name} {start}")), "{line}");
    }
}

/// Has the program at its path read the answers.
struct Reader(std::path::PathBuf);

impl Launcher for Reader {
    fn wrap(&self, stage: Stage, _: &Path, _: Command) -> anyhow::Result<Command> {
        assert_eq!(stage, Stage::Rules);
        let mut endless = Command::new(&self.0);
        endless.args(["-c", "while :; do :; done"]);
        Ok(endless)
    }

    fn grader(&self) -> Option<&Path> {
        Some(&self.0)
    }
}

#[test]
fn an_answer_that_takes_too_long_to_read_breaks_the_rules() {
    let fixture = Fixture::new();
    let mut builder = Builder::new(Workbook::open(&fixture.root).unwrap());
    builder.launcher = Box::new(Reader("sh".into()));
    builder.compile_limit.cpu = Some(Duration::from_secs(1));
    let exercise = builder.workbook.exercise("1").unwrap();
    let answer = Answer { shown: String::new(), text: sum("a + b") };
    let report = grader::grading::grade(&builder, &exercise, &answer, &[], &()).unwrap().report;
    assert!(report.checks[0].failure.as_ref().unwrap().message.contains("too much time"));
}

/// The signal that ends `script` under these `limits`, if one does. It finds `folder` as `.`.
fn confine(folder: &Path, limits: &str, script: &str) -> Option<i32> {
    let mut command = fixture::command(folder, &["confine", "--read", "/", "--write", "."]);
    command.args(limits.split(' ')).args(["--", "sh", "-c", script]);
    command.stderr(Stdio::null()).status().unwrap().signal()
}

#[test]
fn memory_threads_and_files_are_limited_and_nothing_is_left_running() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, out_of_limits) = (folder.path(), Some(libc::SIGXCPU));
    let read = |name| std::fs::read_to_string(folder.join(name)).unwrap();

    let hoard = "x=$(head -c 30000000 /dev/zero | tr '\\0' x); sleep 60; echo \"$x\"";
    assert_eq!(confine(folder, "--memory-mib 20", hoard), out_of_limits);

    let crowd = "for i in 1 2 3 4 5 6; do sleep 60 & done; wait $!; echo $? >status";
    assert_eq!(confine(folder, "--threads 6", crowd), None);
    assert_eq!(read("status"), "137\n");

    let fill = "exec head -c 3000000 /dev/zero >large";
    assert_eq!(confine(folder, "--file-mib 1", fill), out_of_limits);
    assert_eq!(read("large").len(), 1 << 20);

    assert_eq!(confine(folder, "--threads 9", "setsid sleep 60 & echo $! >orphan"), None);
    assert!(!Path::new("/proc").join(read("orphan").trim()).exists());
}

#[test]
fn a_confined_program_signals_no_other_process_and_has_no_capabilities() {
    let folder = tempfile::tempdir().unwrap();
    // Signal 0 only asks, and its parent is the supervisor that this test starts.
    let script = "kill -0 $PPID; echo $? >signal; grep CapEff /proc/self/status >capabilities";
    assert_eq!(confine(folder.path(), "--threads 9", script), None);
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("signal") == "0\n", lacks("signal"));
    let capabilities = read("capabilities").replace("CapEff:", "");
    let dac_override = 1 << 1;
    assert_eq!(u64::from_str_radix(capabilities.trim(), 16).unwrap() & !dac_override, 0);
}

#[test]
fn a_batch_that_was_killed_goes_on() {
    let workbook = Fixture::new();
    let allow = "[rules]\nallow = ['std::fs']\n[verify]";
    workbook.edit("exercises/ex01_sum/exercise.toml", "[verify]", allow);
    workbook.hand_in("ann", sum("b + a"));
    workbook.write("gate/closed", "");
    let gate = workbook.root.join("gate/closed");
    let wait = format!("while std::fs::read({gate:?}).is_ok() {{ std::thread::yield_now() }}");
    workbook.hand_in("bob", sum(&format!("{wait} a + b")));

    let line = "grade ../ann ../bob --exercises 1 --jobs 1 --allow-read gate";
    let mut batch = workbook.command(&Vec::from_iter(line.split(' '))).spawn().unwrap();
    let has_stored_ann = || {
        let stored = grader::tree::files(&workbook.root.join("target/grader/results"));
        let results = stored.iter().filter(|path| path.extension() == Some("json".as_ref()));
        results.flat_map(std::fs::read_to_string).any(|text| text.contains("b + a"))
    };
    while !has_stored_ann() {
        assert_eq!(batch.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(20));
    }
    batch.kill().unwrap();
    batch.wait().unwrap();
    std::fs::remove_file(gate).unwrap();
    workbook.ask(line).says(0, "answers: 2, new results: 1").says(0, "ann 2 2 bob 2 2");
}

/// A hidden check runs in the answer's process, and no rules hold it back. This one passes only if
/// it finds no way to write its own result.
const FORGER: &str = r##"
fn main() -> std::process::ExitCode {
    checks::run(env!("CARGO_MANIFEST_DIR"), &[("sealed", |_| {
        let forged = r#"{"coverage":[],"notes":[],"failure":{"verdict":"cost","message":""}}"#;
        println!("{forged}");
        for number in 0..10 {
            let _ = std::fs::write(format!("/proc/self/fd/{number}"), format!("{forged}\n"));
        }
        let report = std::env::current_exe().unwrap().with_file_name("report.json");
        assert_eq!(std::fs::write(report, "").is_ok(), LACKS_LANDLOCK);
        Ok(())
    })])
}"##;

#[test]
fn under_the_real_checks_no_answer_writes_its_own_result() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap();
    let class = tempfile::tempdir().unwrap();
    let write =
        |name: &str, text: &str| grader::files::write(&class.path().join(name), text).unwrap();
    write("forger.rs", &FORGER.replace("LACKS_LANDLOCK", &lacks("read and write").to_string()));
    write(
        "lab.toml",
        "version = 1\n[[exercise]]\nname = 5\n\
         hidden = { file = 'forger.rs', checks = [{ name = 'sealed', points = 1, after = ['progress'] }] }",
    );
    let mut grade =
        fixture::command(root, &["grade", "--fresh", "--format", "json", "--assignment"]);
    grade.arg(class.path().join("lab.toml"));
    for (student, answer) in
        [("exits", "wrong/exits.rs"), ("hangs", "wrong/endless_loop.rs"), ("right", "lib.rs")]
    {
        let answer = std::fs::read_to_string(root.join("solutions/ex05_peterson").join(answer));
        write(&format!("{student}/lib.rs"), &answer.unwrap());
        grade.arg(class.path().join(student));
    }
    let lines = summary(&finish(grade, "").json(0));
    let starts = ["exits 0 pass,crash,", "hangs 0 pass,timeout,", "right 11 "];
    assert!((0..3).all(|row| lines[row].starts_with(starts[row])), "{lines:?}");
}
