//! expect: wrong-result in conditional_wait
//! `swap_remove` changes the order of equal waiters.

use std::{cmp::Reverse, collections::*};
use workbook::sync::{Arc, Condvar, Mutex, MutexGuard, Semaphore};

#[derive(Default)]
pub struct PriorityCondvar {
    q: Mutex<Vec<(u32, Arc<Semaphore>)>>,
}
impl PriorityCondvar {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self::default()
    }
    pub fn wait<'a, T>(
        &self,
        mutex: &'a Mutex<T>,
        guard: MutexGuard<'a, T>,
        priority: u32,
    ) -> MutexGuard<'a, T> {
        let me = Arc::new(Semaphore::new(0));
        self.q.lock().unwrap().push((priority, me.clone()));
        drop(guard);
        me.wait();
        mutex.lock().unwrap()
    }
    pub fn signal(&self) {
        let mut q = self.q.lock().unwrap();
        if let Some(i) = (0..q.len()).min_by_key(|&i| q[i].0) {
            q.swap_remove(i).1.signal();
        }
    }
}
#[derive(Default)]
struct State {
    busy: bool,
    next: u64,
    heap: BinaryHeap<Reverse<(u32, u64)>>,
}
#[derive(Default)]
pub struct Allocator {
    s: Mutex<State>,
    cv: Condvar,
}
impl Allocator {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self::default()
    }
    pub fn acquire(&self, time: u32) {
        let mut s = self.s.lock().unwrap();
        s.next += 1;
        let key = Reverse((time, s.next));
        s.heap.push(key);
        while s.busy || s.heap.peek() != Some(&key) {
            s = self.cv.wait(s).unwrap();
        }
        s.heap.pop();
        s.busy = true;
    }
    pub fn release(&self) {
        self.s.lock().unwrap().busy = false;
        self.cv.notify_all();
    }
}
