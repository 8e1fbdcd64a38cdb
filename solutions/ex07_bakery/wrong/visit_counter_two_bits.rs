//! expect: deadlock in progress
//! Visits are counted modulo 4. Schedule: P1 notes P0's visit 1 and pauses. P0 leaves and passes
//! once more. P1 announces itself. P0 notes P1 and announces visit 1 again. Each now waits for the
//! other.

use workbook::hint::spin_loop;
use workbook::sync::atomic::Ordering::{Relaxed, SeqCst};
use workbook::sync::atomic::{AtomicBool, AtomicU64};

/// Burns's one-bit lock: safe and free of deadlock, but unfair.
fn one_bit_lock(bits: &[AtomicBool], me: usize) {
    let lower_is_up = || bits[..me].iter().any(|bit| bit.load(SeqCst));
    loop {
        while lower_is_up() {
            spin_loop();
        }
        bits[me].store(true, SeqCst);
        if !lower_is_up() {
            break;
        }
        bits[me].store(false, SeqCst);
    }
    for bit in &bits[me + 1..] {
        while bit.load(SeqCst) {
            spin_loop();
        }
    }
}

pub struct Bakery {
    visit: Vec<AtomicU64>,
    bits: Vec<AtomicBool>,
}

impl Bakery {
    pub fn new(threads: usize) -> Self {
        Self {
            visit: (0..threads).map(|_| Default::default()).collect(),
            bits: (0..threads).map(|_| Default::default()).collect(),
        }
    }

    pub fn lock(&self, me: usize) {
        let seen: Vec<u64> = self.visit.iter().map(|visit| visit.load(SeqCst)).collect();
        self.visit[me].store(seen[me] + 1, SeqCst);
        for (visit, seen) in self.visit.iter().zip(seen) {
            while seen & 1 == 1 && visit.load(SeqCst) == seen {
                spin_loop();
            }
        }
        one_bit_lock(&self.bits, me);
    }

    pub fn unlock(&self, me: usize) {
        self.bits[me].store(false, SeqCst);
        self.visit[me].store((self.visit[me].load(Relaxed) + 1) % 4, SeqCst);
    }
}
