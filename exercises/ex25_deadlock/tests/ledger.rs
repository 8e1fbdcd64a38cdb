//! The books that a bank must agree with.
//!
//! A transfer that goes through is two calls: up to the start of `record`, and from its end on.

use Call::{Balance, Recorded, Transfer};
use checks::contract::prelude::*;
use checks::model;
use ex25_deadlock::Bank;

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    Transfer(usize, usize, u64),
    Recorded,
    Balance(usize),
}

#[derive(Clone, Hash)]
pub struct Books {
    accounts: usize,
    /// The accounts that are used, with their balances. The others hold 10.
    used: Vec<(usize, u64)>,
    /// The thread and the accounts of each transfer that holds its two, and the money yet to move.
    held: Vec<(usize, [usize; 2], u64)>,
}

fn accounts_of(call: Call) -> Vec<usize> {
    match call {
        Transfer(from, to, _) => vec![from, to],
        Balance(account) => vec![account],
        Recorded => Vec::new(),
    }
}

impl Books {
    fn draw(draw: &mut Draw) -> Self {
        let count = draw.size(2..=12);
        let accounts = count.max(draw.value(0..=300) as usize);
        let mut used = Vec::from_iter(draw.indices(count, accounts).into_iter().map(|at| (at, 10)));
        used[0].1 += draw.value(0..=u64::MAX - 4000);
        Books { accounts, used, held: Vec::new() }
    }

    fn balance(&mut self, account: usize) -> &mut u64 {
        &mut self.used.iter_mut().find(|used| used.0 == account).expect("it is in use").1
    }

    fn settle(&mut self, index: usize) {
        let (_, [from, to], amount) = self.held[index];
        *self.balance(from) -= amount;
        *self.balance(to) += amount;
        self.held[index].2 = 0;
    }

    /// What a thread finds in `account`. A transfer that holds it may move its money at any moment.
    fn look(&mut self, account: usize, at: &mut Moment<Call>) -> u64 {
        let holder = self.held.iter().position(|held| held.1.contains(&account) && held.2 > 0);
        holder.filter(|_| at.choose(2) == 1).into_iter().for_each(|index| self.settle(index));
        *self.balance(account)
    }
}

impl Terms for Books {
    type Call = Call;

    fn visit(&self, _: usize, draw: &mut Draw) -> Vec<Call> {
        let ((from, had), (to, _)) = (draw.pick(&self.used), draw.pick(&self.used));
        if from == to && draw.value(0..=3) < 3 {
            return vec![Balance(from)];
        }
        vec![Transfer(from, to, [7, had + 1, had, 1, 0, u64::MAX][draw.size(0..=5)])]
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        match call {
            Balance(account) => return Ok(self.look(account, at).into()),
            Transfer(from, to, _) if from == to => at.only_on_return()?,
            Transfer(from, _, amount) if self.look(from, at) < amount => return Ok(false.into()),
            Transfer(from, to, amount) => {
                let shared = |account| {
                    Some((self.held.iter().find(|held| held.1.contains(&account))?.0, account))
                };
                if let Some((other, account)) = shared(from).or(shared(to)) {
                    let message = format!(
                        "T{other} and {} both record a transfer of account {account}",
                        at.who()
                    );
                    let why = "A transfer must hold both its accounts until `record` has returned.";
                    return Err(Violation::new(Verdict::MutualExclusion, message).explain(why));
                }
                self.held.push((at.me(), [from, to], amount));
                [from, to].into_iter().for_each(|account| at.writes(Data::shared(account)));
                return Ok(true.into());
            }
            Recorded => {
                let index =
                    self.held.iter().position(|held| held.0 == at.me()).expect("it holds two");
                self.settle(index);
                self.held.remove(index);
            }
        }
        Ok(Value::Nothing)
    }

    fn overdue(&self, call: Call, at: &Moment<Call>, _: bool) -> Option<Violation> {
        if self.held.iter().all(|held| at.call_of(held.0).is_some()) {
            return Some(at.left_waiting());
        }
        let Transfer(from, to, _) = call else { return None };
        let shares = |accounts: &[usize]| accounts.contains(&from) || accounts.contains(&to);
        let is_wanted = self.held.iter().any(|held| shares(&held.1))
            || !at.others(|other| shares(&accounts_of(other))).is_empty();
        let deed =
            format!("waits with its transfer from {from} to {to}, while another is recorded");
        (!is_wanted).then(|| at.violation(Verdict::NoOverlap, deed).explain(
            "Nobody else wants either of its accounts. One lock for the whole bank cannot deadlock, but \
             makes all transfers take turns, and so does one that is held while waiting for an account. \
             Give each account a lock of its own.",
        ))
    }

    fn lap(&self) -> Vec<Call> {
        vec![
            Transfer(self.used[0].0, self.used[1].0, 1),
            Transfer(self.used[1].0, self.used[0].0, 1),
        ]
    }

    fn audit(&self) -> Vec<Call> {
        self.used.iter().map(|used| Balance(used.0)).collect()
    }

    fn name(&self, thread: usize) -> String {
        format!("T{thread}")
    }

    fn parameters(&self) -> String {
        let (account, balance) = self.used[0];
        let rich = if balance == 10 {
            String::new()
        } else {
            format!(" but {balance} in account {account}")
        };
        format!("{} accounts with 10 each{rich}", self.accounts)
    }

    fn words(call: Call) -> [Option<&'static str>; 2] {
        [(call == Recorded).then_some("has recorded"), (!matches!(call, Balance(_))).then_some("")]
    }
}

fn perform(bank: &Bank, call: Call, caller: &Caller<Books>) -> Value {
    let Transfer(from, to, amount) = call else { return bank.balance(accounts_of(call)[0]).into() };
    let (has_recorded, wrong) =
        (std::cell::Cell::new(false), |text| Violation::new(Verdict::WrongResult, text));
    let is_done: bool = bank.transfer(from, to, amount, &|| {
        if from != to {
            caller.say("starts to record");
            if has_recorded.replace(true) {
                model::fail(wrong("`transfer` calls `record` twice"));
            }
            caller.end(true.into());
            caller.start(Recorded);
        }
    });
    caller.say(if is_done { "returns true" } else { "returns false" });
    match (is_done, has_recorded.get()) {
        _ if from == to => Value::Nothing,
        (true, true) => Value::Nothing,
        (false, false) => false.into(),
        (true, false) => {
            model::fail(wrong("`transfer` returns true without having called `record`"))
        }
        (false, true) => model::fail(wrong("`transfer` calls `record` and then returns false")),
    }
}

pub fn trial() -> Trial<Books> {
    let open = |books: &Books| {
        let mut balances = vec![10; books.accounts];
        books.used.iter().for_each(|&(account, balance)| balances[account] = balance);
        Bank::new(&balances)
    };
    Trial::scripted(Books::draw, open, |bank, _, visit, caller| {
        visit.iter().for_each(|&call| _ = caller.call(call, || perform(bank, call, caller)));
    })
}
