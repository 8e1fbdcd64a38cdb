//! The whole terminal: a fixed head and foot, text that scrolls between them, and single keys.

use crate::{process, ui};
use anyhow::{Context, Result};
use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use crossterm::{cursor, execute, terminal};
use report::render::WIDTH;
use std::io::{self, IsTerminal, stdin, stdout};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use ui::Tone;

/// How long to wait for a key before looking at everything else again.
const TICK: Duration = Duration::from_millis(50);
const RESET: &str = "\x1b[0m";

/// What to show.
#[derive(Default)]
pub struct Page {
    pub head: String,
    pub body: String,
    pub foot: String,
}

/// The terminal in raw mode, on its alternate screen. Dropping this restores it.
pub struct Screen {
    /// The first row of the body that is shown.
    scroll: usize,
    /// How many rows of the body fit.
    room: usize,
    shown: String,
    events: Receiver<io::Result<Event>>,
}

/// Whether a person is there to press keys.
pub fn is_available() -> bool {
    stdin().is_terminal() && ui::is_capable(&stdout())
}

/// A line that names keys: the key of each pair stands out.
pub fn keys(pairs: &[(&str, &str)]) -> String {
    let pairs = pairs.iter().map(|(key, what)| format!("{} {what}", ui::paint(Tone::Strong, key)));
    pairs.collect::<Vec<_>>().join("   ")
}

impl Screen {
    pub fn open() -> Result<Self> {
        terminal::enable_raw_mode().context("cannot read single keys from this terminal")?;
        let screen = Screen { scroll: 0, room: 1, shown: String::new(), events: events() };
        execute!(
            stdout(),
            terminal::EnterAlternateScreen,
            terminal::DisableLineWrap,
            cursor::Hide
        )?;
        Ok(screen)
    }

    /// Scrolls so that row `row` of the body is in view. `usize::MAX` means the last one.
    pub fn reveal(&mut self, row: usize) {
        self.scroll = self.scroll.clamp(row.saturating_sub(self.room.saturating_sub(1)), row);
    }

    /// Shows `page`, unless it is on the screen already.
    pub fn draw(&mut self, page: &Page) {
        let size = terminal::size().ok().filter(|&(columns, rows)| columns > 0 && rows > 0);
        let (columns, rows): (usize, usize) =
            size.map_or((WIDTH, 24), |(x, y)| (x.into(), y.into()));
        let [head, body, foot] = [&page.head, &page.body, &page.foot].map(|t| fold(t, columns));
        self.room = rows.saturating_sub(head.len() + foot.len() + 2).max(1);
        let hidden = body.len().saturating_sub(self.room);
        self.scroll = self.scroll.min(hidden);
        let rule = |count: usize, direction: &str| {
            let note =
                if count == 0 { String::new() } else { format!(" {count} more: {direction} ") };
            ui::paint(Tone::Faint, &format!("{note:-^0$}", columns.min(WIDTH)))
        };
        let mut lines = head;
        lines.push(rule(self.scroll, "Up, PgUp"));
        let padded = body.into_iter().skip(self.scroll).chain(std::iter::repeat(String::new()));
        lines.extend(padded.take(self.room));
        lines.push(rule(hidden - self.scroll, "Down, PgDn"));
        lines.extend(foot);
        let lines = lines.iter().take(rows).map(|line| format!("\x1b[K{line}"));
        let frame = format!("\x1b[H{}", lines.collect::<Vec<_>>().join("\r\n"));
        if frame != self.shown {
            ui::print(&frame);
            self.shown = frame;
        }
    }

    /// Waits a moment for a key. Ctrl-C and Ctrl-D end the command.
    pub fn key(&mut self) -> Result<Option<KeyCode>> {
        process::stop_if_asked()?;
        let Ok(event) = self.events.recv_timeout(TICK) else { return Ok(None) };
        match event.context("cannot read from the terminal")? {
            Event::Key(key) if key.kind == KeyEventKind::Release => {}
            Event::Key(key) if key.modifiers == KeyModifiers::CONTROL => match key.code {
                KeyCode::Char('c' | 'd') => process::interrupt()?,
                _ => self.shown.clear(),
            },
            Event::Key(key) => return Ok(Some(key.code)),
            _ => self.shown.clear(),
        }
        Ok(None)
    }

    /// Scrolls if `key` is one of those that do.
    pub fn scroll(&mut self, key: KeyCode) {
        self.scroll = match key {
            KeyCode::Down | KeyCode::Char('j') => self.scroll.saturating_add(1),
            KeyCode::Up | KeyCode::Char('k') => self.scroll.saturating_sub(1),
            KeyCode::PageDown | KeyCode::Char(' ') => self.scroll.saturating_add(self.room),
            KeyCode::PageUp => self.scroll.saturating_sub(self.room),
            KeyCode::Home => 0,
            KeyCode::End => usize::MAX,
            _ => self.scroll,
        };
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        let _ = execute!(
            stdout(),
            cursor::Show,
            terminal::EnableLineWrap,
            terminal::LeaveAlternateScreen
        );
        let _ = terminal::disable_raw_mode();
    }
}

/// Keys and resizes. A thread reads them, since a read never returns once the terminal is closed.
fn events() -> Receiver<io::Result<Event>> {
    let (sender, receiver) = mpsc::sync_channel(0);
    std::thread::spawn(move || while sender.send(event::read()).is_ok() {});
    receiver
}

/// The lines of `text`, broken at `columns`. A colour takes no room, and carries over a break.
fn fold(text: &str, columns: usize) -> Vec<String> {
    let mut rows = Vec::new();
    for line in text.replace('\t', "    ").lines() {
        let (mut row, mut width, mut style) = (String::new(), 0, String::new());
        let mut chars = line.chars();
        while let Some(c) = chars.next() {
            if c == '\x1b' {
                let code: String = chars.by_ref().take_while(|&c| c != 'm').collect();
                let code = format!("\x1b{code}m");
                row += &code;
                style = if code == RESET { String::new() } else { style + &code };
                continue;
            }
            if width == columns {
                row += if style.is_empty() { "" } else { RESET };
                rows.push(std::mem::replace(&mut row, style.clone()));
                width = 0;
            }
            row.push(c);
            width += 1;
        }
        rows.push(row);
    }
    rows
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_long_line_is_folded_with_its_colour() {
        let rows = super::fold("a\x1b[31mbcd\x1b[0m\n\nefg", 3);
        assert_eq!(rows, ["a\x1b[31mbc\x1b[0m", "\x1b[31md\x1b[0m", "", "efg"]);
    }
}
