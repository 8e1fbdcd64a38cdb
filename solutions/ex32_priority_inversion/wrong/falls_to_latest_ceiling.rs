//! expect: priority-inversion in ceiling_several_locks
//! A ceiling unlock comes down to the ceiling of the latest lock still held, not the highest.
//! P1 takes A (ceiling 4), B (ceiling 2) and C, and releases C. It falls to 2 while it holds A,
//! so a task of priority 3 works ahead of it.

use workbook::scheduler::{MAX_TASKS, base_priority, current, set_priority};
use workbook::sync::{Mutex, Semaphore};

pub fn pathfinder() -> [u32; 3] {
    [0, 3, 2]
}

struct Graph {
    owner: Vec<Option<usize>>,
    wants: [Option<usize>; MAX_TASKS],
}

impl Graph {
    /// Lends priorities one link further in each round.
    fn reckon(&self) -> [u8; MAX_TASKS] {
        let mut levels: [u8; MAX_TASKS] = std::array::from_fn(base_priority);
        for _ in 0..MAX_TASKS {
            let before = levels;
            for (task, wanted) in self.wants.iter().enumerate() {
                if let Some(owner) = wanted.and_then(|lock| self.owner[lock]) {
                    levels[owner] = levels[owner].max(before[task]);
                }
            }
        }
        levels
    }

    fn publish(&self) {
        for (task, level) in self.reckon().into_iter().enumerate() {
            set_priority(task, level);
        }
    }
}

pub struct InheritanceLocks {
    graph: Mutex<Graph>,
    beds: [Semaphore; MAX_TASKS],
}

impl InheritanceLocks {
    pub fn new(locks: usize) -> Self {
        let graph = Graph { owner: vec![None; locks], wants: [None; MAX_TASKS] };
        InheritanceLocks { graph: Mutex::new(graph), beds: Default::default() }
    }

    pub fn lock(&self, lock: usize) {
        let me = current();
        let mut graph = self.graph.lock().unwrap();
        if *graph.owner[lock].get_or_insert(me) != me {
            graph.wants[me] = Some(lock);
            graph.publish();
            drop(graph);
            self.beds[me].wait();
        }
    }

    pub fn unlock(&self, lock: usize) {
        let mut graph = self.graph.lock().unwrap();
        let levels = graph.reckon();
        let heir =
            (0..MAX_TASKS).filter(|&t| graph.wants[t] == Some(lock)).max_by_key(|&t| levels[t]);
        graph.owner[lock] = heir;
        if let Some(heir) = heir {
            graph.wants[heir] = None;
            self.beds[heir].signal();
        }
        graph.publish();
    }
}

pub struct CeilingLocks {
    locks: Vec<(u8, Semaphore)>,
    held: Mutex<[Vec<usize>; MAX_TASKS]>,
}

impl CeilingLocks {
    pub fn new(ceilings: &[u8]) -> Self {
        let locks = ceilings.iter().map(|&ceiling| (ceiling, Semaphore::new(1))).collect();
        CeilingLocks { locks, held: Mutex::default() }
    }

    pub fn lock(&self, lock: usize) {
        self.locks[lock].1.wait();
        self.change(|mine| mine.push(lock));
    }

    pub fn unlock(&self, lock: usize) {
        self.locks[lock].1.signal();
        let me = current();
        let mut held = self.held.lock().unwrap();
        held[me].retain(|&other| other != lock);
        let latest = held[me].last().map_or(0, |&l| self.locks[l].0);
        set_priority(me, latest.max(base_priority(me)));
    }

    fn change(&self, edit: impl FnOnce(&mut Vec<usize>)) {
        let me = current();
        let mut held = self.held.lock().unwrap();
        edit(&mut held[me]);
        set_priority(
            me,
            held[me].iter().map(|&l| self.locks[l].0).fold(base_priority(me), u8::max),
        );
    }
}
