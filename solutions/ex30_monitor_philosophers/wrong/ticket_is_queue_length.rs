//! expect: starvation in no_starvation
//! The ticket is the number now hungry, so a later one need not be higher.

use workbook::sync::{Condvar, Mutex};

fn sides(k: usize) -> [usize; 2] {
    [(k + 4) % 5, (k + 1) % 5]
}
#[derive(Default)]
pub struct Table {
    s: Mutex<[bool; 5]>,
    cv: Condvar,
}
impl Table {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self::default()
    }
    pub fn pick_up(&self, me: usize) {
        let mut s = self
            .cv
            .wait_while(self.s.lock().unwrap(), |s| sides(me).iter().any(|&n| s[n]))
            .unwrap();
        s[me] = true;
    }
    pub fn put_down(&self, me: usize) {
        self.s.lock().unwrap()[me] = false;
        self.cv.notify_all();
    }
}
#[derive(Default)]
struct State {
    hungry: [bool; 5],
    eating: [bool; 5],
    ticket: [usize; 5],
}
#[derive(Default)]
pub struct FairTable {
    s: Mutex<State>,
    turn: [Condvar; 5],
}
/// Whether `k` lets her hungry neighbour `n` go first.
fn defers(s: &State, k: usize, n: usize) -> bool {
    s.ticket[n] < s.ticket[k]
}
impl FairTable {
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self::default()
    }
    fn serve(&self, s: &mut State) {
        while let Some(k) = (0..5).find(|&k| {
            s.hungry[k]
                && sides(k).iter().all(|&n| !(s.eating[n] || (s.hungry[n] && defers(s, k, n))))
        }) {
            s.hungry[k] = false;
            s.eating[k] = true;
            self.turn[k].notify_one();
        }
    }
    pub fn pick_up(&self, me: usize) {
        let mut s = self.s.lock().unwrap();
        s.ticket[me] = s.hungry.iter().filter(|&&h| h).count();
        s.hungry[me] = true;
        self.serve(&mut s);
        while !s.eating[me] {
            s = self.turn[me].wait(s).unwrap();
        }
    }
    pub fn put_down(&self, me: usize) {
        let mut s = self.s.lock().unwrap();
        s.eating[me] = false;
        self.serve(&mut s);
    }
}
