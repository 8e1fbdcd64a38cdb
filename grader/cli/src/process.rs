//! Running other programs: with limits, and so that none outlives the grader.

#[cfg_attr(unix, path = "process/unix.rs")]
#[cfg_attr(not(unix), path = "process/portable.rs")]
mod system;

use crate::observer::Observer;
use anyhow::{Context, Result, bail};
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(4);
/// How much of each of a program's two streams is kept.
const MAX_OUTPUT: u64 = 16 << 20;

static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Turns Ctrl-C and its like into a request to stop, so that children and scratch folders are
/// cleared away. A second one ends the process at once.
pub fn catch_signals() -> Result<()> {
    let asked_before = Arc::new(AtomicBool::new(false));
    for &signal in system::STOP_SIGNALS {
        if signal == signal_hook::consts::SIGINT {
            signal_hook::flag::register_conditional_default(signal, asked_before.clone())?;
            signal_hook::flag::register(signal, asked_before.clone())?;
        }
        signal_hook::flag::register_usize(signal, SIGNAL.clone(), signal as usize)?;
    }
    Ok(())
}

/// The number of the signal that asked the grader to stop, if one has.
pub fn caught_signal() -> Option<u8> {
    u8::try_from(SIGNAL.load(Ordering::Relaxed)).ok().filter(|&signal| signal != 0)
}

/// Acts on a Ctrl-C that came as a key: asks everything to stop, and fails.
pub fn interrupt() -> Result<()> {
    SIGNAL.store(signal_hook::consts::SIGINT as usize, Ordering::Relaxed);
    stop_if_asked()
}

/// Fails if the grader was asked to stop.
pub fn stop_if_asked() -> Result<()> {
    match caught_signal() {
        Some(_) => bail!("interrupted"),
        None => Ok(()),
    }
}

/// How long a program may run.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limit {
    /// Processor time of each process, where the system can enforce that.
    pub cpu: Option<Duration>,
    /// Time on the clock.
    pub wall: Option<Duration>,
}

impl Limit {
    /// A third of the processor time.
    pub fn third(self) -> Self {
        Limit { cpu: self.cpu.map(|cpu| cpu / 3), ..self }
    }
}

/// The seconds that the environment's `variable` gives for a limit, or else `default`.
pub fn seconds_from(variable: &str, default: u16) -> Duration {
    let seconds = std::env::var(variable).ok().and_then(|text| text.parse().ok());
    Duration::from_secs(seconds.unwrap_or(default).max(1).into())
}

/// What a program left behind.
#[derive(Debug)]
pub struct Finished {
    /// How it ended. `None` if it ran into its [`Limit`].
    pub status: Option<ExitStatus>,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
    /// Whether all of both was kept.
    pub is_whole: bool,
    /// The processor time that it and its children took, where the system tells.
    pub cpu: Duration,
}

impl Finished {
    /// Its exit code, if it ended by itself.
    pub fn code(&self) -> Option<i32> {
        self.status?.code()
    }

    /// How it ended and what it said, for an error message.
    pub fn describe(&self) -> String {
        let ending = self.status.map_or("out of time".to_owned(), |status| status.to_string());
        format!("{ending}\n{}", self.stderr).trim_end().to_owned()
    }
}

/// Runs `command` to its end, and then ends whatever it started. `on_line` gets each line of its
/// output as it comes.
///
/// The output goes through files in `scratch`, since a stray grandchild would keep a pipe open.
pub fn run(
    mut command: Command,
    scratch: &Path,
    limit: Limit,
    observer: &dyn Observer,
    mut on_line: impl FnMut(&str),
) -> Result<Finished> {
    stop_if_asked()?;
    let (mut stdout, stdout_file) = Stream::new(&scratch.join("stdout"))?;
    let (mut stderr, stderr_file) = Stream::new(&scratch.join("stderr"))?;
    command.stdin(Stdio::null()).stdout(stdout_file).stderr(stderr_file);
    let mut child = system::Tree::spawn(&mut command, limit.cpu).with_context(|| {
        format!("cannot start {}. Is it installed?", command.get_program().to_string_lossy())
    })?;
    let start = Instant::now();
    let (status, cpu) = loop {
        let ending = child.try_wait()?;
        stdout.read_lines(&mut on_line)?;
        stderr.read_lines(&mut on_line)?;
        stop_if_asked()?;
        match ending {
            Some(ending) => break ending,
            None if observer.is_cancelled() => bail!("cancelled"),
            None if limit.wall.is_some_and(|wall| start.elapsed() > wall) => {
                break (None, Duration::ZERO);
            }
            None => std::thread::sleep(POLL),
        }
    };
    let is_whole = stdout.file.limit() > 0 && stderr.file.limit() > 0;
    Ok(Finished { status, stdout: stdout.into_text(), stderr: stderr.into_text(), is_whole, cpu })
}

/// The reading end of a file that a child writes.
struct Stream {
    file: std::io::Take<File>,
    bytes: Vec<u8>,
    reported: usize,
}

impl Stream {
    fn new(path: &Path) -> Result<(Self, File)> {
        // A fresh file, in case an earlier program left something else under this name.
        let _ = std::fs::remove_file(path);
        let writer =
            File::create_new(path).with_context(|| format!("cannot write {}", path.display()))?;
        let file = File::open(path)?.take(MAX_OUTPUT);
        Ok((Stream { file, bytes: Vec::new(), reported: 0 }, writer))
    }

    fn read_lines(&mut self, on_line: &mut impl FnMut(&str)) -> Result<()> {
        if self.file.read_to_end(&mut self.bytes)? == 0 {
            return Ok(());
        }
        while let Some(length) = self.bytes[self.reported..].iter().position(|&b| b == b'\n') {
            on_line(String::from_utf8_lossy(&self.bytes[self.reported..][..length]).trim());
            self.reported += length + 1;
        }
        Ok(())
    }

    fn into_text(self) -> String {
        String::from_utf8_lossy(&self.bytes).into_owned()
    }
}
