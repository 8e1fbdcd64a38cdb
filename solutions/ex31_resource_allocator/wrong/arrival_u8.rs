//! expect: wrong-result in conditional_wait
//! Arrivals are counted in 8 bits, so the 257th goes before an equal 256th.

use std::sync::Arc;
use workbook::sync::Mutex;
use workbook::sync::MutexGuard;
use workbook::sync::Semaphore;

#[derive(Default)]
struct Waiters {
    list: Vec<(u32, u8, Arc<Semaphore>)>,
    arrivals: u8,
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
    line: Vec<(u32, Arc<Semaphore>)>,
}
pub struct Allocator {
    desk: Mutex<Desk>,
}
impl Allocator {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { desk: Mutex::default() }
    }
    pub fn acquire(&self, time: u32) {
        let mut d = self.desk.lock().unwrap();
        if !std::mem::replace(&mut d.busy, true) {
            return;
        }
        let bed = Arc::new(Semaphore::new(0));
        let at = d.line.partition_point(|w| w.0 <= time);
        d.line.insert(at, (time, bed.clone()));
        drop(d);
        bed.wait();
    }
    pub fn release(&self) {
        let mut d = self.desk.lock().unwrap();
        if d.line.is_empty() {
            d.busy = false;
            return;
        }
        let (_, bed) = d.line.remove(0);
        drop(d);
        bed.signal();
    }
}
