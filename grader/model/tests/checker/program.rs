//! Straight-line programs as data, and the sets of results that they can have.

use model::{Device, Extent, Scenario};
use std::collections::BTreeSet;
use workbook::sync::atomic::{AtomicU32, Ordering, fence};

pub const LOCATIONS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Load(usize, Ordering),
    Store(usize, u32, Ordering),
    Add(usize, u32, Ordering),
    Swap(usize, u32, Ordering),
    /// Swaps the first value for the second, with this ordering whether it fails or not.
    Exchange(usize, u32, u32, Ordering),
    Fence(Ordering),
}

pub type Program = Vec<Vec<Instruction>>;

/// The values that each thread has read.
#[derive(Clone, Hash)]
struct Registers(Vec<Vec<u32>>);

impl Device for Registers {}

/// All values read, thread by thread, such as `0 1`.
pub fn result(registers: &[Vec<u32>]) -> String {
    registers.concat().iter().map(u32::to_string).collect::<Vec<_>>().join(" ")
}

fn execute(memory: &[AtomicU32], instruction: Instruction) -> Option<u32> {
    match instruction {
        Instruction::Load(at, order) => return Some(memory[at].load(order)),
        Instruction::Add(at, value, order) => return Some(memory[at].fetch_add(value, order)),
        Instruction::Swap(at, value, order) => return Some(memory[at].swap(value, order)),
        Instruction::Exchange(at, old, new, order) => {
            return Some(
                memory[at].compare_exchange(old, new, order, order).unwrap_or_else(|found| found),
            );
        }
        Instruction::Store(at, value, order) => memory[at].store(value, order),
        Instruction::Fence(order) => fence(order),
    }
    None
}

pub fn scenario(program: &Program) -> Scenario<[AtomicU32; LOCATIONS]> {
    let code = program.clone();
    Scenario::new("program", <[AtomicU32; LOCATIONS]>::default)
        .device(Registers(vec![Vec::new(); program.len()]))
        .threads("T", program.len(), move |memory, me| {
            let mut read = Vec::new();
            for &instruction in &code[me] {
                read.extend(execute(memory, instruction));
                model::milestone();
            }
            model::ghost(move |registers: &mut Registers| registers.0[me].clone_from(&read));
        })
        .finally(|_| model::outcome(model::ghost(|registers: &mut Registers| result(&registers.0))))
        .samples(0)
}

/// The results of an exhaustive search.
pub fn outcomes<S: Sync + 'static>(scenario: Scenario<S>) -> BTreeSet<String> {
    let coverage = scenario.explore().unwrap();
    assert_eq!(coverage.extent, Extent::Exhaustive);
    coverage.outcomes
}
