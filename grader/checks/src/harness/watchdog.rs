//! A thread in each check's process that ends it when the answer runs away or the harness is gone.

use super::channel::{self, Message};
use super::{grader_error, runaway};
use crate::harness::source::is_answer;
use model::heartbeat;
use os::system::{self, Usage};
use report::Failure;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

const TICK: Duration = Duration::from_millis(50);
/// The CPU time that may pass with no sign of life. A busy machine does not use it up.
const SILENT_CPU: Duration = Duration::from_millis(1500);
/// Stands in for [`SILENT_CPU`] where CPU time is unknown.
const SILENT_WALL: Duration = Duration::from_secs(6);
const BLOCKED: Duration = Duration::from_secs(30);
const UNWATCHED: Duration = Duration::from_secs(20 * 60);

const MIB: u64 = 1 << 20;
const MOST_MEMORY: u64 = 4096 * MIB;
/// Growth with no sign of life that ends the check at once.
const RUNAWAY_GROWTH: u64 = 512 * MIB;
/// Growth that marks an endless loop as one that allocates.
const TELLING_GROWTH: u64 = 8 * MIB;

static PAUSES: AtomicUsize = AtomicUsize::new(0);

/// The running watchdog.
pub struct Watchdog {
    answer: PathBuf,
    thread: Option<(Sender<()>, JoinHandle<()>)>,
}

/// While this lives, silence is not held against the answer.
pub struct Pause(());

impl Watchdog {
    pub fn start(answer: PathBuf) -> Self {
        let mut watchdog = Watchdog { answer, thread: None };
        watchdog.spawn();
        watchdog
    }

    pub fn pause(&self) -> Pause {
        PAUSES.fetch_add(1, SeqCst);
        Pause(())
    }

    /// Runs `work` while the watchdog's thread does not exist, as `fork` requires.
    pub fn without_thread<T>(&mut self, work: impl FnOnce() -> T) -> T {
        if let Some((stop, thread)) = self.thread.take() {
            drop(stop);
            let _ = thread.join();
        }
        let result = work();
        self.spawn();
        result
    }

    fn spawn(&mut self) {
        let (stop, stopped) = mpsc::channel();
        let answer = self.answer.clone();
        let watch = move || {
            let mut silence = Silence::default();
            while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                channel::end_if_orphaned();
                let is_paused = PAUSES.load(SeqCst) > 0;
                if let Some(failure) = silence.tick(heartbeat::beats(), system::usage(), is_paused)
                {
                    channel::finish(&Message::failed(locate(failure, &answer)));
                }
            }
        };
        self.thread = Some((stop, std::thread::spawn(watch)));
    }
}

impl Drop for Pause {
    fn drop(&mut self) {
        heartbeat::beat();
        PAUSES.fetch_sub(1, SeqCst);
    }
}

fn locate(failure: Box<Failure>, answer: &Path) -> Box<Failure> {
    match heartbeat::last_site().filter(|site| is_answer(answer, site.file())) {
        Some(site) => failure
            .at_line(site.line())
            .explain(format!("The thread's last operation was on line {}.", site.line())),
        None => failure,
    }
}

/// The time since the last sign of life. It counts ticks, so a suspended machine loses none.
#[derive(Default)]
struct Silence {
    beats: Option<u64>,
    since: Usage,
    length: Duration,
    paused: Duration,
}

impl Silence {
    fn tick(&mut self, beats: u64, usage: Option<Usage>, is_paused: bool) -> Option<Box<Failure>> {
        let now = usage.unwrap_or_default();
        if now.resident > MOST_MEMORY {
            return Some(runaway::out_of_memory());
        }
        if self.beats.replace(beats) != Some(beats) || is_paused {
            (self.since, self.length) = (now, Duration::ZERO);
            self.paused = if is_paused { self.paused + TICK } else { Duration::ZERO };
            let stuck = "a tool that the check started did not finish in 20 minutes";
            return (self.paused > UNWATCHED).then(|| grader_error(stuck));
        }
        self.length += TICK;
        let growth = now.resident.saturating_sub(self.since.resident);
        let reserved = now.mapped.saturating_sub(self.since.mapped);
        let has_looped = match usage {
            Some(_) => now.cpu.saturating_sub(self.since.cpu) > SILENT_CPU,
            None => self.length > SILENT_WALL,
        };
        let has_grown = growth > TELLING_GROWTH || reserved > MOST_MEMORY;
        if growth > RUNAWAY_GROWTH || (has_looped && has_grown) {
            Some(runaway::out_of_memory())
        } else if has_looped {
            Some(runaway::endless_loop())
        } else {
            (self.length > BLOCKED).then(runaway::blocked)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The second at which the watchdog strikes, within ten minutes, and its message.
    fn strike(sample: impl Fn(u32) -> (u64, Option<Usage>, bool)) -> Option<(u64, String)> {
        let mut silence = Silence::default();
        (0..12_000).find_map(|tick| {
            let (beats, usage, is_paused) = sample(tick);
            Some(((TICK * tick).as_secs(), silence.tick(beats, usage, is_paused)?.message))
        })
    }

    fn using(cpu: Duration) -> Option<Usage> {
        Some(Usage { cpu, ..Usage::default() })
    }

    #[test]
    fn a_search_that_beats_and_paused_work_may_take_long() {
        assert_eq!(strike(|tick| (u64::from(tick / 20), using(TICK * tick), false)), None);
        assert_eq!(strike(|tick| (0, using(TICK * tick), true)), None);
    }

    #[test]
    fn a_loop_is_timed_by_the_cpu_it_gets() {
        let looped = runaway::endless_loop().message;
        assert_eq!(strike(|tick| (0, using(TICK * tick), false)), Some((1, looped.clone())));
        assert_eq!(strike(|tick| (0, using(TICK * tick / 10), false)), Some((15, looped.clone())));
        assert_eq!(strike(|_| (0, None, false)), Some((6, looped)));
    }

    #[test]
    fn a_blocked_process_meets_the_backstop() {
        let blocked = runaway::blocked().message;
        assert_eq!(strike(|_| (0, using(Duration::ZERO), false)), Some((30, blocked)));
    }
}
