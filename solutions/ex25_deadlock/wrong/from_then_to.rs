//! expect: deadlock in no_deadlock and wrong-result in find_the_deadlock
//! It locks `from` and then `to`. The schedule lets both threads finish.

use workbook::sync::Mutex;

pub fn deadlock_schedule() -> &'static str {
    "P0 P0 P0 P0 P1 P1 P1 P1"
}

pub struct Bank {
    accounts: Vec<Mutex<u64>>,
}

impl Bank {
    pub fn new(balances: &[u64]) -> Self {
        Self { accounts: balances.iter().copied().map(Mutex::new).collect() }
    }

    pub fn transfer(&self, from: usize, to: usize, amount: u64, record: &dyn Fn()) -> bool {
        if from == to {
            return self.balance(from) >= amount;
        }
        let mut source = self.accounts[from].lock().unwrap();
        let mut target = self.accounts[to].lock().unwrap();
        if *source < amount {
            return false;
        }
        record();
        *source -= amount;
        *target += amount;
        true
    }

    pub fn balance(&self, account: usize) -> u64 {
        *self.accounts[account].lock().unwrap()
    }
}
