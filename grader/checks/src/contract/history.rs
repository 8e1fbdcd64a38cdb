//! The one judge: every account of the calls so far that the terms allow.
//!
//! A call takes effect as late as it can, which keeps the accounts few. An answer fails when no
//! account is left: at a return that the terms refuse, or at a rest that they do not allow.

mod account;
mod rest;

use super::binding::Manner;
use super::call::AnyCall;
use super::erased::AnyTerms;
use super::moment::{Calls, Scene, Touch};
use super::{Property, Value};
use account::{Account, Effect, When};
use model::{MAX_THREADS, ThreadSet, Verdict, Violation};
use std::cell::Cell;

/// With more accounts than this, so many calls overlap that the run is given up.
const MOST_ACCOUNTS: usize = 120;

/// What stays the same throughout a run.
pub(super) struct Brief {
    pub manner: Manner,
    pub properties: Vec<Property>,
    pub names: Vec<String>,
    /// The rulings asked of the terms, each of which costs about a step.
    pub rulings: Cell<u64>,
}

impl Brief {
    pub fn judges(&self, property: Property) -> bool {
        self.properties.contains(&property)
    }

    /// The scene of a call by `thread`, with `unfinished` calls yet to take effect.
    pub fn scene<'a>(
        &'a self,
        calls: &'a Calls,
        thread: usize,
        unfinished: ThreadSet,
    ) -> Scene<'a> {
        self.rulings.set(self.rulings.get() + 1);
        Scene {
            thread,
            calls,
            unfinished,
            ahead: calls.ahead[thread],
            is_returning: true,
            result: None,
            names: &self.names,
            properties: &self.properties,
            asides: Default::default(),
        }
    }
}

#[derive(Clone, Hash)]
pub(super) struct History {
    calls: Calls,
    calling: ThreadSet,
    stopped: ThreadSet,
    /// Sleepers that are not yet known to be waiting, since they may only want an inner lock.
    dozing: ThreadSet,
    /// For each call, those that were dozing when it started, and have not woken since.
    dozing_ahead: [ThreadSet; MAX_THREADS],
    /// None are left once the run has been given up.
    accounts: Vec<Account>,
}

impl History {
    pub fn new(terms: Box<dyn AnyTerms>) -> Self {
        let (calls, calling, stopped, dozing, dozing_ahead) = Default::default();
        History {
            calls,
            calling,
            stopped,
            dozing,
            dozing_ahead,
            accounts: vec![Account::new(terms)],
        }
    }

    pub fn is_given_up(&self) -> bool {
        self.accounts.is_empty()
    }

    /// The threads that are in a call.
    pub fn calling(&self) -> ThreadSet {
        self.calling
    }

    /// A number that changes whenever a thread other than `one` starts a call.
    pub fn activity_besides(&self, one: usize) -> u32 {
        self.calls.serials.iter().map(|&calls| u32::from(calls)).sum::<u32>()
            - u32::from(self.calls.serials[one])
    }

    pub fn resolve(&self, call: &AnyCall, thread: usize) -> Option<AnyCall> {
        self.accounts.first()?.terms.resolve(call, thread)
    }

    /// Whether `call` would have to wait if it were made now.
    pub fn would_wait(&self, brief: &Brief, thread: usize, call: &AnyCall) -> bool {
        let accounts = self.accounts.iter().take(1).cloned().collect();
        let mut trial = History { accounts, calls: self.calls.clone(), ..*self };
        trial.enter(brief, thread, call);
        trial.accounts.first().is_some_and(|account| {
            let started = account.start(brief, &trial, thread).0;
            started.finish(brief, &trial, thread, When::Now).iter().all(Result::is_err)
        })
    }

    fn enter(&mut self, brief: &Brief, thread: usize, call: &AnyCall) {
        self.calls.pending[thread] = Some(call.clone());
        self.calls.serials[thread] =
            self.calls.serials[thread].wrapping_add((!brief.manner.is_endless).into());
        (self.calls.ahead[thread], self.dozing_ahead[thread]) = (self.calls.waiting, self.dozing);
        self.calling.insert(thread);
    }

    /// Gives what the thread is to read and write before the call.
    pub fn start(&mut self, brief: &Brief, thread: usize, call: &AnyCall) -> Vec<Touch> {
        self.enter(brief, thread, call);
        let start = |accounts: &[Account]| {
            Vec::from_iter(accounts.iter().map(|account| account.start(brief, self, thread)))
        };
        let mut started = start(&self.accounts);
        // Other calls may have taken effect just before, which matters only if this changes something.
        if started.iter().zip(&self.accounts).any(|((after, _), before)| after != before) {
            let reached = self.reachable(brief, thread);
            if reached.len() != self.accounts.len() {
                started = start(&reached);
            }
        }
        self.keep(started)
    }

    /// Keeps the accounts in which the call of `thread` gives `result`. Gives what the thread is
    /// to read and write next.
    pub fn end(
        &mut self,
        brief: &Brief,
        thread: usize,
        result: Value,
    ) -> Result<Vec<Touch>, Violation> {
        let (mut kept, mut possible, mut refusal) = (Vec::new(), Vec::new(), None);
        for account in self.reachable(brief, thread) {
            let rulings = match account.effect_of(thread) {
                Some(_) => vec![Ok(account)],
                None => account.finish(brief, self, thread, When::Returning(result)),
            };
            for ruling in rulings {
                match ruling.map(|account| account.without_effect_of(thread)) {
                    Ok((account, effect)) if effect.result == result => {
                        kept.push((account, effect.touches))
                    }
                    Ok((_, Effect { result, .. })) => possible.push(result),
                    Err(objection) => _ = refusal.get_or_insert(objection),
                }
            }
        }
        let call = self.leave(thread);
        match refusal {
            _ if kept.is_empty() && !possible.is_empty() => {
                Err(wrong_result(&call, result, possible))
            }
            Some(refusal) if kept.is_empty() => Err(refusal),
            _ => Ok(self.keep(kept)),
        }
    }

    fn leave(&mut self, thread: usize) -> AnyCall {
        let orders = self.calls.ahead.iter_mut().chain(&mut self.dozing_ahead);
        for set in orders.chain([&mut self.calling, &mut self.calls.waiting, &mut self.dozing]) {
            set.remove(thread);
        }
        (self.calls.ahead[thread], self.dozing_ahead[thread]) = Default::default();
        self.calls.pending[thread].take().expect("a call ends after it starts")
    }

    /// Hears that `thread` takes no further step. Its call may take effect or not.
    pub fn stop(&mut self, brief: &Brief, thread: usize) {
        if !self.stopped.contains(thread) {
            self.stopped.insert(thread);
            let stopped = self.accounts.iter().map(|account| account.stop(brief, self, thread));
            self.keep(stopped.map(|account| (account, Vec::new())).collect());
        }
    }

    /// Makes `accounts` the present ones. Gives the touches on which they all agree.
    fn keep(&mut self, accounts: Vec<(Account, Vec<Touch>)>) -> Vec<Touch> {
        let mut agreed = accounts.first().map(|(_, touches)| touches.clone()).unwrap_or_default();
        self.accounts.clear();
        for (account, touches) in accounts {
            agreed.retain(|touch| touches.contains(touch));
            if !self.accounts.contains(&account) {
                self.accounts.push(account);
            }
        }
        agreed
    }

    /// The accounts in which other calls have taken effect before that of `thread`, the plainest
    /// first. There are none if there would be too many.
    fn reachable(&self, brief: &Brief, thread: usize) -> Vec<Account> {
        let mut reached = self.accounts.clone();
        let mut index = 0;
        while index < reached.len() && !brief.manner.acts_on_return {
            let account = reached[index].clone();
            let unfinished = account.unfinished(self);
            for other in
                unfinished.iter().filter(|&other| other != thread && unfinished.contains(thread))
            {
                for next in account.finish(brief, self, other, When::Early).into_iter().flatten() {
                    if !reached.contains(&next) {
                        reached.push(next);
                    }
                }
            }
            if reached.len() > MOST_ACCOUNTS {
                return Vec::new();
            }
            index += 1;
        }
        reached
    }
}

pub(super) fn wrong_result(call: &AnyCall, result: Value, possible: Vec<Value>) -> Violation {
    let mut possible = Vec::from_iter(possible.iter().map(Value::to_string));
    possible.sort();
    possible.dedup();
    let message =
        format!("{call} returns {result}, where it can only return {}", possible.join(" or "));
    Violation::new(Verdict::WrongResult, message).explain(
        "Each call must appear to take effect at one instant between its start and its return, and \
         no choice of instants gives these results.",
    )
}
