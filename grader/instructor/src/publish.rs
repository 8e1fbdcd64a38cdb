//! `export` and `bundle`.

mod contents;

use crate::assignment::{self, Assignment};
use crate::output::escape_markdown;
use crate::sections;
use anyhow::{Context, Result, bail};
use grader::class::arguments::{Autograder, Bundle, Export};
use grader::pristine::snapshot::Files;
use grader::workbook::Workbook;
use grader::{Outcome, files, ui};
use std::io::{Cursor, Write};
use std::path::Path;
use std::process::Command;

const README: &str = include_str!("../templates/README.md");
const WORKFLOW: &str = include_str!("../templates/classroom.yml");
const AUTOGRADER: &str = include_str!("../templates/autograder.py");
const SETUP: &str = include_str!("../templates/setup.sh");
const RUN_AUTOGRADER: &str = include_str!("../templates/run_autograder");

/// What a reader needs, and an autograder does not.
const READING: &[&str] = &["book/src/", "docs/", ".devcontainer/"];

pub fn export(arguments: &Export) -> Result<Outcome> {
    let workbook = Workbook::find()?;
    let assignment = Assignment::load(&arguments.selection, &workbook)?;
    require_empty(&arguments.folder)?;
    let mut files = contents::public(&workbook, &assignment)?;
    files.insert("README.md".into(), readme(&assignment).into());
    files.insert(".github/workflows/classroom.yml".into(), WORKFLOW.into());
    write_all(&arguments.folder, &files)?;
    if let Err(error) = commit(&arguments.folder) {
        ui::warn(&format!("{error:#}. Run `git init` there, and commit the files yourself."));
    }
    let folder = ui::shell_word(&arguments.folder.to_string_lossy());
    ui::say(&format!(
        "Wrote the template of {}. To publish it:\n\n  \
         gh repo create ORG/NAME --private --source {folder} --push &&\n    \
         gh repo edit ORG/NAME --template",
        describe(&assignment)
    ));
    Ok(Outcome::Success)
}

pub fn bundle(arguments: &Bundle) -> Result<Outcome> {
    let workbook = Workbook::find()?;
    let assignment = Assignment::load(&arguments.selection, &workbook)?;
    let mut public = contents::public(&workbook, &assignment)?;
    public.retain(|path, _| !READING.iter().any(|folder| path.starts_with(folder)));
    let files = public.into_iter().map(|(path, file)| (format!("workbook/{path}"), file));
    let next = match arguments.platform {
        Autograder::Classroom50 => classroom50(&arguments.path, &assignment, files.collect())?,
        Autograder::Gradescope => gradescope(&arguments.path, &assignment, files.collect())?,
    };
    if assignment.deadline.is_some() || assignment.overrides.is_some() {
        ui::warn("the bundle has no deadline, penalty or overrides. Set those on the platform.");
    }
    ui::say(&format!("Wrote the autograder of {}. {next}", describe(&assignment)));
    Ok(Outcome::Success)
}

fn classroom50(path: &Path, assignment: &Assignment, mut files: Files) -> Result<&'static str> {
    require_empty(path)?;
    files.insert("autograder.py".into(), AUTOGRADER.into());
    write_all(path, &files)?;
    if assignment.has_secrets() {
        ui::warn(
            "Classroom 50 publishes its bundles, so the seeds and hidden checks are left out. \
             `grade` applies them.",
        );
    }
    Ok("Commit it as CLASSROOM/autograders/ASSIGNMENT/ in your classroom50 repository, and \
        give the assignment the runtime {\"rust\": \"stable\"}.")
}

fn gradescope(path: &Path, assignment: &Assignment, mut files: Files) -> Result<&'static str> {
    files.extend(secrets(assignment));
    files.insert("setup.sh".into(), SETUP.into());
    files.insert("run_autograder".into(), RUN_AUTOGRADER.into());
    let archive = archive(&files)?;
    path.parent().map_or(Ok(()), files::create_folder)?;
    std::fs::File::create_new(path)
        .and_then(|mut file| file.write_all(&archive))
        .with_context(|| format!("cannot write {}. Name a new file", path.display()))?;
    Ok("Upload it under Configure Autograder.")
}

/// A zip archive of `files`, in which those that start with `#!/` are executable.
fn archive(files: &Files) -> Result<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in files {
        let mode = if contents.starts_with(b"#!/") { 0o755 } else { 0o644 };
        archive
            .start_file(name, zip::write::SimpleFileOptions::default().unix_permissions(mode))?;
        archive.write_all(contents)?;
    }
    Ok(archive.finish()?.into_inner())
}

/// An assignment file and the hidden checks that it names. The points are in the workbook already.
fn secrets(assignment: &Assignment) -> Files {
    let mut files = Files::new();
    let seeds = sections::value(&*assignment.seeds);
    let mut text = format!("version = {}\nseeds = {seeds}\n", assignment::VERSION);
    for task in &assignment.tasks {
        text += &format!("\n[[exercise]]\nname = {}\n", sections::value(task.name()));
        if let Some(hidden) = &task.hidden {
            let file = format!("hidden/{}.rs", task.name());
            text += &hidden.as_toml(&file);
            files.insert(file, hidden.source.clone().into());
        }
    }
    files.insert("assignment.toml".into(), text.into());
    files
}

fn describe(assignment: &Assignment) -> String {
    match &assignment.tasks[..] {
        [task] => task.name().to_owned(),
        tasks => format!("{} exercises", tasks.len()),
    }
}

fn readme(assignment: &Assignment) -> String {
    let rows = assignment.tasks.iter().map(|task| {
        let (name, manifest) = (task.name(), &task.exercise.manifest);
        let (title, chapter) = (escape_markdown(&manifest.title), &manifest.chapter);
        let hidden = match task.hidden_checks().iter().map(|check| check.points).sum::<u32>() {
            0 => String::new(),
            points => format!(", and {points} from hidden checks"),
        };
        format!(
            "| [`{name}`](exercises/{name}/src/lib.rs) | [{title}](book/src/{chapter}) | {}{hidden} |\n",
            manifest.max_points()
        )
    });
    let text = README.replace("{first}", assignment.tasks[0].name());
    let text = text.replace("{exercises}\n", &rows.collect::<String>());
    text.replace("{title}", &escape_markdown(&assignment.title))
}

/// Not even `.git` may be there: its history could hold solutions.
fn require_empty(folder: &Path) -> Result<()> {
    if folder.exists() && !folder.read_dir().is_ok_and(|mut entries| entries.next().is_none()) {
        bail!("{} is not an empty folder. Name a new one.", folder.display());
    }
    Ok(())
}

fn write_all(folder: &Path, files: &Files) -> Result<()> {
    files.iter().try_for_each(|(path, contents)| files::write(&folder.join(path), contents))
}

/// Makes `folder` a repository whose only commit is its present contents.
fn commit(folder: &Path) -> Result<()> {
    let git = |arguments: &[&str]| {
        let mut git = Command::new("git");
        // Under a hook, these would name the instructor's repository.
        git.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
        let output = git.current_dir(folder).args(arguments).output().context("cannot run git")?;
        if !output.status.success() {
            bail!("git failed: {}", String::from_utf8_lossy(&output.stderr).trim());
        }
        Ok(())
    };
    git(&["init", "--quiet", "--initial-branch=main"])?;
    git(&["add", "--all", "--force"])?;
    let identity = match git(&["var", "GIT_COMMITTER_IDENT"]) {
        Ok(()) => &[][..],
        Err(_) => &["-c", "user.name=Interleave", "-c", "user.email="],
    };
    git(&[identity, &["commit", "--quiet", "--message=Add the assignment"]].concat())
}
