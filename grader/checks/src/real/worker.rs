//! What a worker can do besides using the answer: count rounds, and wait for or kill the others.

use super::On;
use super::board::{Board, Slot, State};
use os::system;
use std::cell::Cell;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use std::time::{Duration, Instant};

/// How long a series of rounds may go on. Spin locks crawl when workers outnumber free cores.
const BUDGET: Duration = Duration::from_millis(150);
const NAP: Duration = Duration::from_micros(200);
/// How many looks in a row must find a worker asleep.
const LOOKS_ASLEEP: u32 = 5;

/// One thread or process of a run.
pub struct Worker {
    board: &'static Board,
    me: usize,
    meetings: Cell<usize>,
}

/// How another worker was seen to wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Waiting {
    /// It sleeps in the kernel.
    Asleep,
    /// It used up the CPU time that it was allowed.
    Spinning,
    /// It has stopped waiting.
    Over,
    /// The machine is too busy to tell.
    Unknown,
}

impl Worker {
    pub(super) fn new(board: &'static Board, me: usize) -> Self {
        Worker { board, me, meetings: Cell::new(0) }
    }

    /// This worker's number, from 0.
    pub fn me(&self) -> usize {
        self.me
    }

    /// The kernel's number for worker `other`: its process id, or its thread id.
    pub fn id_of(&self, other: usize) -> u32 {
        self.board.slots[other].thread_id.load(Relaxed)
    }

    /// Records progress. A run in which nobody does so for seconds has hung.
    pub fn tick(&self) {
        self.slot().ticks.fetch_add(1, Relaxed);
    }

    /// Counts from 0 up to `most`, ticking each time, and stops early if that takes too long.
    ///
    /// Workers stop on their own, so they must not need each other to finish a round.
    pub fn rounds(&self, most: u64) -> impl Iterator<Item = u64> {
        self.rounds_within(most, BUDGET)
    }

    /// Like [`rounds`](Self::rounds), with a time of its own.
    pub fn rounds_within(&self, most: u64, time: Duration) -> impl Iterator<Item = u64> {
        let start = Instant::now();
        (0..most).take_while(move |&round| self.begin_round(round == 0 || start.elapsed() < time))
    }

    /// Like [`rounds`](Self::rounds), but all workers stop after the same round, as a barrier or
    /// a buffer needs. Use it once in a run, with the same `most` in each worker.
    pub fn rounds_together(&self, most: u64) -> impl Iterator<Item = u64> {
        let start = Instant::now();
        (0..most).take_while(move |&round| {
            // Whoever comes to a round first decides for all. Relaxed, so as to hide no race.
            let is_late = round > 0 && start.elapsed() >= BUDGET;
            let decision = 2 * round + if is_late { 1 } else { 2 };
            let agreed = self.board.agreed.compare_exchange(2 * round, decision, Relaxed, Relaxed);
            self.begin_round(agreed.map_or_else(|earlier| earlier, |_| decision) / 2 > round)
        })
    }

    /// Waits until every worker has called this as often as this one. None may have been killed.
    pub fn meet(&self) {
        self.meetings.set(self.meetings.get() + 1);
        let everyone = self.meetings.get() * self.board.workers();
        self.board.arrivals.fetch_add(1, AcqRel);
        self.tick();
        self.wait_until(|| self.board.arrivals.load(Acquire) >= everyone);
    }

    /// Waits for `condition` without keeping a core from the others. This is not progress.
    pub fn wait_until(&self, condition: impl Fn() -> bool) {
        // Spin briefly, so that workers with a core each leave a meeting together.
        let start = Instant::now();
        while !condition() {
            if start.elapsed() > 2 * NAP {
                std::thread::sleep(NAP);
            }
        }
    }

    /// Watches worker `other`, which has begun to wait, until it sleeps, has spun for `cpu`, or
    /// `is_over` holds.
    pub fn watch(&self, other: usize, cpu: Duration, is_over: impl Fn() -> bool) -> Waiting {
        let start = Instant::now();
        let mut first = None;
        let mut looks_asleep = 0;
        while start.elapsed() < 50 * cpu {
            std::thread::sleep(NAP);
            self.tick();
            let activity = system::activity(self.id_of(other));
            if is_over() {
                return Waiting::Over;
            }
            let Some(now) = activity else { continue };
            looks_asleep = if now.is_asleep { looks_asleep + 1 } else { 0 };
            if looks_asleep == LOOKS_ASLEEP {
                return Waiting::Asleep;
            }
            if now.cpu.saturating_sub(*first.get_or_insert(now.cpu)) >= cpu {
                return Waiting::Spinning;
            }
        }
        Waiting::Unknown
    }

    /// Has worker `victim` ended by `SIGKILL`, wherever it is, and waits until it has been reaped
    /// or has finished by itself. A worker that kills itself does not return.
    ///
    /// # Panics
    /// If the workers are threads.
    pub fn kill(&self, victim: usize) {
        assert_eq!(self.board.on, On::Processes, "only a process can be killed");
        let slot = &self.board.slots[victim];
        slot.stop_working(State::Doomed);
        self.wait_until(|| slot.state() != State::Doomed);
    }

    /// Whether worker `other` has been killed and reaped.
    pub fn is_dead(&self, other: usize) -> bool {
        self.board.slots[other].state() == State::Killed
    }

    fn begin_round(&self, may_begin: bool) -> bool {
        if may_begin {
            self.slot().rounds.fetch_add(1, Relaxed);
            self.tick();
        } else {
            self.board.was_cut_short.store(true, Relaxed);
        }
        may_begin
    }

    fn slot(&self) -> &Slot {
        &self.board.slots[self.me]
    }
}
