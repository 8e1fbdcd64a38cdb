//! Every account of the calls so far that the contract allows.

use super::Contract;
use model::Violation;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    Idle,
    Started,
    Begun,
    Finished(u64),
}

/// One way in which the calls may have taken effect.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Account<C> {
    state: C,
    phases: Vec<Phase>,
}

impl<C: Contract> Account<C> {
    /// The accounts in which `call` has got one phase further.
    fn advance(&self, thread: usize, call: C::Call) -> Vec<Self> {
        let with = |state, phase| {
            let mut phases = self.phases.clone();
            phases[thread] = phase;
            Account { state, phases }
        };
        match self.phases[thread] {
            Phase::Idle | Phase::Finished(_) => Vec::new(),
            Phase::Started => {
                let states = self.state.clone().begin(thread, call);
                states.into_iter().map(|state| with(state, Phase::Begun)).collect()
            }
            Phase::Begun => {
                let mut state = self.state.clone();
                let result = state.finish(thread, call);
                Vec::from_iter(result.map(|result| with(state, Phase::Finished(result))))
            }
        }
    }

    fn count(&self, is_wanted: fn(&Phase) -> bool) -> usize {
        self.phases.iter().filter(|phase| is_wanted(phase)).count()
    }

    fn is_finished(&self, thread: usize) -> bool {
        matches!(self.phases[thread], Phase::Finished(_))
    }

    /// Least for the account in which all calls have begun and none has finished unseen.
    fn strangeness(&self) -> (usize, usize) {
        let finished = self.count(|phase| matches!(phase, Phase::Finished(_)));
        (self.count(|phase| *phase == Phase::Started), finished)
    }
}

/// Calls take effect as late as they can, which keeps the accounts few.
#[derive(Clone, Hash)]
pub(super) struct Accounts<C: Contract> {
    calls: Vec<Option<C::Call>>,
    possible: Vec<Account<C>>,
}

impl<C: Contract> Accounts<C> {
    pub fn new(state: C, threads: usize) -> Self {
        let start = Account { state, phases: vec![Phase::Idle; threads] };
        Accounts { calls: vec![None; threads], possible: vec![start] }
    }

    pub fn start(&mut self, thread: usize, call: C::Call) {
        self.calls[thread] = Some(call);
        self.possible.iter_mut().for_each(|account| account.phases[thread] = Phase::Started);
        if C::BEGINS_AT_ONCE {
            self.possible =
                self.possible.iter().flat_map(|account| account.advance(thread, call)).collect();
        }
    }

    /// Keeps the accounts in which the call of `thread` gives `result`.
    pub fn end(&mut self, thread: usize, result: u64) -> Result<(), Violation> {
        let reached = self.reachable(|account, _| !account.is_finished(thread));
        let call = self.calls[thread].take().expect("a call ends after it starts");
        let (mut kept, dropped): (Vec<_>, Vec<_>) = reached
            .into_iter()
            .partition(|account| account.phases[thread] == Phase::Finished(result));
        if kept.is_empty() {
            let plainest = dropped.iter().min_by_key(|account| {
                (account.phases[thread] != Phase::Begun, account.strangeness())
            });
            return Err(plainest
                .expect("some account stands")
                .state
                .objection(thread, call, result));
        }
        kept.iter_mut().for_each(|account| account.phases[thread] = Phase::Idle);
        self.possible = kept;
        Ok(())
    }

    /// Keeps the accounts in which every call that has not returned has begun, and has to wait.
    pub fn come_to_rest(&mut self) -> Result<(), Violation> {
        let mut reached =
            self.reachable(|account, thread| account.phases[thread] == Phase::Started);
        reached.retain(|account| !account.phases.contains(&Phase::Started));
        let first_due = |account: &Account<C>| {
            self.in_progress().find(|&(thread, call)| {
                account.is_finished(thread) || !account.advance(thread, call).is_empty()
            })
        };
        let overdue =
            reached.iter().min_by_key(|account| account.strangeness()).and_then(first_due);
        reached.retain(|account| first_due(account).is_none());
        if let Some((thread, call)) = overdue.filter(|_| reached.is_empty()) {
            let (verdict, reason) = C::overdue(call);
            let message = format!("P{thread} is left asleep in `{call}`, which should return");
            return Err(Violation::new(verdict, message).explain(reason));
        }
        self.possible = reached;
        Ok(())
    }

    fn in_progress(&self) -> impl Iterator<Item = (usize, C::Call)> {
        self.calls.iter().enumerate().filter_map(|(thread, call)| Some((thread, (*call)?)))
    }

    /// The present accounts, and all that follow from advancing the threads that `may_advance`.
    fn reachable(&self, may_advance: impl Fn(&Account<C>, usize) -> bool) -> Vec<Account<C>> {
        let mut reached = self.possible.clone();
        let mut index = 0;
        while index < reached.len() {
            for (thread, call) in self.in_progress() {
                if !may_advance(&reached[index], thread) {
                    continue;
                }
                for next in reached[index].advance(thread, call) {
                    if !reached.contains(&next) {
                        reached.push(next);
                    }
                }
            }
            index += 1;
        }
        reached
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use model::Verdict;

    /// A semaphore. `true` signals and `false` waits.
    #[derive(Clone, PartialEq, Eq, Hash)]
    struct Permits(u8);

    impl Contract for Permits {
        type Call = bool;

        fn begin(self, _: usize, signals: bool) -> Vec<Self> {
            vec![Permits(self.0 + u8::from(signals))]
        }

        fn finish(&mut self, _: usize, signals: bool) -> Option<u64> {
            self.0 = self.0.checked_sub(u8::from(!signals))?;
            Some(0)
        }

        fn objection(&self, _: usize, _: bool, _: u64) -> Violation {
            Violation::new(Verdict::WrongResult, "no permit")
        }

        fn overdue(_: bool) -> (Verdict, &'static str) {
            (Verdict::Deadlock, "there is a permit")
        }
    }

    fn two_waits_and_a_signal_under_way() -> Accounts<Permits> {
        let mut accounts = Accounts::new(Permits(0), 3);
        accounts.start(0, false);
        accounts.start(1, false);
        assert_eq!(accounts.come_to_rest(), Ok(()));
        accounts.start(2, true);
        accounts
    }

    #[test]
    fn a_call_may_take_effect_before_it_returns() {
        for woken in [0, 1] {
            let mut accounts = two_waits_and_a_signal_under_way();
            assert_eq!(accounts.end(woken, 0), Ok(()));
            assert_eq!(accounts.end(2, 0), Ok(()));
            assert_eq!(accounts.come_to_rest(), Ok(()));
        }
    }

    #[test]
    fn a_call_takes_effect_only_once() {
        let mut accounts = two_waits_and_a_signal_under_way();
        assert_eq!(accounts.end(0, 0), Ok(()));
        assert!(accounts.end(1, 0).is_err());
    }

    #[test]
    fn a_call_that_could_finish_may_not_sleep_on() {
        let mut accounts = two_waits_and_a_signal_under_way();
        assert_eq!(accounts.end(2, 0), Ok(()));
        assert!(accounts.come_to_rest().is_err());
    }
}
