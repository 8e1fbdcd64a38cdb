//! expect: wrong-result in auto_reset
//! An auto waiter may use any pass once a set has followed its arrival, even an older waiter's.
//! A waits, and a set makes a pass for A. Before A runs, B and C wait, and a second set comes.
//! B and C take both passes. A, the only waiter at the first set, is never released.

#![allow(clippy::new_without_default)]

use workbook::sync::{Condvar, Mutex};

#[derive(Default)]
struct ManualResetEventState {
    open: bool,
    round: u64,
}

pub struct ManualResetEvent {
    state: Mutex<ManualResetEventState>,
    changed: Condvar,
}

impl ManualResetEvent {
    pub fn new() -> Self {
        ManualResetEvent { state: Mutex::default(), changed: Condvar::new() }
    }
    pub fn set(&self) {
        let mut state = self.state.lock().unwrap();
        if !state.open {
            state.open = true;
            state.round += 1;
            self.changed.notify_all();
        }
    }
    pub fn reset(&self) {
        self.state.lock().unwrap().open = false;
    }
    pub fn wait(&self) {
        let state = self.state.lock().unwrap();
        let round = state.round;
        drop(self.changed.wait_while(state, |s| !s.open && s.round == round).unwrap());
    }
}

#[derive(Default)]
struct AutoResetEventState {
    open: bool,
    unserved: u32,
    passes: u32,
    round: u64,
}

pub struct AutoResetEvent {
    state: Mutex<AutoResetEventState>,
    changed: Condvar,
}

impl AutoResetEvent {
    pub fn new() -> Self {
        AutoResetEvent { state: Mutex::default(), changed: Condvar::new() }
    }
    pub fn set(&self) {
        let mut state = self.state.lock().unwrap();
        if state.unserved > 0 {
            state.unserved -= 1;
            state.passes += 1;
            state.round += 1;
            self.changed.notify_all();
        } else {
            state.open = true;
        }
    }
    pub fn reset(&self) {
        self.state.lock().unwrap().open = false;
    }
    pub fn wait(&self) {
        let mut state = self.state.lock().unwrap();
        if !std::mem::take(&mut state.open) {
            state.unserved += 1;
            let round = state.round;
            state = self.changed.wait_while(state, |s| s.passes == 0 || s.round == round).unwrap();
            state.passes -= 1;
        }
    }
}

#[derive(Default)]
struct EventCountState {
    count: u64,
    /// The smallest value that a sleeper wants.
    nearest: Option<u64>,
}

pub struct EventCount {
    state: Mutex<EventCountState>,
    changed: Condvar,
}

impl EventCount {
    pub fn new() -> Self {
        EventCount { state: Mutex::default(), changed: Condvar::new() }
    }
    pub fn advance(&self) {
        let mut state = self.state.lock().unwrap();
        state.count += 1;
        if state.nearest.is_some_and(|value| value <= state.count) {
            state.nearest = None;
            self.changed.notify_all();
        }
    }
    pub fn read(&self) -> u64 {
        self.state.lock().unwrap().count
    }
    pub fn wait_for(&self, value: u64) {
        let mut state = self.state.lock().unwrap();
        while state.count < value {
            state.nearest = Some(state.nearest.map_or(value, |other| other.min(value)));
            state = self.changed.wait(state).unwrap();
        }
    }
}

pub struct Sequencer(Mutex<std::ops::RangeFrom<u64>>);

impl Sequencer {
    pub fn new() -> Self {
        Self(Mutex::new(0..))
    }
    pub fn ticket(&self) -> u64 {
        self.0.lock().unwrap().next().unwrap()
    }
}
