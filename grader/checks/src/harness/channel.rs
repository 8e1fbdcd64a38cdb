//! The pipe from a check's process to the harness.

use os::system;
use report::Failure;
use report::Position;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::Write;
use std::sync::{Mutex, PoisonError};

/// The pipe to the harness. It is apart from what the answer prints, so that cannot forge a result.
static HARNESS: Mutex<Option<File>> = Mutex::new(None);

/// What a child tells the harness, as one line of JSON.
#[derive(Default, Serialize, Deserialize)]
pub struct Message {
    pub failure: Option<Box<Failure>>,
    pub coverage: Vec<String>,
    pub notes: Vec<String>,
    pub position: Option<Position>,
}

impl Message {
    pub fn failed(failure: Box<Failure>) -> Self {
        Message { failure: Some(failure), ..Message::default() }
    }
}

/// Takes the pipe that this process was started with.
pub fn open() -> Result<(), String> {
    let pipe =
        system::stdin_as_file().map_err(|error| format!("no pipe to the harness: {error}"))?;
    *HARNESS.lock().unwrap_or_else(PoisonError::into_inner) = Some(pipe);
    Ok(())
}

/// Sends `message` and ends this process.
pub fn finish(message: &Message) -> ! {
    send(&serde_json::to_string(message).unwrap_or_default());
    system::end_own_family()
}

/// Ends this process and all that it started if the harness has gone, however it went.
pub fn end_if_orphaned() {
    if !send("") {
        system::end_own_family();
    }
}

fn send(line: &str) -> bool {
    let mut pipe = HARNESS.lock().unwrap_or_else(PoisonError::into_inner);
    pipe.as_mut().is_some_and(|pipe| writeln!(pipe, "{line}").is_ok())
}
