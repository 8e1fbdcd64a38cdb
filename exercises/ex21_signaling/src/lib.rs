//! Three uses of a semaphore, graded separately. An `Order` or a `Rendezvous` is used once.
//!
//! Graded:
//! - `Order`: S2 starts only after S1, and A never waits for B.
//! - `Rendezvous`: neither thread leaves before the other has come.
//! - `Multiplex`: at most `k` threads are inside, and `k` really can be. `k` is at least 1.
//! - In all three, nobody waits for ever.
//!
//! `Multiplex` is tried with up to 14 threads, and `k` up to 70,000.
//!
//! Rules:
//! - Only `Semaphore`'s `wait` and `signal`: no atomics, no `Mutex`, no `unsafe`.
//!
//! Read book/src/signaling.md, then run `cargo test -p ex21_signaling`.

#![allow(clippy::new_without_default)]

#[allow(unused_imports)]
use workbook::sync::Semaphore;

/// Thread A runs S1 and calls `after_s1`. Thread B calls `before_s2` and runs S2.
pub struct Order {}

impl Order {
    pub fn new() -> Self {
        todo!("give `Order` its semaphore")
    }
    pub fn after_s1(&self) {
        todo!("say that S1 has finished")
    }
    pub fn before_s2(&self) {
        todo!("wait until S1 has finished")
    }
}

/// Thread A runs A1, `a_arrives` and A2. Thread B runs B1, `b_arrives` and B2.
pub struct Rendezvous {}

impl Rendezvous {
    pub fn new() -> Self {
        todo!("give `Rendezvous` its semaphores")
    }
    pub fn a_arrives(&self) {
        todo!("meet B")
    }
    pub fn b_arrives(&self) {
        todo!("meet A")
    }
}

/// Any number of threads call `enter` and `leave` round a section, again and again.
pub struct Multiplex {}

impl Multiplex {
    pub fn new(k: u32) -> Self {
        todo!("make room for {k} threads")
    }
    pub fn enter(&self) {
        todo!("wait for a place")
    }
    pub fn leave(&self) {
        todo!("give the place up")
    }
}
