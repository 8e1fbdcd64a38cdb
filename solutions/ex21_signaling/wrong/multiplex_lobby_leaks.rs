//! expect: deadlock in at_most_k
//! The lobby's permits never come back, and run out after 1,000 entries.

#![allow(clippy::new_without_default)]

use workbook::sync::Semaphore;

pub struct Order {
    done: Semaphore,
}

impl Order {
    pub fn new() -> Self {
        Order { done: Semaphore::new(0) }
    }
    pub fn after_s1(&self) {
        self.done.signal();
    }
    pub fn before_s2(&self) {
        self.done.wait();
    }
}

pub struct Rendezvous {
    a: Semaphore,
    b: Semaphore,
}

impl Rendezvous {
    pub fn new() -> Self {
        Rendezvous { a: Semaphore::new(0), b: Semaphore::new(0) }
    }
    pub fn a_arrives(&self) {
        self.a.signal();
        self.b.wait();
    }
    pub fn b_arrives(&self) {
        self.b.signal();
        self.a.wait();
    }
}

pub struct Multiplex {
    lobby: Semaphore,
    places: Semaphore,
}

impl Multiplex {
    pub fn new(k: u32) -> Self {
        Multiplex { lobby: Semaphore::new(k.saturating_add(1000)), places: Semaphore::new(k) }
    }
    pub fn enter(&self) {
        self.lobby.wait();
        self.places.wait();
    }
    pub fn leave(&self) {
        self.places.signal();
    }
}
