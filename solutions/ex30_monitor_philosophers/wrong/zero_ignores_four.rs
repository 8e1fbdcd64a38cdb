//! expect: starvation in no_starvation
//! P0 never yields to P4.

use std::array::from_fn;
use workbook::sync::Condvar;
use workbook::sync::Mutex;

fn sides(p: usize) -> [usize; 2] {
    [(p + 4) % 5, (p + 1) % 5]
}

pub struct Table {
    eating: Mutex<[bool; 5]>,
    turn: [Condvar; 5],
}
impl Table {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { eating: Mutex::new([false; 5]), turn: from_fn(|_| Condvar::new()) }
    }
    pub fn pick_up(&self, me: usize) {
        let mut e = self.eating.lock().unwrap();
        while e[(me + 4) % 5] || e[(me + 1) % 5] {
            e = self.turn[me].wait(e).unwrap();
        }
        e[me] = true;
    }
    pub fn put_down(&self, me: usize) {
        self.eating.lock().unwrap()[me] = false;
        self.turn[(me + 4) % 5].notify_one();
        self.turn[(me + 1) % 5].notify_one();
    }
}

#[derive(Default)]
struct Fair {
    eating: [bool; 5],
    hungry: [Option<u64>; 5],
    next: u64,
}
pub struct FairTable {
    state: Mutex<Fair>,
    changed: Condvar,
}
impl FairTable {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self { state: Mutex::default(), changed: Condvar::new() }
    }
    pub fn pick_up(&self, me: usize) {
        let mut s = self.state.lock().unwrap();
        let mine = s.next;
        s.next = mine.wrapping_add(1);
        s.hungry[me] = Some(mine);
        loop {
            let blocked = sides(me).iter().any(|&n| s.eating[n]);
            let yields = [me.saturating_sub(1), (me + 1) % 5]
                .iter()
                .any(|&n| s.hungry[n].is_some_and(|t| t < mine));
            if !blocked && !yields {
                break;
            }
            s = self.changed.wait(s).unwrap();
        }
        s.hungry[me] = None;
        s.eating[me] = true;
    }
    pub fn put_down(&self, me: usize) {
        self.state.lock().unwrap().eating[me] = false;
        self.changed.notify_all();
    }
}
