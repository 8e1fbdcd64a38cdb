//! Seeded random programs, on which independent ways of finding all outcomes must agree.

use crate::program::Instruction::{self, Add, Exchange, Fence, Load, Store, Swap};
use crate::program::{LOCATIONS, Program, outcomes, result, scenario};
use fastrand::Rng;
use model::Scenario;
use std::collections::BTreeSet;
use workbook::sync::atomic::AtomicU32;
use workbook::sync::atomic::Ordering::{self, AcqRel, Acquire, Relaxed, Release, SeqCst};
use workbook::sync::{Mutex, Semaphore};

fn generate(seed: u64, shape: &[usize], is_seq_cst: bool) -> Program {
    let mut rng = Rng::with_seed(seed);
    let mut instruction = || {
        let (kind, at, value) = (rng.u8(..10), rng.usize(..2), rng.u32(0..3));
        let mut order =
            |among: &[Ordering]| if is_seq_cst { SeqCst } else { among[rng.usize(..among.len())] };
        match kind {
            0..3 => Load(at, order(&[Relaxed, Acquire, SeqCst])),
            3..6 => Store(at, value + 1, order(&[Relaxed, Release, SeqCst])),
            6 => Add(at, value, order(&[Relaxed, Acquire, Release, AcqRel, SeqCst])),
            7 => Swap(at, value, order(&[Relaxed, Acquire, Release, AcqRel, SeqCst])),
            8 => Exchange(at, value, value + 1, order(&[Relaxed, Acquire, SeqCst])),
            _ => Fence(order(&[Acquire, Release, AcqRel, SeqCst])),
        }
    };
    shape.iter().map(|&len| (0..len).map(|_| instruction()).collect()).collect()
}

/// Sequential consistency from its definition, sharing nothing with the checker.
fn interleave(
    rest: &[&[Instruction]],
    memory: [u32; LOCATIONS],
    read: &[Vec<u32>],
    results: &mut BTreeSet<String>,
) {
    if rest.iter().all(|code| code.is_empty()) {
        results.insert(result(read));
    }
    for (thread, code) in rest.iter().enumerate() {
        let Some((&instruction, later)) = code.split_first() else { continue };
        let (mut rest, mut memory, mut read) = (rest.to_vec(), memory, read.to_vec());
        rest[thread] = later;
        if let Load(at, _) | Add(at, ..) | Swap(at, ..) | Exchange(at, ..) = instruction {
            read[thread].push(memory[at]);
        }
        match instruction {
            Store(at, value, _) | Swap(at, value, _) => memory[at] = value,
            Add(at, value, _) => memory[at] += value,
            Exchange(at, old, new, _) if memory[at] == old => memory[at] = new,
            Load(..) | Exchange(..) | Fence(_) => {}
        }
        interleave(&rest, memory, &read, results);
    }
}

fn interleavings(program: &Program) -> BTreeSet<String> {
    let mut results = BTreeSet::new();
    let code: Vec<&[Instruction]> = program.iter().map(Vec::as_slice).collect();
    interleave(&code, [0; LOCATIONS], &vec![Vec::new(); program.len()], &mut results);
    results
}

#[test]
fn seq_cst_programs_have_exactly_the_outcomes_of_plain_interleaving() {
    for seed in 0..200 {
        let program = generate(seed, if seed % 2 == 0 { &[4, 4] } else { &[3, 2, 3] }, true);
        assert_eq!(outcomes(scenario(&program)), interleavings(&program), "{program:?}");
    }
}

#[test]
fn pruning_loses_no_outcome_under_any_orderings() {
    let mut weak = 0;
    for seed in 0..200 {
        let program = generate(seed, if seed % 2 == 0 { &[4, 3] } else { &[2, 2, 2] }, false);
        let (pruned, sequential) = (outcomes(scenario(&program)), interleavings(&program));
        assert_eq!(pruned, outcomes(scenario(&program).unpruned()), "{program:?}");
        assert!(pruned.is_superset(&sequential), "{program:?}");
        weak += usize::from(pruned != sequential);
    }
    assert!(weak > 0, "no program showed weak memory, so the comparison proves little");
}

/// Two threads, each of which stores, spins until one of two words has changed, and reads.
fn spinners(seed: u64) -> Scenario<[AtomicU32; 3]> {
    let mut rng = Rng::with_seed(seed);
    let mut plan = || {
        let (store, load) =
            [(Relaxed, Relaxed), (Release, Acquire), (SeqCst, SeqCst)][rng.usize(..3)];
        (rng.usize(..3), store, load)
    };
    let plans = [plan(), plan()];
    Scenario::new("spinners", <[AtomicU32; 3]>::default).samples(0).threads(
        "T",
        2,
        move |words, me| {
            let (extra, store, load) = plans[me];
            words[extra].store(me as u32 + 2, store);
            words[me].store(1, store);
            while words[1 - me].load(load) == 0 {}
            model::outcome(format!("{me} reads {}", words[plans[1 - me].0].load(Relaxed)));
        },
    )
}

#[test]
fn folding_spin_loops_loses_no_outcome() {
    for seed in 0..16 {
        assert_eq!(outcomes(spinners(seed)), outcomes(spinners(seed).unpruned()), "seed {seed}");
    }
}

#[test]
fn remembering_threads_loses_no_order_of_opaque_data() {
    let scenario = || {
        Scenario::new("log", || (Mutex::new(Vec::new()), Semaphore::new(2)))
            .threads("T", 3, |(log, gate), me| {
                gate.wait();
                log.lock().unwrap().push(me);
                if me == 0 {
                    gate.signal();
                }
            })
            .finally(|(log, _)| model::outcome(format!("{:?}", log.lock().unwrap())))
            .on_stuck(model::OnStuck::Ignore)
            .samples(0)
    };
    let orders = outcomes(scenario());
    assert_eq!(orders, outcomes(scenario().unpruned()));
    assert_eq!(orders.len(), 4, "{orders:?}");
}
