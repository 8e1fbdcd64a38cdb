//! The pipe from a check's process to the harness.
//!
//! Before any of the answer runs, the process sends a random seal, and its message must start
//! with that. So an answer that can write to the pipe still has to find the seal in memory.

use super::token::Scenarios;
use os::system;
use report::{Failure, Position, Verdict};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io::{BufRead, BufReader, Read, Write};
use std::sync::{Mutex, PoisonError};

/// Far more than any message needs.
const MOST_BYTES: u64 = 64 << 20;

/// The pipe to the harness, which is apart from what the answer prints, and the seal.
static HARNESS: Mutex<Option<(File, String)>> = Mutex::new(None);

/// What a child tells the harness, as one line of JSON.
#[derive(Default, Serialize, Deserialize)]
pub struct Message {
    pub failure: Option<Box<Failure>>,
    pub coverage: Vec<String>,
    pub notes: Vec<String>,
    pub position: Option<Position>,
    pub scenarios: Option<Scenarios>,
}

impl Message {
    pub fn failed(failure: Box<Failure>) -> Self {
        Message { failure: Some(failure), ..Message::default() }
    }
}

/// Takes the pipe that this process was started with.
pub fn open() -> Result<(), String> {
    let no_pipe = |error| format!("no pipe to the harness: {error}");
    let mut pipe = system::stdin_as_file().map_err(no_pipe)?;
    // The keys are a thread's own, and an answer could read this one's out of a `HashMap`.
    let draw = std::thread::spawn(|| format!("{:016x}", RandomState::new().hash_one(())));
    let seal = draw.join().map_err(|_| "the system gives no random numbers.")?;
    writeln!(pipe, "{seal}").map_err(no_pipe)?;
    *HARNESS.lock().unwrap_or_else(PoisonError::into_inner) = Some((pipe, seal));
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

fn send(json: &str) -> bool {
    let mut harness = HARNESS.lock().unwrap_or_else(PoisonError::into_inner);
    harness.as_mut().is_some_and(|(pipe, seal)| writeln!(pipe, "{seal}{json}").is_ok())
}

/// Waits for the message of the child at the other end of `pipe`, for as long as it `is_wanted`.
pub fn receive(pipe: impl Read, is_wanted: impl Fn() -> bool) -> Option<Message> {
    let mut lines = BufReader::new(pipe.take(MOST_BYTES)).split(b'\n').map_while(Result::ok);
    let seal = lines.next()?;
    // The child sends the seal alone to learn whether we are still here.
    let line = lines.take_while(|_| is_wanted()).find(|line| *line != seal)?;
    let Some(json) = line.strip_prefix(seal.as_slice()) else {
        let forgery = Failure::new(Verdict::Rule, "the answer wrote to its check's own channel");
        return Some(Message::failed(forgery.explain("Only the check may report a result.")));
    };
    serde_json::from_slice(json).ok()
}
