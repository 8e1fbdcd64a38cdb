//! Who is waiting, and whether they should be.
//!
//! A sleeper may only want an inner lock. It is known to be waiting once all are at rest, and has
//! then been so ever since it last fell asleep.

use super::account::Account;
use super::{Brief, History};
use crate::contract::{Property, Stop};
use model::{ThreadSet, Verdict, Violation};

impl History {
    pub fn retries(&mut self, thread: usize) {
        self.calls.waiting |= self.calling & ThreadSet::only(thread);
    }

    pub fn falls_asleep(&mut self, thread: usize) {
        self.dozing |= (self.calling - self.calls.waiting) & ThreadSet::only(thread);
    }

    pub fn wakes(&mut self, thread: usize) {
        self.dozing.remove(thread);
        self.dozing_ahead.iter_mut().for_each(|ahead| ahead.remove(thread));
        for account in &mut self.accounts {
            account.doubts.retain(|(sleepers, _)| !sleepers.contains(thread));
        }
    }

    /// Keeps the accounts in which every call that has not returned has a reason to wait.
    pub fn rest(&mut self, brief: &Brief, spinners: ThreadSet) -> Result<(), Violation> {
        let waiters = self.calling - self.stopped;
        if brief.judges(Property::Order) {
            (self.calls.waiting, self.dozing) = (waiters, ThreadSet::default());
            for (ahead, dozing) in self.calls.ahead.iter_mut().zip(&mut self.dozing_ahead) {
                *ahead |= std::mem::take(dozing);
            }
        }
        let mut accounts = std::mem::take(&mut self.accounts);
        let has_kept_all_waiting =
            |account: &Account| (waiters - account.unfinished(self)).is_empty();
        if accounts.iter().any(has_kept_all_waiting) {
            accounts.retain(has_kept_all_waiting);
        }
        let mut objection = None;
        accounts.sort_by_key(|account| account.doubts.is_empty());
        accounts.retain(|account| {
            let doubt = account.doubts.first().map(|(_, doubt)| doubt.clone());
            let found = doubt.or_else(|| self.overdue(brief, account, waiters));
            found.map(|found| objection.get_or_insert(found)).is_none()
        });
        let waited =
            accounts.iter().map(|account| (account.wait(brief, self, waiters), Vec::new()));
        self.keep(waited.collect());
        if let Some(objection) = objection.filter(|_| self.accounts.is_empty()) {
            return Err(objection);
        }
        let may_spin = || self.accounts.iter().all(|account| account.terms.may_spin());
        match spinners.first() {
            Some(spinner) if brief.judges(Property::Sleep) && !may_spin() => {
                let message = format!("{} keeps running instead of sleeping", brief.names[spinner]);
                Err(Violation::new(Verdict::BusyWaiting, message).of_waiters(spinners))
            }
            _ => Ok(()),
        }
    }

    fn overdue(&self, brief: &Brief, account: &Account, waiters: ThreadSet) -> Option<Violation> {
        let (progress, overlap) =
            (brief.judges(Property::Progress), brief.judges(Property::Overlap));
        let is_judged = |found: &Violation| match found.verdict() {
            Verdict::Deadlock => progress,
            _ => overlap,
        };
        let judged = waiters.iter().filter(|_| progress || overlap).filter_map(|thread| {
            Some((thread, account.overdue(brief, self, thread).filter(is_judged)?))
        });
        let judged = Vec::from_iter(judged);
        let (_, first) = judged.first()?;
        let alike = judged.iter().filter(|(_, found)| found.verdict() == first.verdict());
        let found = match (brief.manner.stop, self.stopped.first()) {
            (Some(Stop::Freeze), Some(frozen)) => not_lock_free(&brief.names[frozen]),
            _ => first.clone(),
        };
        Some(found.of_waiters(alike.map(|&(thread, _)| thread).collect()))
    }
}

fn not_lock_free(frozen: &str) -> Violation {
    let message = format!("not lock-free: with {frozen} frozen, another thread never finishes");
    Violation::new(Verdict::Progress, message).explain(
        "A thread may be preempted, or die, between any two of its steps. Lock-free code must \
         leave the others a way to finish without it.",
    )
}
