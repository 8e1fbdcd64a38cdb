//! The shared memory in which workers tell their supervisor how they are getting on.

use super::On;
use crate::harness::context::Outcome;
use crate::harness::panics;
use os::system;
use report::Failure;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU8, AtomicU32, AtomicU64, AtomicUsize};

/// Where a worker is in its life.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Unborn,
    Working,
    Done,
    /// The supervisor is asked to kill it.
    Doomed,
    Killed,
}

/// One worker's part of the board, on cache lines of its own.
#[derive(Default)]
#[repr(align(128))]
pub struct Slot {
    state: AtomicU8,
    pub thread_id: AtomicU32,
    pub ticks: AtomicU64,
    pub rounds: AtomicU64,
}

impl Slot {
    pub fn state(&self) -> State {
        use State::*;
        [Unborn, Working, Done, Doomed, Killed][usize::from(self.state.load(Acquire))]
    }

    pub fn set_state(&self, state: State) {
        self.state.store(state as u8, Release);
    }

    /// Moves on from [`State::Working`], unless something else has done so first.
    pub fn stop_working(&self, state: State) {
        let _ = self.state.compare_exchange(State::Working as u8, state as u8, Release, Relaxed);
    }
}

pub struct Board {
    pub on: On,
    /// One for each worker, and a last one for the code that finishes the run.
    pub slots: Vec<Slot>,
    /// How often a worker has come to a meeting.
    pub arrivals: AtomicUsize,
    /// Twice the rounds that all have agreed to run, plus one once there will be no more.
    pub agreed: AtomicU64,
    pub was_cut_short: AtomicBool,
    failure: AtomicPtr<Failure>,
}

impl Board {
    pub fn new(on: On, workers: usize) -> &'static Board {
        model::heap::shared(|| {
            Box::leak(Box::new(Board {
                on,
                slots: (0..=workers).map(|_| Slot::default()).collect(),
                arrivals: AtomicUsize::new(0),
                agreed: AtomicU64::new(0),
                was_cut_short: AtomicBool::new(false),
                failure: AtomicPtr::default(),
            }))
        })
    }

    pub fn workers(&self) -> usize {
        self.slots.len() - 1
    }

    /// Runs `work` on this thread as the owner of slot `me`, and posts how it ended.
    pub fn attend(&self, me: usize, work: impl FnOnce() -> Outcome) {
        let slot = &self.slots[me];
        slot.thread_id.store(system::thread_id(), Relaxed);
        slot.set_state(State::Working);
        if let Err(failure) = panics::catch(work) {
            let copy = Box::into_raw(model::heap::shared(|| failure.clone()));
            let _ = self.failure.compare_exchange(std::ptr::null_mut(), copy, Release, Relaxed);
        }
        slot.stop_working(State::Done);
    }

    /// The first failure that was posted.
    pub fn failure(&self) -> Option<Box<Failure>> {
        // SAFETY: the pointer is null, or `attend` released a finished copy that lies wholly in
        // the shared mapping and is never changed or freed.
        unsafe { self.failure.load(Acquire).as_ref() }.cloned().map(Box::new)
    }
}
