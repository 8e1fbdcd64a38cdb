//! expect: priority-inversion in inheritance_chains
//! After an unlock, only the waiters of the first lock that it still holds count.

use std::array::from_fn;
use workbook::futex;
use workbook::scheduler::{MAX_TASKS, base_priority, current, priority, set_priority};
use workbook::sync::Mutex;
use workbook::sync::Semaphore;
use workbook::sync::atomic::AtomicU32;
use workbook::sync::atomic::Ordering::*;

pub fn pathfinder() -> [u32; 3] {
    [0, 3, 2]
}

const NONE: u32 = u32::MAX;
pub struct InheritanceLocks {
    owner: Vec<AtomicU32>,
    wants: [AtomicU32; MAX_TASKS],
}
impl InheritanceLocks {
    pub fn new(locks: usize) -> Self {
        Self {
            owner: (0..locks).map(|_| AtomicU32::new(NONE)).collect(),
            wants: from_fn(|_| AtomicU32::new(NONE)),
        }
    }
    fn blocker(&self, task: usize) -> Option<usize> {
        let lock = self.wants[task].load(SeqCst);
        (lock != NONE).then(|| self.owner[lock as usize].load(SeqCst) as usize)
    }
    pub fn lock(&self, lock: usize) {
        let me = current();
        if self.owner[lock].compare_exchange(NONE, me as u32, SeqCst, SeqCst).is_ok() {
            return;
        }
        self.wants[me].store(lock as u32, SeqCst);
        let mut task = me;
        while let Some(holder) = self.blocker(task).filter(|&h| priority(h) < priority(me)) {
            set_priority(holder, priority(me));
            task = holder;
        }
        while self.wants[me].load(SeqCst) != NONE {
            futex::wait(&self.wants[me], lock as u32);
        }
    }
    pub fn unlock(&self, lock: usize) {
        let me = current();
        let next = (0..MAX_TASKS)
            .filter(|&t| self.wants[t].load(SeqCst) == lock as u32)
            .max_by_key(|&t| priority(t));
        self.owner[lock].store(next.map_or(NONE, |t| t as u32), SeqCst);
        if let Some(t) = next {
            self.wants[t].store(NONE, SeqCst);
            futex::wake_one(&self.wants[t]);
        }
        let lent = (0..MAX_TASKS).filter(|&t| self.blocker(t) == Some(me)).map(|t| priority(t));
        set_priority(me, lent.take(1).fold(base_priority(me), u8::max));
    }
}

pub struct CeilingLocks {
    ceilings: Vec<u8>,
    held: Mutex<[Vec<usize>; MAX_TASKS]>,
    gates: Vec<Semaphore>,
}
impl CeilingLocks {
    pub fn new(ceilings: &[u8]) -> Self {
        Self {
            ceilings: ceilings.to_vec(),
            held: Mutex::default(),
            gates: ceilings.iter().map(|_| Semaphore::new(1)).collect(),
        }
    }
    pub fn lock(&self, lock: usize) {
        let me = current();
        self.gates[lock].wait();
        self.held.lock().unwrap()[me].push(lock);
        set_priority(me, priority(me).max(self.ceilings[lock]));
    }
    pub fn unlock(&self, lock: usize) {
        let me = current();
        let mut held = self.held.lock().unwrap();
        held[me].retain(|&l| l != lock);
        set_priority(
            me,
            held[me].iter().map(|&l| self.ceilings[l]).fold(base_priority(me), u8::max),
        );
        self.gates[lock].signal();
    }
}
