//! Cause a deadlock, then write a bank that has none. The two parts are graded apart.
//!
//! Graded, for the bank:
//! - Money is conserved. A transfer is refused if and only if `from` has too little, and
//!   nobody sees money that has left one account and not yet reached the other.
//! - Two transfers that share an account never run `record` at the same time, and the
//!   later one sees what the earlier one wrote there.
//! - There is no deadlock and no livelock, and a thread that has to wait sleeps.
//! - A transfer whose accounts nobody else wants goes ahead, whatever others are doing.
//!
//! Tried with up to 8 threads, up to 300 accounts, and any sum that fits a `u64`.
//!
//! Rules: anything from `workbook`, nothing from `std::sync`, no `unsafe`.
//!
//! Read book/src/deadlock.md, then run `cargo test -p ex25_deadlock`.

#[allow(unused_imports)]
use workbook::sync::Mutex;

/// A schedule that leaves both threads asleep. It names the thread that takes each step,
/// as in "P0 P0 P1". Each call is a step, also a `wait` that falls asleep. S and Q start at 1.
///
///     P0: wait(S); wait(Q); signal(S); signal(Q)
///     P1: wait(Q); wait(S); signal(Q); signal(S)
pub fn deadlock_schedule() -> &'static str {
    todo!("write a schedule that deadlocks S and Q")
}

pub struct Bank {
    // Your fields go here.
}

impl Bank {
    /// Accounts numbered from 0, which start with these balances.
    pub fn new(balances: &[u64]) -> Self {
        todo!("open {} accounts", balances.len())
    }

    /// Moves `amount` if `from` has that much, and says whether it did. If it does, it
    /// calls `record` once while it holds both accounts. `record` may take a long time.
    ///
    /// `from` may equal `to`. No balance changes then, and the rest is up to you.
    pub fn transfer(&self, from: usize, to: usize, amount: u64, record: &dyn Fn()) -> bool {
        let _ = record;
        todo!("move {amount} from account {from} to account {to}")
    }

    pub fn balance(&self, account: usize) -> u64 {
        todo!("read account {account}")
    }
}
