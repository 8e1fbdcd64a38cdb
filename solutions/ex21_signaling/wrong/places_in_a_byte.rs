//! expect: deadlock in at_most_k
//! The number of places goes through a byte. With k = 256 there are none, and the first thread to
//! enter waits for ever.

#![allow(clippy::new_without_default)]

use workbook::sync::Semaphore;

pub struct Order {
    done: Semaphore,
}

impl Order {
    pub fn new() -> Self {
        Self { done: Semaphore::new(1) }
    }

    pub fn after_s1(&self) {
        self.done.signal();
    }

    pub fn before_s2(&self) {
        self.done.wait();
        self.done.wait();
    }
}

pub struct Rendezvous {
    a: Semaphore,
    b: Semaphore,
}

impl Rendezvous {
    pub fn new() -> Self {
        Self { a: Semaphore::new(0), b: Semaphore::new(1) }
    }

    pub fn a_arrives(&self) {
        self.b.wait();
        self.b.wait();
        self.a.signal();
    }

    pub fn b_arrives(&self) {
        self.b.signal();
        self.a.wait();
    }
}

pub struct Multiplex {
    places: Semaphore,
}

impl Multiplex {
    pub fn new(k: u32) -> Self {
        Self { places: Semaphore::new(u32::from(k as u8)) }
    }

    pub fn enter(&self) {
        self.places.wait();
    }

    pub fn leave(&self) {
        self.places.signal();
    }
}
