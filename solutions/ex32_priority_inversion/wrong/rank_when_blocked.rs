//! expect: priority-inversion in inheritance_chains
//! Waiters are ranked by the priority that they had when they blocked.

use std::array::from_fn;
use workbook::scheduler::{MAX_TASKS, base_priority, current, priority, set_priority};
use workbook::sync::Mutex;
use workbook::sync::Semaphore;

pub fn pathfinder() -> [u32; 3] {
    [0, 3, 2]
}

struct Graph {
    owner: Vec<Option<usize>>,
    wants: [Option<usize>; MAX_TASKS],
    rank: [u8; MAX_TASKS],
}
impl Graph {
    fn reckon(&self) -> [u8; MAX_TASKS] {
        let mut due: [u8; MAX_TASKS] = from_fn(|t| base_priority(t));
        for donor in 0..MAX_TASKS {
            let mut task = donor;
            for _ in 0..MAX_TASKS {
                let Some(holder) = self.wants[task].and_then(|l| self.owner[l]) else { break };
                due[holder] = due[holder].max(base_priority(donor));
                task = holder;
            }
        }
        due
    }
    fn apply(&self) {
        for (task, due) in self.reckon().into_iter().enumerate() {
            set_priority(task, due);
        }
    }
}
pub struct InheritanceLocks {
    graph: Mutex<Graph>,
    beds: [Semaphore; MAX_TASKS],
}
impl InheritanceLocks {
    pub fn new(locks: usize) -> Self {
        Self {
            graph: Mutex::new(Graph {
                owner: vec![None; locks],
                wants: [None; MAX_TASKS],
                rank: [0; MAX_TASKS],
            }),
            beds: Default::default(),
        }
    }
    pub fn lock(&self, lock: usize) {
        let me = current();
        let mut g = self.graph.lock().unwrap();
        if g.owner[lock].is_none() {
            g.owner[lock] = Some(me);
            return;
        }
        g.wants[me] = Some(lock);
        g.rank[me] = priority(me);
        g.apply();
        drop(g);
        self.beds[me].wait();
    }
    pub fn unlock(&self, lock: usize) {
        let mut g = self.graph.lock().unwrap();
        let next = (0..MAX_TASKS).filter(|&t| g.wants[t] == Some(lock)).max_by_key(|&t| g.rank[t]);
        g.owner[lock] = next;
        if let Some(t) = next {
            g.wants[t] = None;
            self.beds[t].signal();
        }
        g.apply();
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
