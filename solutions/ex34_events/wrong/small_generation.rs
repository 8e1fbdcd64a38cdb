//! expect: panic in real_threads
//! The generation is a `u16`, which overflows in the end.

use workbook::sync::atomic::{AtomicU64, Ordering::Relaxed};
use workbook::sync::{Condvar, Mutex};

#[derive(Default)]
struct Gate {
    is_open: bool,
    generation: u16,
}

#[derive(Default)]
pub struct ManualResetEvent {
    gate: Mutex<Gate>,
    opened: Condvar,
}

impl ManualResetEvent {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn set(&self) {
        let mut gate = self.gate.lock().unwrap();
        gate.is_open = true;
        gate.generation += 1;
        self.opened.notify_all();
    }

    pub fn reset(&self) {
        self.gate.lock().unwrap().is_open = false;
    }

    pub fn wait(&self) {
        let mut gate = self.gate.lock().unwrap();
        let arrival = gate.generation;
        while !gate.is_open && gate.generation == arrival {
            gate = self.opened.wait(gate).unwrap();
        }
    }
}
#[derive(Default)]
struct Turnstile {
    is_signalled: bool,
    arrived: u64,
    released: u64,
}

#[derive(Default)]
pub struct AutoResetEvent {
    turnstile: Mutex<Turnstile>,
    turned: Condvar,
}

impl AutoResetEvent {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn set(&self) {
        let mut turnstile = self.turnstile.lock().unwrap();
        if turnstile.released < turnstile.arrived {
            turnstile.released += 1;
            self.turned.notify_all();
        } else {
            turnstile.is_signalled = true;
        }
    }

    pub fn reset(&self) {
        self.turnstile.lock().unwrap().is_signalled = false;
    }

    pub fn wait(&self) {
        let mut turnstile = self.turnstile.lock().unwrap();
        if std::mem::take(&mut turnstile.is_signalled) {
            return;
        }
        turnstile.arrived += 1;
        let mine = turnstile.arrived;
        while turnstile.released < mine {
            turnstile = self.turned.wait(turnstile).unwrap();
        }
    }
}

#[derive(Default)]
pub struct EventCount {
    count: Mutex<u64>,
    advanced: Condvar,
}

impl EventCount {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn advance(&self) {
        *self.count.lock().unwrap() += 1;
        self.advanced.notify_all();
    }

    pub fn read(&self) -> u64 {
        *self.count.lock().unwrap()
    }

    pub fn wait_for(&self, value: u64) {
        let mut count = self.count.lock().unwrap();
        while *count < value {
            count = self.advanced.wait(count).unwrap();
        }
    }
}

#[derive(Default)]
pub struct Sequencer {
    next: AtomicU64,
}

impl Sequencer {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn ticket(&self) -> u64 {
        self.next.fetch_add(1, Relaxed)
    }
}
