//! expect: wrong-result in real_threads
//! Arrivals are counted in 16 bits, so the 65,536th goes before the one before it.

use std::collections::BTreeSet;
use std::sync::Arc;
use workbook::sync::Condvar;
use workbook::sync::Mutex;
use workbook::sync::MutexGuard;
use workbook::sync::Semaphore;

#[derive(Default)]
struct Waiters {
    list: Vec<(u32, u64, Arc<Semaphore>)>,
    arrivals: u64,
}
pub struct PriorityCondvar {
    waiters: Mutex<Waiters>,
}
impl PriorityCondvar {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { waiters: Mutex::default() }
    }
    pub fn wait<'a, T>(
        &self,
        mutex: &'a Mutex<T>,
        guard: MutexGuard<'a, T>,
        priority: u32,
    ) -> MutexGuard<'a, T> {
        let bed = Arc::new(Semaphore::new(0));
        let mut w = self.waiters.lock().unwrap();
        let arrival = w.arrivals;
        w.arrivals = arrival.wrapping_add(1);
        w.list.push((priority, arrival, bed.clone()));
        drop(w);
        drop(guard);
        bed.wait();
        mutex.lock().unwrap()
    }
    pub fn signal(&self) {
        let mut w = self.waiters.lock().unwrap();
        let best = (0..w.list.len()).min_by_key(|&i| (w.list[i].0, w.list[i].1));
        if let Some(i) = best {
            w.list.swap_remove(i).2.signal();
        }
    }
}

#[derive(Default)]
struct Desk {
    busy: bool,
    line: BTreeSet<(u32, u16)>,
    arrivals: u16,
}
pub struct Allocator {
    desk: Mutex<Desk>,
    freed: Condvar,
}
impl Allocator {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { desk: Mutex::default(), freed: Condvar::new() }
    }
    pub fn acquire(&self, time: u32) {
        let mut d = self.desk.lock().unwrap();
        d.arrivals = d.arrivals.wrapping_add(1);
        let key = (time, d.arrivals);
        d.line.insert(key);
        while d.busy || d.line.first() != Some(&key) {
            d = self.freed.wait(d).unwrap();
        }
        d.line.remove(&key);
        d.busy = true;
    }
    pub fn release(&self) {
        self.desk.lock().unwrap().busy = false;
        self.freed.notify_all();
    }
}
