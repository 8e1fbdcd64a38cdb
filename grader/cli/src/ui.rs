//! Printing: colour where it is wanted, and a line that shows long work.

use crate::observer::{Event, Observer};
use crossterm::style::Stylize;
use report::render::{View, WIDTH};
use report::text::printable;
use std::io::{IsTerminal, Write, stderr, stdout};
use std::sync::atomic::{AtomicBool, Ordering};

/// How a result is printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// For people
    #[default]
    Text,
    /// For programs
    Json,
}

/// What a piece of text means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    /// A pass.
    Good,
    /// A failure.
    Bad,
    /// Neither: skipped, changed or not started.
    Open,
    /// A heading or a key.
    Strong,
    /// Background.
    Faint,
}

/// Whether `stream` is a terminal that understands escape sequences.
pub fn is_capable(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Whether standard output takes colour.
pub fn wants_colour() -> bool {
    is_capable(&stdout()) && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// `view` with the colours and the width of standard output.
pub fn fit(view: View) -> View {
    let size = stdout().is_terminal().then(crossterm::terminal::size);
    view.colour(wants_colour()).columns(size.and_then(Result::ok).map(|size| size.0.into()))
}

/// `text` in the style of `tone`, if standard output takes colour.
pub fn paint(tone: Tone, text: &str) -> String {
    if !wants_colour() {
        return text.to_owned();
    }
    match tone {
        Tone::Good => text.dark_green(),
        Tone::Bad => text.dark_red().bold(),
        Tone::Open => text.dark_yellow(),
        Tone::Strong => text.bold(),
        Tone::Faint => text.dim(),
    }
    .to_string()
}

/// Prints `text` as it is. A reader that has gone, such as `head`, is no error.
pub fn print(text: &str) {
    let mut out = stdout().lock();
    let _ = out.write_all(text.as_bytes()).and_then(|()| out.flush());
}

/// Prints `text` as a paragraph that fits the width.
pub fn say(text: &str) {
    print(&printable(&report::render::paragraph(text)));
}

/// Prints `value` as JSON.
pub fn print_json(value: &impl serde::Serialize) -> anyhow::Result<()> {
    print(&(serde_json::to_string_pretty(value)? + "\n"));
    Ok(())
}

/// Prints `text` to standard error as it is, but for control characters.
pub fn aside(text: &str) {
    let _ = stderr().write_all(printable(text).as_bytes());
}

/// Says why a command could not do its work.
pub fn error(text: &str) {
    aside(&format!("error: {}\n", text.trim_end()));
}

/// Says what went wrong without stopping the command.
pub fn warn(text: &str) {
    aside(&format!("warning: {}\n", text.trim_end()));
}

/// `word` as a POSIX shell reads it back.
pub fn shell_word(word: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_-./".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r"'\''"))
}

/// `text` on one line of at most `width` characters.
pub fn shorten(text: &str, width: usize) -> String {
    let text = printable(text).replace(['\n', '\t'], " ");
    if text.chars().count() <= width {
        return text;
    }
    text.chars().take(width.saturating_sub(3)).collect::<String>() + "..."
}

/// A bar of `width` cells, `done` out of `total` full.
pub fn bar(done: usize, total: usize, width: usize) -> String {
    let full = (done * width).div_ceil(total.max(1)).min(width - usize::from(done < total));
    format!("[{}{}]", "#".repeat(full), "-".repeat(width - full))
}

/// A line on standard error that says what is going on, and is wiped when this is dropped.
///
/// Without a terminal it speaks only once, of a first build, which takes long enough to worry.
#[derive(Default)]
pub struct StatusLine {
    has_spoken: AtomicBool,
}

impl StatusLine {
    /// Shows `text` in place of what was there.
    pub fn show(&self, text: &str) {
        if is_capable(&stderr()) {
            let columns = crossterm::terminal::size().map_or(WIDTH, |size| size.0.max(20).into());
            let text = shorten(text, columns - 1);
            let _ = stderr().write_all(format!("\r\x1b[K{text}").as_bytes());
        }
    }

    /// Wipes the line, to make way for other output.
    pub fn clear(&self) {
        self.show("");
    }
}

impl Observer for StatusLine {
    fn notify(&self, event: Event) {
        if is_capable(&stderr()) {
            self.show(&event.describe());
        } else if matches!(event, Event::Preparing(_))
            && !self.has_spoken.swap(true, Ordering::Relaxed)
        {
            aside("Building the checker. This is needed only once.\n");
        }
    }
}

impl Drop for StatusLine {
    fn drop(&mut self) {
        self.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bar_is_empty_or_full_only_at_the_ends() {
        let bars = [0, 1, 99, 100].map(|done| bar(done, 100, 4));
        assert_eq!(bars, ["[----]", "[#---]", "[###-]", "[####]"]);
    }

    #[test]
    fn a_path_stays_one_word_in_a_shell() {
        assert_eq!(shell_word("a/b.rs"), "a/b.rs");
        assert_eq!(shell_word("it's $x.rs"), r"'it'\''s $x.rs'");
    }
}
