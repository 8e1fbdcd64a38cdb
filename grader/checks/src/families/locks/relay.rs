//! Long runs in which somebody always wants the lock.
//!
//! A search ends after a few rounds. These runs have one schedule each, and so can go on until a
//! small counter wraps round, or until a waiter that counts its losses gives up.

use super::{Fairness, Lock, Protected, Queue};
use crate::harness::context::{Context, Outcome};
use model::{Device, Erased, OnStuck, Run, Scenario};
use report::Failure;

/// More than 8 bits can count.
pub const ENTRIES: usize = 270;
/// Enough steps to leave, come back and start waiting.
const TURN: usize = 64;
/// The repeated steps after which a waiter's turn ends. By then it counts as waiting.
const SPINS: usize = 4;
/// Turns without an entry or exit after which the run is looked at for a deadlock.
const IDLE_TURNS: usize = 200;

/// When a thread that is not waiting gives up the processor.
#[derive(Clone, Copy, PartialEq)]
pub enum Manners {
    /// After entering and after unlocking, so that each waiter gets in.
    Polite,
    /// Only after entering, so that it wins every race that the lock lets it win.
    Greedy,
}

#[derive(Clone, Copy, Default, PartialEq, Hash)]
struct Tally {
    entries: usize,
    exits: usize,
}

impl Device for Tally {}

impl<L: Sync + 'static> Lock<L> {
    /// Plays a polite run and a greedy one. `promise` gives the fairness for a number of threads.
    pub fn relays(
        self,
        cx: &mut Context,
        on_stuck: OnStuck,
        promise: Option<fn(usize) -> Fairness>,
    ) -> Outcome {
        // Three threads, since a count that wraps keeps its remainder modulo two.
        let polite = vec![ENTRIES.div_ceil(self.threads.min(3)); self.threads.min(3)];
        for (manners, rounds) in [(Manners::Polite, polite), (Manners::Greedy, vec![ENTRIES, 1])] {
            let scenario = match promise {
                None => self.relay(&rounds, || {}, || {}),
                Some(promise) => self
                    .relay(&rounds, Queue::ask, Queue::enter)
                    .device(Queue::new(promise(rounds.len()))),
            };
            play(cx, scenario.on_stuck(on_stuck), manners)?;
        }
        Ok(())
    }

    /// Threads for [`play`] to schedule, which do `before` and `inside` in each round.
    pub fn relay(self, rounds: &[usize], before: fn(), inside: fn()) -> Scenario<Protected<L>> {
        let round = move |shared: &Protected<L>, me| {
            before();
            self.visit(shared, me, || {
                inside();
                count_entry();
            });
            count_exit();
        };
        self.scenario(rounds, round).device(Tally::default()).fresh_reads()
    }
}

fn count_entry() {
    model::ghost(|tally: &mut Tally| tally.entries += 1);
}

fn count_exit() {
    model::ghost(|tally: &mut Tally| tally.exits += 1);
}

/// Lets the threads of a [`Lock::relay`] take turns to its end.
pub fn play<S: Sync + 'static>(
    cx: &mut Context,
    scenario: Scenario<S>,
    manners: Manners,
) -> Outcome {
    play_erased(cx, scenario.erased(), manners)
}

fn play_erased(cx: &mut Context, scenario: Scenario<Erased>, manners: Manners) -> Outcome {
    if !cx.is_grading() {
        return Ok(());
    }
    let how = if manners == Manners::Polite { "in relay" } else { "greedy" };
    let name = format!("{}, {how}", scenario.name());
    let (entries, failure) = cx.prepare(scenario).run(|run| take_turns(run, manners))?;
    if let Some(failure) = failure {
        return Err(shorten(failure, entries).explain(format!("Scenario: {name}.")));
    }
    cx.cover(format!("{name}: 1 run of {entries} entries"));
    Ok(())
}

/// Gives the entries, and any failure.
fn take_turns(run: &mut Run, manners: Manners) -> (usize, Option<Box<Failure>>) {
    let mut idle_turns = 0;
    for thread in (0..run.names().len()).cycle() {
        let before = *run.device::<Tally>();
        take_turn(run, thread, manners);
        idle_turns = if *run.device::<Tally>() == before { idle_turns + 1 } else { 0 };
        if run.has_failed() || idle_turns == IDLE_TURNS {
            break;
        }
    }
    (run.device::<Tally>().entries, run.failure().or_else(|| run.stuck()))
}

fn take_turn(run: &mut Run, thread: usize, manners: Manners) {
    let (before, mut spins) = (*run.device::<Tally>(), 0);
    for _ in 0..TURN {
        spins += usize::from(run.is_spinning(thread));
        if spins > SPINS || !run.step(thread) {
            return;
        }
        let now = run.device::<Tally>();
        if now.entries > before.entries || manners == Manners::Polite && now.exits > before.exits {
            return;
        }
    }
}

fn shorten(mut failure: Box<Failure>, entries: usize) -> Box<Failure> {
    failure.replay = None;
    crate::harness::long_runs::keep_last_steps(&mut failure);
    failure.explain(format!(
        "These are the last steps of a long run, with {entries} entries so far. Look for a number \
         that wraps round, stops growing or piles up."
    ))
}
