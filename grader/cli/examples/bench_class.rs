//! Times `grader grade` on classes of different sizes. `make bench-class` runs it.

use anyhow::{Context, Result, bail};
use clap::Parser;
use grader::workbook::{Exercise, Workbook};
use grader::{files, tree};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Grades made-up classes, in which no two answers are the same and one in three is wrong.
#[derive(Parser)]
struct Arguments {
    /// The numbers of submissions
    #[arg(required = true)]
    sizes: Vec<usize>,
    /// The assignment; by default, the lab that the book recommends
    #[arg(long, default_value = "1,5,9,19,23")]
    exercises: String,
}

struct Figures {
    time: Duration,
    /// The most resident memory seen in the grader's own process, in bytes.
    grader: u64,
    /// The same, with the compilers and checks that ran at that moment.
    all: u64,
}

fn main() -> Result<()> {
    let Arguments { sizes, exercises: list } = Arguments::parse();
    let workbook = Workbook::find()?;
    let exercises = workbook.select(&list.split(',').map(String::from).collect::<Vec<_>>())?;
    let run = |size: usize| {
        let class = files::Scratch::new(&workbook.cache())?;
        let folders = (0..size).map(|student| hand_in(class.path(), student, &exercises));
        grade(&folders.collect::<Result<Vec<_>>>()?, &list)
    };
    eprintln!("Building the checker, which is not timed.");
    run(1)?;

    println!("{} exercises, {} cores", exercises.len(), std::thread::available_parallelism()?);
    println!("submissions  seconds  seconds each  peak MiB, grader  peak MiB, all processes");
    for size in sizes {
        let Figures { time, grader, all } = run(size)?;
        let (seconds, grader, all) = (time.as_secs_f64(), grader >> 20, all >> 20);
        let each = seconds / size as f64;
        println!("{size:11}  {seconds:7.1}  {each:12.2}  {grader:16}  {all:23}");
    }
    Ok(())
}

/// Writes a submission out of the answers under `solutions/`, and gives its folder.
fn hand_in(class: &Path, student: usize, exercises: &[Exercise]) -> Result<PathBuf> {
    let folder = class.join(format!("student-{student:04}"));
    for (index, exercise) in exercises.iter().enumerate() {
        let kind = if (student + index) % 3 == 2 { "wrong" } else { "right" };
        let answers = tree::files(&exercise.solutions.join(kind));
        let pick = (student / 3 + student % 3).checked_rem(answers.len());
        let pick = pick.with_context(|| format!("{} has no {kind} answers", exercise.name))?;
        // The comment is enough to keep the grader from using another student's result.
        let text = std::fs::read_to_string(&answers[pick])? + &format!("// Student {student}\n");
        files::write(&folder.join("exercises").join(&exercise.name).join("src/lib.rs"), text)?;
    }
    Ok(folder)
}

fn grade(submissions: &[PathBuf], exercises: &str) -> Result<Figures> {
    let program = std::env::current_exe()?.with_file_name("../grader");
    let (mut family, start) = (os::Family::found(), Instant::now());
    let mut child = Command::new(&program)
        .args(["grade", "--fresh", "--format=json", "--exercises", exercises])
        .args(submissions)
        .stdout(Stdio::null())
        .spawn()
        .with_context(|| format!("cannot start {}. Use `make bench-class`", program.display()))?;
    let (mut grader, mut all) = (0, 0);
    loop {
        match child.try_wait()? {
            Some(status) if status.success() => {
                return Ok(Figures { time: start.elapsed(), grader, all });
            }
            Some(status) => bail!("the grader ended with {status}"),
            None => std::thread::sleep(Duration::from_millis(50)),
        }
        let members = family.survey();
        let own = members.iter().find(|member| member.id == child.id());
        grader = grader.max(own.map_or(0, |member| member.memory));
        all = all.max(members.iter().map(|member| member.memory).sum());
    }
}
