//! expect: deadlock in no_deadlock
//! The philosophers' odd and even, for accounts: 0 to 2 and 2 to 0 deadlock.

use workbook::sync::Mutex;

pub fn deadlock_schedule() -> &'static str {
    "P1 P0 P1 P0"
}
pub struct Bank {
    a: Vec<Mutex<u64>>,
}
impl Bank {
    pub fn new(b: &[u64]) -> Self {
        Self { a: b.iter().map(|&b| Mutex::new(b)).collect() }
    }
    pub fn transfer(&self, from: usize, to: usize, amount: u64, record: &dyn Fn()) -> bool {
        if from == to {
            return self.balance(from) >= amount;
        }
        let (mut f, mut t) = if from.is_multiple_of(2) {
            let f = self.a[from].lock().unwrap();
            (f, self.a[to].lock().unwrap())
        } else {
            let t = self.a[to].lock().unwrap();
            (self.a[from].lock().unwrap(), t)
        };
        if *f < amount {
            return false;
        }
        *f -= amount;
        record();
        *t += amount;
        true
    }
    pub fn balance(&self, account: usize) -> u64 {
        *self.a[account].lock().unwrap()
    }
}
