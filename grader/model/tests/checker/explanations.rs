//! What a failure says of its own run.

use model::{Scenario, Verdict, Violation};
use report::Failure;
use workbook::cell::Cell;
use workbook::futex;
use workbook::sync::Mutex;
use workbook::sync::atomic::Ordering::{self, Acquire, Relaxed, Release, SeqCst};
use workbook::sync::atomic::{AtomicBool, AtomicU32};

fn marks(failure: &Failure) -> Vec<&str> {
    let steps = &failure.trace.as_ref().unwrap().steps;
    steps.iter().flat_map(|step| step.marks()).filter(|mark| !mark.is_empty()).collect()
}

#[track_caller]
fn assert_says(failure: &Failure, words: &str) {
    assert!(failure.explanation.concat().contains(words), "{failure:#?}");
}

/// The line of the store, which the load follows by five.
const STORE: u32 = line!() + 6;

fn publishing(store: Ordering, load: Ordering) -> Box<Failure> {
    let scenario = Scenario::new("flag", || (AtomicBool::new(false), Cell::new(0)));
    let scenario = scenario.thread("writer", move |(flag, data)| {
        data.set(1);
        flag.store(true, store);
    });
    let scenario = scenario.thread("reader", move |(flag, data)| {
        // This load has no part in the race.
        flag.load(Relaxed);
        if flag.load(load) {
            data.get();
        }
    });
    scenario.explore().unwrap_err()
}

#[test]
fn the_lines_that_are_too_weak_are_named_with_the_least_that_they_need() {
    let store = format!("Release on the `store` at line {STORE}");
    let load = format!("Acquire on the `load` at line {}", STORE + 5);
    assert_says(&publishing(Relaxed, Acquire), &format!("impossible with {store}."));
    assert_says(&publishing(Release, Relaxed), &format!("impossible with {load}."));
    let both = publishing(Relaxed, Relaxed);
    assert_says(&both, &format!("impossible with {store}, and Acquire on the `load`"));
    assert_eq!((both.line, marks(&both)), (Some(STORE), vec!["too weak"; 2]));
}

#[test]
fn a_swap_that_should_have_failed_is_marked() {
    let scenario = Scenario::new("stack", || [1, 0].map(AtomicU32::new))
        .thread("slow", |[top, below]| {
            let (old, new) = (top.load(SeqCst), below.load(SeqCst));
            let has_swapped = top.compare_exchange(old, new, SeqCst, SeqCst).is_ok();
            if has_swapped && old == 1 && below.load(SeqCst) != new && top.load(SeqCst) == 0 {
                model::fail(Violation::new(Verdict::WrongResult, "a node is lost"));
            }
        })
        .thread("fast", |[top, below]| {
            if top.compare_exchange(1, 2, SeqCst, SeqCst).is_ok() {
                below.store(2, SeqCst);
                top.store(1, SeqCst);
            }
        });
    let failure = scenario.explore().unwrap_err();
    assert_eq!(failure.message, "a node is lost (the ABA problem)");
    assert_eq!(marks(&failure), ["changes it", "1 again", "should have failed"]);
}

#[test]
fn a_wake_up_before_its_change_is_blamed_on_the_order_of_the_steps() {
    let scenario = Scenario::new("early", AtomicU32::default)
        .thread("sleeper", |word| futex::wait(word, 0))
        .thread("waker", |word| {
            futex::wake_one(word);
            word.store(1, SeqCst);
        });
    let failure = scenario.explore().unwrap_err();
    assert_eq!(marks(&failure), ["the lost wake-up", "never woken"]);
    assert_says(&failure, "before it changes the shared word");
    assert_says(&failure, "the order of your steps");
}

#[test]
fn what_the_answer_does_not_name_is_called_what_it_is() {
    let scenario = Scenario::new("held", || (Mutex::new(()), AtomicU32::new(0)));
    let scenario = scenario.threads("P", 2, |(mutex, word), _| {
        let _guard = mutex.lock();
        futex::wait(word, 0);
    });
    let failure = scenario.misbehaviours(0).explore().unwrap_err();
    assert_says(&failure, "for the mutex, which P");
    assert_says(&failure, "without unlocking it");
}
