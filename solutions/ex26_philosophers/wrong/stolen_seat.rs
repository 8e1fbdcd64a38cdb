//! expect: deadlock in four_seats_dine
//! The woken fifth sits without looking again, though her seat may have gone.

use workbook::{
    cell::Cell,
    sync::{Condvar, Mutex, Semaphore},
};
#[derive(Default)]
struct Stick {
    held: Mutex<bool>,
    cv: Condvar,
}
impl Stick {
    fn take(&self) {
        let mut h = self.held.lock().unwrap();
        while *h {
            h = self.cv.wait(h).unwrap();
        }
        *h = true;
    }
    fn give(&self) {
        *self.held.lock().unwrap() = false;
        self.cv.notify_one();
    }
}
pub struct FourSeats {
    c: [Semaphore; 5],
    m: Semaphore,
    q: Semaphore,
    n: Cell<usize>,
    w: Cell<bool>,
}
impl FourSeats {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self {
            c: std::array::from_fn(|_| Semaphore::new(1)),
            m: Semaphore::new(1),
            q: Semaphore::new(0),
            n: Cell::new(0),
            w: Cell::new(false),
        }
    }
    pub fn pick_up(&self, me: usize) {
        self.m.wait();
        if self.n.get() == 4 {
            self.w.set(true);
            self.m.signal();
            self.q.wait();
            self.m.wait();
        }
        self.n.set(self.n.get() + 1);
        self.m.signal();
        self.c[me].wait();
        self.c[(me + 1) % 5].wait();
    }
    pub fn put_down(&self, me: usize) {
        self.c[me].signal();
        self.c[(me + 1) % 5].signal();
        self.m.wait();
        self.n.set(self.n.get() - 1);
        if self.w.get() {
            self.w.set(false);
            self.q.signal();
        }
        self.m.signal();
    }
}
#[derive(Default)]
pub struct BothOrNone {
    used: Mutex<[bool; 5]>,
    cv: Condvar,
}
impl BothOrNone {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self::default()
    }
    pub fn pick_up(&self, me: usize) {
        let r = (me + 1) % 5;
        let mut u = self.used.lock().unwrap();
        while u[me] || u[r] {
            u = self.cv.wait(u).unwrap();
        }
        u[me] = true;
        u[r] = true;
    }
    pub fn put_down(&self, me: usize) {
        let mut u = self.used.lock().unwrap();
        u[me] = false;
        u[(me + 1) % 5] = false;
        self.cv.notify_all();
    }
}
#[derive(Default)]
pub struct OddEven {
    c: [Stick; 5],
}
impl OddEven {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self::default()
    }
    pub fn pick_up(&self, me: usize) {
        let r = (me + 1) % 5;
        let (a, b) = if me % 2 == 1 { (me, r) } else { (r, me) };
        self.c[a].take();
        self.c[b].take();
    }
    pub fn put_down(&self, me: usize) {
        self.c[me].give();
        self.c[(me + 1) % 5].give();
    }
}
