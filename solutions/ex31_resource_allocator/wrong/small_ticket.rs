//! expect: panic in mutual_exclusion
//! The ticket is a `u8`, which soon overflows.

use std::collections::BTreeSet;
use workbook::sync::{Condvar, Mutex, MutexGuard};

#[derive(Default)]
struct Waiters {
    entries: BTreeSet<(u32, u8)>,
    next_ticket: u8,
}

#[derive(Default)]
pub struct PriorityCondvar {
    waiters: Mutex<Waiters>,
    changed: Condvar,
}

impl PriorityCondvar {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn wait<'a, T>(
        &self,
        _mutex: &'a Mutex<T>,
        guard: MutexGuard<'a, T>,
        priority: u32,
    ) -> MutexGuard<'a, T> {
        let mut waiters = self.waiters.lock().unwrap();
        let entry = (priority, waiters.next_ticket);
        waiters.next_ticket += 1;
        waiters.entries.insert(entry);
        drop(waiters);
        self.changed
            .wait_while(guard, |_| self.waiters.lock().unwrap().entries.contains(&entry))
            .unwrap()
    }

    pub fn signal(&self) {
        if self.waiters.lock().unwrap().entries.pop_first().is_some() {
            self.changed.notify_all();
        }
    }
}

#[derive(Default)]
struct State {
    busy: bool,
    queue: Waiters,
}

#[derive(Default)]
pub struct Allocator {
    state: Mutex<State>,
    freed: Condvar,
}

impl Allocator {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn acquire(&self, time: u32) {
        let mut state = self.state.lock().unwrap();
        let me = (time, state.queue.next_ticket);
        state.queue.next_ticket += 1;
        state.queue.entries.insert(me);
        let must_wait = |state: &mut State| state.busy || state.queue.entries.first() != Some(&me);
        state = self.freed.wait_while(state, must_wait).unwrap();
        state.queue.entries.remove(&me);
        state.busy = true;
    }

    pub fn release(&self) {
        self.state.lock().unwrap().busy = false;
        self.freed.notify_all();
    }
}
