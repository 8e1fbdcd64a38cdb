//! expect: wrong-result in inheritance_several_locks
//! `unlock` restores the priority that the task had when it took the lock.

use workbook::scheduler::{MAX_TASKS, base_priority, current, priority, set_priority};
use workbook::sync::atomic::{AtomicU32, Ordering::Relaxed};
use workbook::sync::{Mutex, Semaphore};

pub fn pathfinder() -> [u32; 3] {
    [4, 7, 7]
}

#[derive(Clone, Default)]
struct Lock {
    owner: Option<usize>,
    queue: Vec<usize>,
    saved: [u8; MAX_TASKS],
}

pub struct InheritanceLocks {
    locks: Mutex<Vec<Lock>>,
    beds: [Semaphore; MAX_TASKS],
}

impl InheritanceLocks {
    pub fn new(locks: usize) -> Self {
        Self { locks: Mutex::new(vec![Lock::default(); locks]), beds: Default::default() }
    }

    pub fn lock(&self, lock: usize) {
        let me = current();
        let mut locks = self.locks.lock().unwrap();
        locks[lock].saved[me] = priority(me);
        if *locks[lock].owner.get_or_insert(me) == me {
            return;
        }
        locks[lock].queue.push(me);
        let mut next = locks[lock].owner;
        while let Some(owner) = next {
            set_priority(owner, priority(owner).max(priority(me)));
            next = locks.iter().find(|l| l.queue.contains(&owner)).and_then(|l| l.owner);
        }
        drop(locks);
        self.beds[me].wait();
    }

    pub fn unlock(&self, lock: usize) {
        let me = current();
        let mut locks = self.locks.lock().unwrap();
        locks[lock].queue.sort_by_key(|&task| priority(task));
        locks[lock].owner = locks[lock].queue.pop().inspect(|&heir| self.beds[heir].signal());
        set_priority(me, locks[lock].saved[me]);
    }
}

pub struct CeilingLocks {
    locks: Vec<(u8, Semaphore)>,
    held: [AtomicU32; MAX_TASKS],
}

impl CeilingLocks {
    pub fn new(ceilings: &[u8]) -> Self {
        let locks = ceilings.iter().map(|&ceiling| (ceiling, Semaphore::new(1))).collect();
        Self { locks, held: Default::default() }
    }

    pub fn lock(&self, lock: usize) {
        let (ceiling, semaphore) = &self.locks[lock];
        set_priority(current(), priority(current()).max(*ceiling));
        semaphore.wait();
        self.held[current()].fetch_or(1 << lock, Relaxed);
    }

    pub fn unlock(&self, lock: usize) {
        let me = current();
        self.locks[lock].1.signal();
        let held = self.held[me].fetch_xor(1 << lock, Relaxed) ^ 1 << lock;
        set_priority(me, base_priority(me));
        for (index, (ceiling, _)) in self.locks.iter().enumerate() {
            if held >> index & 1 == 1 && *ceiling > priority(me) {
                set_priority(me, *ceiling);
            }
        }
    }
}
