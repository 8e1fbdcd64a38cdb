//! The classic litmus tests: what C++20 allows must be seen, and what it forbids must not.

use crate::program::Instruction::{self, Add, Exchange, Fence, Load, Store};
use crate::program::{outcomes, scenario};
use model::{Scenario, Verdict};
use workbook::cell::Cell;
use workbook::sync::atomic::Ordering::{self, AcqRel, Acquire, Relaxed, Release, SeqCst};
use workbook::sync::atomic::{AtomicBool, fence};

const X: usize = 0;
const Y: usize = 1;

fn allows(threads: &[&[Instruction]], result: &str) -> bool {
    outcomes(scenario(&threads.iter().map(|thread| thread.to_vec()).collect())).contains(result)
}

#[test]
fn store_buffering_is_forbidden_only_when_all_four_accesses_are_seq_cst() {
    let misses_both = |store, load| {
        allows(&[&[Store(X, 1, store), Load(Y, load)], &[Store(Y, 1, store), Load(X, load)]], "0 0")
    };
    assert!(misses_both(Relaxed, Relaxed));
    assert!(misses_both(Release, Acquire));
    assert!(misses_both(SeqCst, Acquire));
    assert!(misses_both(Release, SeqCst));
    assert!(!misses_both(SeqCst, SeqCst));
}

#[test]
fn store_buffering_needs_a_seq_cst_fence_on_both_sides() {
    let side = |mine, theirs, order| [Store(mine, 1, Relaxed), Fence(order), Load(theirs, Relaxed)];
    assert!(!allows(&[&side(X, Y, SeqCst), &side(Y, X, SeqCst)], "0 0"));
    assert!(allows(&[&side(X, Y, SeqCst), &side(Y, X, AcqRel)], "0 0"));
    assert!(!allows(&[&side(X, Y, SeqCst), &[Store(Y, 1, SeqCst), Load(X, SeqCst)]], "0 0"));
}

#[test]
fn a_seq_cst_update_is_no_fence() {
    let side = |mine, theirs| [Store(mine, 1, Relaxed), Add(2, 0, Relaxed), Load(theirs, Relaxed)];
    assert!(allows(&[&side(X, Y), &side(Y, X)], "0 0 0 0"));
    assert!(allows(
        &[&[Add(X, 1, SeqCst), Load(Y, Relaxed)], &[Add(Y, 1, SeqCst), Load(X, Relaxed)]],
        "0 0 0 0"
    ));
}

#[test]
fn message_passing_needs_a_release_and_an_acquire() {
    let misses_data = |store, load| {
        allows(
            &[&[Store(X, 1, Relaxed), Store(Y, 1, store)], &[Load(Y, load), Load(X, Relaxed)]],
            "1 0",
        )
    };
    assert!(misses_data(Relaxed, Acquire));
    assert!(misses_data(Release, Relaxed));
    assert!(!misses_data(Release, Acquire));
    assert!(!misses_data(SeqCst, Acquire));
}

#[test]
fn fences_pass_a_message_only_from_the_right_side_of_the_flag() {
    let (data, flag) = (Store(X, 1, Relaxed), Store(Y, 1, Relaxed));
    let (poll, read) = (Load(Y, Relaxed), Load(X, Relaxed));
    assert!(!allows(&[&[data, Fence(Release), flag], &[poll, Fence(Acquire), read]], "1 0"));
    assert!(!allows(&[&[data, Store(Y, 1, Release)], &[poll, Fence(Acquire), read]], "1 0"));
    assert!(!allows(&[&[data, Fence(Release), flag], &[Load(Y, Acquire), read]], "1 0"));
    assert!(allows(&[&[Fence(Release), data, flag], &[poll, Fence(Acquire), read]], "1 0"));
    assert!(allows(&[&[data, Fence(Release), flag], &[Fence(Acquire), poll, read]], "1 0"));
    assert!(allows(&[&[data, Fence(Acquire), flag], &[poll, Fence(Release), read]], "1 0"));
}

#[test]
fn each_location_is_coherent() {
    let reads = [Load(X, Relaxed), Load(X, Relaxed)];
    let writes = [Store(X, 1, Relaxed), Store(X, 2, Relaxed)];
    let seen = outcomes(scenario(&vec![writes.to_vec(), reads.to_vec()]));
    assert!(seen.iter().eq(["0 0", "0 1", "0 2", "1 1", "1 2", "2 2"]), "{seen:?}");
    assert!(!allows(&[&[Store(X, 1, Relaxed), Load(X, Relaxed)]], "0"));
    assert!(!allows(
        &[&[Store(X, 1, Relaxed)], &[Store(X, 2, Relaxed)], &reads, &reads],
        "1 2 2 1"
    ));
    assert!(!allows(&[&[Add(X, 1, Relaxed)], &[Add(X, 1, Relaxed)]], "0 0"));
}

#[test]
fn write_to_read_causality_holds_through_release_and_acquire() {
    let breaks = |store, load| {
        allows(
            &[
                &[Store(X, 1, Relaxed)],
                &[Load(X, Relaxed), Store(Y, 1, store)],
                &[Load(Y, load), Load(X, Relaxed)],
            ],
            "1 1 0",
        )
    };
    assert!(breaks(Relaxed, Relaxed));
    assert!(breaks(Release, Relaxed));
    assert!(!breaks(Release, Acquire));
}

#[test]
fn independent_readers_agree_on_independent_writes_only_under_seq_cst() {
    let disagree = |store, reader: &dyn Fn(usize, usize) -> Vec<Instruction>| {
        allows(
            &[&[Store(X, 1, store)], &[Store(Y, 1, store)], &reader(X, Y), &reader(Y, X)],
            "1 0 1 0",
        )
    };
    assert!(disagree(Release, &|a, b| vec![Load(a, Acquire), Load(b, Acquire)]));
    assert!(disagree(SeqCst, &|a, b| vec![Load(a, Acquire), Load(b, Acquire)]));
    assert!(!disagree(SeqCst, &|a, b| vec![Load(a, SeqCst), Load(b, SeqCst)]));
    assert!(!disagree(Relaxed, &|a, b| vec![Load(a, Relaxed), Fence(SeqCst), Load(b, Relaxed)]));
}

#[test]
fn updates_continue_a_release_sequence_and_stores_end_it() {
    let publisher = [Store(X, 1, Relaxed), Store(Y, 1, Release)];
    let reader = [Load(Y, Acquire), Load(X, Relaxed)];
    assert!(!allows(&[&publisher, &[Add(Y, 1, Relaxed)], &reader], "1 2 0"));
    assert!(allows(&[&publisher, &[Load(Y, Relaxed), Store(Y, 2, Relaxed)], &reader], "1 2 0"));
    assert!(allows(&[&[publisher[0], publisher[1], Store(Y, 2, Relaxed)], &reader], "2 0"));
}

#[test]
fn a_seq_cst_store_does_not_put_an_earlier_weak_one_into_the_total_order() {
    let first = [Store(X, 1, Release), Store(2, 1, SeqCst), Load(Y, SeqCst)];
    assert!(allows(&[&first, &[Store(Y, 1, SeqCst), Load(X, SeqCst)]], "0 0"));
}

#[test]
fn stores_may_reach_memory_in_another_order_than_they_were_made() {
    let overtakes = |store, load| {
        let second = [Load(Y, load), Store(X, 2, Relaxed), Load(X, Relaxed)];
        allows(&[&[Store(X, 1, Relaxed), Store(Y, 1, store)], &second], "1 1")
    };
    assert!(overtakes(Relaxed, Relaxed));
    assert!(!overtakes(Release, Acquire));
}

#[test]
fn a_seq_cst_load_does_not_flush_an_earlier_weak_store() {
    let lingers = |store| {
        let second = [Store(Y, 1, SeqCst), Store(X, 2, SeqCst), Load(X, SeqCst)];
        allows(&[&[Store(X, 1, store), Load(Y, SeqCst)], &second], "0 1")
    };
    assert!(lingers(Release));
    assert!(!lingers(SeqCst));
}

#[test]
fn a_seq_cst_load_may_go_ahead_of_a_weak_store_that_an_update_misses() {
    let misses_both = |first: &[Instruction], result| {
        allows(&[first, &[Store(Y, 1, SeqCst), Add(X, 2, SeqCst)]], result)
    };
    let look = Load(Y, SeqCst);
    assert!(misses_both(&[Store(X, 1, Release), look], "0 0"));
    assert!(misses_both(&[Add(X, 1, Relaxed), look], "2 0 0"));
    assert!(!misses_both(&[Store(X, 1, SeqCst), look], "0 0"));
    assert!(!misses_both(&[Store(X, 1, Release), Fence(SeqCst), look], "0 0"));
    assert!(!misses_both(&[Add(X, 1, Acquire), look], "2 0 0"));
    assert!(!misses_both(&[Add(X, 1, Release), look], "2 0 0"));
}

#[test]
fn a_weak_store_does_not_take_a_seq_cst_load_ahead_of_a_seq_cst_store() {
    let side = |mine, theirs| [Store(mine, 1, SeqCst), Store(2, 1, Relaxed), Load(theirs, SeqCst)];
    assert!(!allows(&[&side(X, Y), &side(Y, X)], "0 0"));
}

/// Whether a store to `X` that is not SeqCst can be missed by an update, while a SeqCst load after
/// it and `between` misses the updater's store. `read` is what `between` reads.
fn load_goes_ahead(between: &[Instruction], read: &str) -> bool {
    let unlocker = [&[Store(X, 1, Release)], between, &[Load(Y, SeqCst)]].concat();
    allows(&[&unlocker, &[Store(Y, 1, SeqCst), Add(X, 0, SeqCst)]], &format!("{read}0 0"))
}

#[test]
fn only_a_full_barrier_keeps_a_seq_cst_load_behind_a_weak_store() {
    assert!(load_goes_ahead(&[Fence(AcqRel)], ""));
    assert!(load_goes_ahead(&[Load(2, Relaxed)], "0 "));
    assert!(load_goes_ahead(&[Load(2, SeqCst), Load(X, Acquire), Store(2, 1, Release)], "0 1 "));
    assert!(!load_goes_ahead(&[Fence(SeqCst)], ""));
    assert!(!load_goes_ahead(&[Store(2, 1, SeqCst)], ""));
}

#[test]
fn loads_that_go_ahead_still_agree_on_one_order() {
    let reader = |first, second| [Store(2, 1, Relaxed), Load(first, SeqCst), Load(second, SeqCst)];
    let (x, y) = ([Store(X, 1, SeqCst)], [Store(Y, 1, SeqCst)]);
    assert!(!allows(&[&x, &y, &reader(X, Y), &reader(Y, X)], "1 0 1 0"));
}

#[test]
fn a_relaxed_store_may_pass_a_seq_cst_one() {
    let misses = |flag| {
        allows(
            &[&[Store(X, 1, SeqCst), Store(Y, 1, flag)], &[Load(Y, SeqCst), Load(X, SeqCst)]],
            "1 0",
        )
    };
    assert_eq!([misses(Relaxed), misses(Release)], [true, false]);
}

#[test]
fn a_failed_compare_and_swap_is_a_load_and_may_be_stale() {
    let fails = |order| {
        let reader = [Load(Y, order), Exchange(X, 1, 2, Relaxed)];
        allows(&[&[Store(X, 1, Relaxed), Store(Y, 1, Release)], &reader], "1 0")
    };
    assert_eq!([fails(Relaxed), fails(Acquire)], [true, false]);
}

#[test]
fn no_store_comes_between_an_update_and_what_it_read() {
    let late = [Load(Y, Relaxed), Store(X, 5, Relaxed), Load(X, Relaxed)];
    assert!(!allows(&[&[Add(X, 1, Relaxed), Store(Y, 1, Relaxed)], &late], "0 1 1"));
}

#[test]
fn load_buffering_is_not_explored() {
    assert!(!allows(
        &[&[Load(X, Relaxed), Store(Y, 1, Relaxed)], &[Load(Y, Relaxed), Store(X, 1, Relaxed)]],
        "1 1"
    ));
}

fn publishing(store: Ordering, load: Ordering, before_poll: fn()) -> Result<(), Verdict> {
    let scenario = Scenario::new("publishing", || (Cell::new(0), AtomicBool::new(false)))
        .thread("writer", move |(data, ready)| {
            data.set(7);
            fence(SeqCst);
            ready.store(true, store);
        })
        .thread("reader", move |(data, ready)| {
            before_poll();
            if ready.load(load) {
                assert_eq!(data.get(), 7);
            }
        });
    scenario.explore().map(drop).map_err(|failure| failure.verdict)
}

#[test]
fn plain_data_races_unless_it_is_acquired() {
    assert_eq!(publishing(Relaxed, Acquire, || {}), Ok(()));
    assert_eq!(publishing(Release, Relaxed, || {}), Err(Verdict::DataRace));
}

#[test]
fn the_total_order_is_no_happens_before_edge() {
    assert_eq!(publishing(SeqCst, Relaxed, || fence(SeqCst)), Err(Verdict::DataRace));
}

#[test]
fn reads_race_with_a_later_write_but_not_with_each_other() {
    let readers =
        || Scenario::new("readers", || Cell::new(0)).threads("R", 2, |data, _| _ = data.get());
    assert!(readers().finally(|data| data.set(1)).explore().is_ok());
    assert_eq!(
        readers().thread("W", |data| data.set(1)).explore().unwrap_err().verdict,
        Verdict::DataRace
    );
}
