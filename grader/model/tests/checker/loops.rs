//! Loops that hold state which the model cannot see.

use crate::program::outcomes;
use model::{Extent, Scenario, Verdict};
use workbook::sync::atomic::Ordering::{Relaxed, SeqCst};
use workbook::sync::atomic::{AtomicBool, AtomicU32};

fn waiting_for_nobody(waiter: impl Fn(&AtomicBool) + 'static) -> Scenario<AtomicBool> {
    Scenario::new("alone", AtomicBool::default).thread("waiter", waiter)
}

#[test]
fn a_counted_loop_is_followed_to_its_end() {
    for tries in [1, 3, 5, 100, 1000, 100_000, 1_000_000] {
        let scenario = waiting_for_nobody(move |flag| {
            let saw_it = (0..tries).any(|_| flag.load(SeqCst));
            model::outcome(saw_it.to_string());
        });
        assert!(outcomes(scenario).iter().eq(["false"]), "{tries} tries");
    }
}

#[test]
fn an_endless_loop_round_a_counted_one_is_stuck() {
    let scenario = waiting_for_nobody(|flag| {
        while !(0..50).any(|_| flag.load(SeqCst)) && !flag.swap(false, SeqCst) {}
    });
    assert_eq!(scenario.explore().unwrap_err().verdict, Verdict::Deadlock);
}

#[test]
fn a_loop_that_counts_in_shared_memory_is_stuck() {
    let scenario = Scenario::new("counting", <(AtomicBool, AtomicU32)>::default).thread(
        "waiter",
        |(flag, spins)| {
            while !flag.load(SeqCst) {
                spins.fetch_add(1, SeqCst);
            }
        },
    );
    assert_eq!(scenario.explore().unwrap_err().verdict, Verdict::Deadlock);
}

#[test]
fn a_load_is_not_stale_for_ever() {
    let scenario = Scenario::new("counting", <(AtomicBool, AtomicU32)>::default)
        .thread("waiter", |(flag, spins)| {
            while !flag.load(Relaxed) {
                spins.fetch_add(1, Relaxed);
            }
        })
        .thread("setter", |(flag, _)| flag.store(true, Relaxed));
    assert_eq!(scenario.explore().err(), None);
}

#[test]
fn a_loop_that_remembers_its_laps_is_unrolled_when_it_shows() {
    let scenario = waiting_for_nobody(|flag| {
        let mut waited = false;
        while !flag.load(SeqCst) {
            waited = true;
        }
        model::outcome(waited.to_string());
    });
    let seen = outcomes(scenario.thread("setter", |flag| flag.store(true, SeqCst)));
    assert!(seen.iter().eq(["false", "true"]), "{seen:?}");
}

#[test]
fn two_loops_through_one_helper_are_not_taken_for_one() {
    fn is_up(flag: &AtomicBool) -> bool {
        flag.load(SeqCst)
    }
    let scenario = Scenario::new("handshake", <[AtomicBool; 2]>::default)
        .thread("follower", |[flag, _]| {
            while is_up(flag) {}
            while !is_up(flag) {}
            model::outcome("through");
        })
        .thread("leader", |[flag, _]| flag.store(true, SeqCst))
        .on_stuck(model::OnStuck::Ignore);
    assert!(outcomes(scenario).contains("through"));
}

#[test]
fn a_search_that_runs_out_of_budget_does_not_claim_to_be_exhaustive() {
    let adders = Scenario::new("adders", AtomicU32::default).threads("T", 4, |sum, _| {
        (0..3).for_each(|_| _ = sum.fetch_add(1, SeqCst));
    });
    let coverage = adders.budget(20_000).samples(30).explore().unwrap();
    assert!(matches!(coverage.extent, Extent::Preemptions(_)), "{coverage}");
    assert_eq!(coverage.samples, 30);
}

#[test]
fn sampling_alone_finds_a_lost_update() {
    let scenario = Scenario::new("adders", AtomicU32::default)
        .threads("T", 5, |sum, _| sum.store(sum.load(SeqCst) + 1, SeqCst))
        .finally(|sum| assert_eq!(sum.load(SeqCst), 5));
    assert_eq!(scenario.budget(0).explore().unwrap_err().verdict, Verdict::Panic);
}

#[test]
fn the_first_look_at_a_loop_leaves_a_small_budget_for_the_search() {
    let scenario = waiting_for_nobody(|flag| while !flag.load(SeqCst) {})
        .thread("setter", |flag| flag.store(true, SeqCst));
    assert_eq!(scenario.budget(1_000).explore().unwrap().extent, Extent::Exhaustive);
}
