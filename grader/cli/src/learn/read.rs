//! `read`: the built book in a browser.

use crate::files::Scratch;
use crate::observer::{Event, Observer};
use crate::process::{self, Limit};
use crate::ui::{self, StatusLine};
use crate::workbook::{Exercise, Workbook};
use crate::{Outcome, progress, tree};
use anyhow::{Result, bail};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// A browser that has not failed by then is taken to be showing the page.
const BROWSER_START: Duration = Duration::from_secs(2);

/// The arguments of `read`.
#[derive(clap::Args)]
pub struct Read {
    /// The exercise, or a chapter's name [default: the one you last worked on]
    exercise: Option<String>,
    /// The section to open it at, as in a failure's `read:` line
    section: Option<String>,
}

/// A chapter, by its path in `book/src` without `.md`, and perhaps an anchor in it.
pub struct Place {
    chapter: String,
    section: Option<String>,
}

impl Read {
    pub fn run(&self) -> Result<Outcome> {
        let workbook = Workbook::find()?;
        let query = self.exercise.as_deref();
        let is_chapter = |name: &&str| workbook.root.join(format!("book/src/{name}.md")).is_file();
        let chapter = match query.filter(is_chapter) {
            Some(chapter) => chapter.to_owned(),
            None => Place::chapter_of(&progress::named_or_current(&workbook, query)?).chapter,
        };
        let status = StatusLine::default();
        let place = Place { chapter, section: self.section.clone() };
        let outcome = place.open(&workbook, &Building(&status))?;
        status.clear();
        ui::print(&(report::text::printable(&outcome) + "\n"));
        Ok(Outcome::Success)
    }
}

/// Shows the build's progress, which is not that of the checker.
struct Building<'a>(&'a StatusLine);

impl Observer for Building<'_> {
    fn notify(&self, event: Event) {
        if let Event::Preparing(line) = event {
            self.0.show(&format!("building the book: {line}"));
        }
    }
}

impl Place {
    pub fn chapter_of(exercise: &Exercise) -> Self {
        let file = &exercise.manifest.chapter;
        Place { chapter: file.strip_suffix(".md").unwrap_or(file).to_owned(), section: None }
    }

    /// The place that a failure's link names, if that is in the book.
    pub fn of_link(link: &str) -> Option<Self> {
        let (chapter, rest) = link.strip_prefix("book/src/")?.split_once(".md")?;
        Some(Place { chapter: chapter.to_owned(), section: rest.strip_prefix('#').map(Into::into) })
    }

    /// Builds the book if need be, and opens this place in it. Gives what to say of that.
    pub fn open(&self, workbook: &Workbook, observer: &dyn Observer) -> Result<String> {
        let page = workbook.root.join("book/book").join(format!("{}.html", self.chapter));
        if is_outdated(workbook, &page) {
            self.build(workbook, observer)?;
        }
        if !page.is_file() {
            bail!(
                "the book has no page for {}.md. List it in the book's SUMMARY.md.",
                self.chapter
            );
        }
        let fragment = self.section.as_ref().map(|section| format!("#{}", encode(section)));
        let path = page.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
        let url = format!(
            "file:///{}{}",
            encode(path.trim_start_matches('/')),
            fragment.unwrap_or_default()
        );
        Ok(match browse(&url) {
            true => format!("Opened {url}"),
            false => format!("No browser could be started. Set BROWSER, or open {url}"),
        })
    }

    fn build(&self, workbook: &Workbook, observer: &dyn Observer) -> Result<()> {
        let source = format!("book/src/{}.md", self.chapter);
        observer.notify(Event::Preparing("starting".to_owned()));
        let scratch = Scratch::new(&workbook.cache())?;
        let mut mdbook = Command::new("bash");
        mdbook.current_dir(&workbook.root).args(["book/mdbook.sh", "build", "book"]);
        let on_line = |line: &str| observer.notify(Event::Preparing(line.to_owned()));
        let finished = process::run(mdbook, scratch.path(), Limit::default(), observer, on_line)?;
        if finished.code() != Some(0) {
            bail!(
                "the book cannot be built. Its text is in {source}.\n`make book` ended with {}",
                finished.describe()
            );
        }
        Ok(())
    }
}

fn is_outdated(workbook: &Workbook, page: &Path) -> bool {
    let changed = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
    let sources = ["book/src", "book/theme"].map(|folder| tree::files(&workbook.root.join(folder)));
    changed(page).is_none() || sources.iter().flatten().any(|file| changed(file) > changed(page))
}

/// `text` as a part of a URL.
fn encode(text: &str) -> String {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_./:".contains(&byte);
    let spell =
        |byte| if is_plain(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") };
    text.bytes().map(spell).collect()
}

/// Hands `url` to the program in `BROWSER`, or else to the system's. Gives whether that took it.
fn browse(url: &str) -> bool {
    let usual = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "rundll32 url.dll,FileProtocolHandler",
        _ => "xdg-open",
    };
    let chosen = std::env::var("BROWSER").ok().filter(|browser| !browser.trim().is_empty());
    let browser = chosen.as_deref().unwrap_or(usual);
    let words = match Path::new(browser).is_file() {
        true => vec![browser],
        false => browser.split_whitespace().collect(),
    };
    let mut command = Command::new(words[0]);
    command
        .args(&words[1..])
        .arg(url)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    // A Ctrl-C that ends the grader must not end the browser.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let Ok(mut child) = command.spawn() else { return false };
    let start = Instant::now();
    while start.elapsed() < BROWSER_START {
        if let Ok(Some(status)) = child.try_wait() {
            return status.success();
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    true
}
