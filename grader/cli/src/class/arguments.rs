//! What `export`, `bundle`, `grade` and `merge` take.

use std::num::NonZeroUsize;
use std::path::PathBuf;

/// A command for instructors.
#[derive(clap::Subcommand)]
pub enum Command {
    /// For instructors: write the template that students start from
    Export(Export),
    /// For instructors: write the autograder for Classroom 50 or Gradescope
    Bundle(Bundle),
    /// For instructors: grade submissions with this workbook's checks
    Grade(Box<Grade>),
    /// For instructors: put the shards of a class together, or print results in another format
    Merge(Merge),
}

/// The arguments of `export`.
#[derive(clap::Args)]
pub struct Export {
    /// A folder that is empty or does not exist yet
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
    /// What is set.
    #[command(flatten)]
    pub selection: Selection,
}

/// The arguments of `bundle`.
#[derive(clap::Args)]
pub struct Bundle {
    /// The platform that will run it
    pub platform: Autograder,
    /// For Classroom 50 a new folder, for Gradescope a new zip file
    pub path: PathBuf,
    /// What is set.
    #[command(flatten)]
    pub selection: Selection,
}

/// A platform that runs the grader itself.
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Autograder {
    /// A folder with autograder.py
    Classroom50,
    /// A zip file with setup.sh and run_autograder
    Gradescope,
}

/// The arguments of `grade`.
#[derive(clap::Args)]
pub struct Grade {
    /// One folder, git checkout, .zip or .tar.gz for each student
    #[arg(value_name = "SUBMISSION", required_unless_present = "download")]
    pub submissions: Vec<PathBuf>,
    /// All submissions as Canvas, Moodle or Gradescope gives them, packed or not
    #[arg(long, value_name = "PATH")]
    pub download: Option<PathBuf>,
    /// The platform's export of its gradebook, as CSV: every student in it gets a row
    #[arg(long, value_name = "FILE")]
    pub roster: Option<PathBuf>,
    /// When work was due, such as 2026-10-02T23:59:00-04:00 [default: the assignment's]
    #[arg(long, value_name = "TIME")]
    pub deadline: Option<String>,
    /// A file of points, extensions and files that you set for single students
    #[arg(long, value_name = "FILE")]
    pub overrides: Option<PathBuf>,
    /// What is set.
    #[command(flatten)]
    pub selection: Selection,
    /// A further seed for the sampled searches; may be repeated
    #[arg(long, value_name = "N")]
    pub seed: Vec<u64>,
    /// Grade only the Ith of N equal parts of the class, for `merge` to put together
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    pub shard: Option<(usize, usize)>,
    /// Grade nothing unless the kernel provides the whole sandbox
    #[arg(long)]
    pub require_sandbox: bool,
    /// How the batch is run.
    #[command(flatten)]
    pub settings: Settings,
    /// What becomes of the results.
    #[command(flatten)]
    pub output: Output,
}

/// The arguments of `merge`.
#[derive(clap::Args)]
pub struct Merge {
    /// What `grade --format json` printed, for each shard
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// What becomes of the results.
    #[command(flatten)]
    pub output: Output,
}

/// The arguments that choose an assignment.
#[derive(clap::Args)]
pub struct Selection {
    /// A file that names the exercises, and may set points, seeds, hidden checks and a deadline
    #[arg(long, value_name = "FILE")]
    pub assignment: Option<PathBuf>,
    /// The exercises, separated by commas [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', conflicts_with = "assignment")]
    pub exercises: Vec<String>,
}

/// The arguments that say how a batch is run.
#[derive(clap::Args)]
pub struct Settings {
    /// How many answers to grade at once [default: one per core]
    #[arg(short, long, value_name = "N")]
    pub jobs: Option<NonZeroUsize>,
    /// Grade every answer again, even if an earlier run has
    #[arg(long)]
    pub fresh: bool,
    /// Let the sandbox read this too, such as a linker in an unusual place; may be repeated
    #[arg(long, value_name = "PATH")]
    pub allow_read: Vec<PathBuf>,
}

/// The arguments that say what becomes of the results.
#[derive(clap::Args)]
pub struct Output {
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Also write results.json, gradebook.csv, junit.xml, report.html and feedback/ into this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
}

/// How results are printed.
#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// A table for people
    #[default]
    Text,
    /// Everything, for programs and for `merge`
    Json,
    /// A gradebook for a spreadsheet
    Csv,
    /// A gradebook for Canvas to import
    Canvas,
    /// A grading worksheet for Moodle to import
    Moodle,
    /// JUnit XML
    Junit,
    /// A class report: what to review, the checks that most students fail, answers that are alike
    Html,
    /// Points and failing traces, for a job summary
    Markdown,
    /// One submission, as the variables that GitHub Classroom's reporter reads
    Classroom,
    /// One submission, as Classroom 50's result.json
    Classroom50,
    /// One submission, as Gradescope's results.json
    Gradescope,
}

fn parse_shard(text: &str) -> Result<(usize, usize), &'static str> {
    let numbers = text.split_once('/').and_then(|(i, n)| Some((i.parse().ok()?, n.parse().ok()?)));
    (numbers.filter(|&(index, count)| (1..=count).contains(&index)))
        .ok_or("write I/N with I from 1 to N, such as 2/4")
}
