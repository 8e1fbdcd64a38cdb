//! expect: deadlock in manual_reset
//! The generation has 8 bits, so a waiter that stalls through 256 sets sleeps on.

use workbook::sync::Condvar;
use workbook::sync::Mutex;
use workbook::sync::atomic::AtomicU64;
use workbook::sync::atomic::Ordering::*;

pub struct ManualResetEvent {
    state: Mutex<(bool, u8)>,
    opened: Condvar,
}
impl ManualResetEvent {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { state: Mutex::new((false, 0)), opened: Condvar::new() }
    }
    pub fn set(&self) {
        let mut s = self.state.lock().unwrap();
        *s = (true, s.1.wrapping_add(1));
        self.opened.notify_all();
    }
    pub fn reset(&self) {
        self.state.lock().unwrap().0 = false;
    }
    pub fn wait(&self) {
        let mut s = self.state.lock().unwrap();
        let seen = s.1;
        while !s.0 && s.1 == seen {
            s = self.opened.wait(s).unwrap();
        }
    }
}

#[derive(Default)]
struct Turnstile {
    signalled: bool,
    arrived: u64,
    released: u64,
}
pub struct AutoResetEvent {
    state: Mutex<Turnstile>,
    moved: Condvar,
}
impl AutoResetEvent {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { state: Mutex::default(), moved: Condvar::new() }
    }
    pub fn set(&self) {
        let mut s = self.state.lock().unwrap();
        if s.released == s.arrived {
            s.signalled = true;
            return;
        }
        s.released = s.released.wrapping_add(1);
        self.moved.notify_all();
    }
    pub fn reset(&self) {
        self.state.lock().unwrap().signalled = false;
    }
    pub fn wait(&self) {
        let mut s = self.state.lock().unwrap();
        if std::mem::take(&mut s.signalled) {
            return;
        }
        let mine = s.arrived;
        s.arrived = mine.wrapping_add(1);
        while s.released <= mine {
            s = self.moved.wait(s).unwrap();
        }
    }
}

pub struct EventCount {
    count: Mutex<u64>,
    advanced: Condvar,
}
impl EventCount {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { count: Mutex::new(0), advanced: Condvar::new() }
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

pub struct Sequencer {
    next: AtomicU64,
}
impl Sequencer {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { next: AtomicU64::new(0) }
    }
    pub fn ticket(&self) -> u64 {
        self.next.fetch_add(1, SeqCst)
    }
}
