//! States merge on the contents of mutexes and cells, and never where those differ.

use model::{Coverage, Extent, Scenario};
use std::collections::{BTreeSet, HashMap, VecDeque};
use std::sync::Arc;
use workbook::cell::Cell;
use workbook::sync::{Condvar, Mutex, Semaphore};

/// Two threads that each do the first half of `work` and then the second, under a mutex, for ever.
fn for_ever<T: Send + 'static>(new: fn() -> T, work: fn(&mut T, usize, bool)) -> Coverage {
    let scenario =
        Scenario::new("data", move || Mutex::new(new())).threads("T", 2, move |data, me| {
            model::forever(|| {
                [true, false]
                    .into_iter()
                    .for_each(|is_first| work(&mut data.lock().unwrap(), me, is_first))
            })
        });
    scenario.budget(20_000).samples(0).explore().unwrap()
}

#[derive(Debug)]
struct Padded {
    thread: usize,
    _flag: bool,
    _small: u16,
}

fn padded_queue() -> Coverage {
    for_ever(VecDeque::new, |queue, thread, is_first| {
        match is_first {
            true => queue.push_back(Box::new(Padded { thread, _flag: true, _small: 7 })),
            false => queue.retain(|waiter| waiter.thread != thread),
        }
        model::outcome(format!("{:?}", Vec::from_iter(queue.iter().map(|waiter| waiter.thread))));
    })
}

#[test]
fn data_on_the_heap_recurs_and_keeps_its_order() {
    let coverage = for_ever(Vec::new, |queue, thread, is_first| {
        if is_first {
            queue.push(thread)
        } else {
            queue.retain(|&other| other != thread)
        }
        model::outcome(format!("{queue:?}"));
    });
    assert_eq!(coverage.extent, Extent::Exhaustive);
    assert!(coverage.outcomes.iter().eq(["[0, 1]", "[0]", "[1, 0]", "[1]", "[]"]));
}

#[test]
fn padding_loses_no_outcome_and_changes_no_count() {
    let on_a_new_stack_and_heap = |_| {
        let coverage = std::thread::spawn(padded_queue).join().unwrap();
        assert_eq!(coverage.outcomes.len(), 5);
        (coverage.states, coverage.work)
    };
    assert_eq!(BTreeSet::from_iter((0..4).map(on_a_new_stack_and_heap)).len(), 1);
}

#[test]
fn a_count_that_only_grows_is_not_called_exhaustive() {
    assert_ne!(for_ever(|| 0u64, |count, _, _| *count += 1).extent, Extent::Exhaustive);
}

#[test]
fn data_that_differs_from_run_to_run_loses_no_outcome() {
    let scenario = Scenario::new("random keys", Mutex::<HashMap<usize, usize>>::default).threads(
        "T",
        3,
        |map, me| {
            let mut map = map.lock().unwrap();
            let place = map.len();
            map.insert(place, me);
            model::outcome(format!("{:?}", Vec::from_iter((0..=place).map(|place| map[&place]))));
        },
    );
    assert_eq!(crate::program::outcomes(scenario).len(), 3 + 6 + 6);
}

#[test]
fn shared_blocks_with_equal_contents_are_told_apart() {
    let scenario =
        Scenario::new("identity", Mutex::<Vec<Arc<()>>>::default).threads("T", 2, |queue, me| {
            let mine = Arc::new(());
            queue.lock().unwrap().push(Arc::clone(&mine));
            let queue = queue.lock().unwrap();
            model::outcome(format!(
                "{me} is first of {}: {}",
                queue.len(),
                Arc::ptr_eq(&queue[0], &mine)
            ));
        });
    assert_eq!(crate::program::outcomes(scenario).len(), 6);
}

#[test]
fn cells_recur_under_a_semaphore() {
    let build = || (Semaphore::new(1), Cell::new(0u8));
    let scenario = Scenario::new("cell", build).threads("T", 3, |(mutex, count), _| {
        model::forever(|| {
            mutex.wait();
            count.set((count.get() + 1) % 3);
            mutex.signal();
        })
    });
    assert_eq!(scenario.explore().unwrap().extent, Extent::Exhaustive);
}

#[test]
fn a_sleeper_keeps_what_it_read_before_its_sleep() {
    let scenario = Scenario::new("local", <(Mutex<u8>, Condvar)>::default)
        .thread("sleeper", |(data, changed)| {
            let guard = data.lock().unwrap();
            let first = *guard;
            drop(changed.wait_while(guard, |now| *now < 3));
            model::outcome(first.to_string());
        })
        .thread("counter", |(data, changed)| {
            (1..=3).for_each(|next| *data.lock().unwrap() = next);
            changed.notify_one();
        });
    assert!(crate::program::outcomes(scenario.samples(0)).iter().eq(["0", "1", "2", "3"]));
}
