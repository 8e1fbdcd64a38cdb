//! The size of the terminal.

use std::io::{IsTerminal, stdout};

/// The columns of the terminal that standard output leads to, if it does and they are known.
pub fn terminal_columns() -> Option<usize> {
    stdout().is_terminal().then(columns).flatten()
}

#[cfg(target_os = "linux")]
fn columns() -> Option<usize> {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request writes one `winsize`, and `size` is one.
    let status = unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCGWINSZ, &raw mut size) };
    (status == 0).then_some(size.ws_col.into())
}

#[cfg(not(target_os = "linux"))]
fn columns() -> Option<usize> {
    std::env::var("COLUMNS").ok()?.parse().ok()
}
