//! Every state of a program, an instruction at a time. It shares nothing with the checker.

use super::code::{Data, Instruction, PERMITS, Program};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Doing {
    Running,
    OnCondvar(usize),
    Relocking,
    OnSemaphore(usize),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    /// Each thread's next instruction, local and situation.
    threads: Vec<(usize, u8, Doing)>,
    data: Data,
    is_held: bool,
    permits: [u32; 2],
    word: u8,
    spurious_wake_ups: u8,
}

pub struct Findings {
    pub outcomes: BTreeSet<String>,
    pub has_deadlock: bool,
    pub has_starvation: bool,
}

#[derive(Clone, Copy)]
struct Edge {
    from: usize,
    to: usize,
    thread: usize,
    ends_round: bool,
}

/// The states after `doing` has been ended by one sleeper, or by `all`. There are none if nobody sleeps.
fn wake(state: &State, doing: Doing, woken: Doing, all: bool) -> Vec<State> {
    let sleepers = (0..state.threads.len()).filter(|&thread| state.threads[thread].2 == doing);
    let with = |one| {
        let mut next = state.clone();
        sleepers
            .clone()
            .filter(|&thread| all || thread == one)
            .for_each(|thread| next.threads[thread].2 = woken);
        next
    };
    sleepers.clone().map(with).collect()
}

fn steps(state: &State, code: &[Instruction], me: usize) -> Vec<State> {
    let mut next = state.clone();
    let (place, local, doing) = &mut next.threads[me];
    let instruction = match (*doing, code.get(*place)) {
        (Doing::Running, Some(&instruction)) => instruction,
        (Doing::Relocking, _) if !state.is_held => {
            (*doing, next.is_held) = (Doing::Running, true);
            return vec![next];
        }
        _ => return Vec::new(),
    };
    *place += 1;
    match instruction {
        Instruction::Lock if state.is_held => return Vec::new(),
        Instruction::TryLock(skipped) if state.is_held => *place += skipped,
        Instruction::Lock | Instruction::TryLock(_) => next.is_held = true,
        Instruction::Unlock => next.is_held = false,
        Instruction::Work(work) => work.apply(&mut next.data, local),
        Instruction::WaitWhileSame(on) if state.data.numbers[on] != *local => {}
        Instruction::WaitWhileSame(on) => {
            (*place, *doing, next.is_held) = (*place - 1, Doing::OnCondvar(on), false)
        }
        Instruction::WaitOnce(on) => (*doing, next.is_held) = (Doing::OnCondvar(on), false),
        Instruction::Notify { on, all } => {
            let woken = wake(&next, Doing::OnCondvar(on), Doing::Relocking, all);
            return if woken.is_empty() { vec![next] } else { woken };
        }
        Instruction::Down(which) if state.permits[which] == 0 => *doing = Doing::OnSemaphore(which),
        Instruction::Down(which) => next.permits[which] -= 1,
        Instruction::Up(which) => {
            let woken = wake(&next, Doing::OnSemaphore(which), Doing::Running, false);
            next.permits[which] += 1;
            return if woken.is_empty() { vec![next] } else { woken };
        }
        Instruction::Swap => std::mem::swap(local, &mut next.word),
    }
    vec![next]
}

pub fn search(program: &Program) -> Findings {
    let Program { threads: code, spurious_wake_ups, is_endless } = program;
    let start = |me: usize| (0, me as u8, Doing::Running);
    let threads = (0..code.len()).map(start).collect();
    let first = State {
        threads,
        data: Data::default(),
        is_held: false,
        permits: PERMITS,
        word: 0,
        spurious_wake_ups: *spurious_wake_ups,
    };
    let (mut states, mut numbers) = (vec![first.clone()], BTreeMap::from([(first, 0)]));
    let (mut outcomes, mut has_deadlock, mut edges) = (BTreeSet::new(), false, Vec::new());
    for from in 0.. {
        let Some(state) = states.get(from).cloned() else { break };
        let mut number = |next: State| {
            *numbers.entry(next.clone()).or_insert_with(|| {
                states.push(next);
                states.len() - 1
            })
        };
        let (known, mut finished) = (edges.len(), 0);
        for (thread, &(place, local, doing)) in state.threads.iter().enumerate() {
            if place == code[thread].len() && doing == Doing::Running {
                finished += 1;
                outcomes.insert(format!("{thread} ends with {local}"));
            }
            if matches!(doing, Doing::OnCondvar(_)) && state.spurious_wake_ups > 0 {
                let mut next = state.clone();
                (next.threads[thread].2, next.spurious_wake_ups) =
                    (Doing::Relocking, state.spurious_wake_ups - 1);
                number(next);
            }
            for mut next in steps(&state, &code[thread], thread) {
                let ends_round = *is_endless && next.threads[thread].0 == code[thread].len();
                if ends_round {
                    next.threads[thread] = start(thread);
                }
                edges.push(Edge { from, to: number(next), thread, ends_round });
            }
        }
        outcomes.extend((finished == code.len()).then(|| format!("{:?}", state.data)));
        has_deadlock |= edges.len() == known && finished < code.len();
    }
    let mut enabled = vec![0; states.len()];
    edges.iter().for_each(|edge| enabled[edge.from] |= 1 << edge.thread);
    let starves = |victim| {
        let in_vain = edges.iter().filter(|edge| !(edge.ends_round && edge.thread == victim));
        has_fair_cycle(in_vain.copied().collect(), &enabled)
    };
    Findings { outcomes, has_deadlock, has_starvation: *is_endless && (0..code.len()).any(starves) }
}

fn reach(edges: &[Edge], start: usize, ends: fn(&Edge) -> (usize, usize)) -> BTreeSet<usize> {
    let mut next: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    edges.iter().map(ends).for_each(|(from, to)| next.entry(from).or_default().push(to));
    let (mut reached, mut open) = (BTreeSet::from([start]), vec![start]);
    while let Some(state) = open.pop() {
        open.extend(next.remove(&state).into_iter().flatten().filter(|&to| reached.insert(to)));
    }
    reached
}

/// Whether `edges` hold a cycle in which every thread moves that is `enabled` at one of its states.
fn has_fair_cycle(edges: Vec<Edge>, enabled: &[u8]) -> bool {
    let mut parts = vec![edges];
    while let Some(edges) = parts.pop() {
        let Some(pivot) = edges.get(edges.len() / 2).map(|edge| edge.from) else { continue };
        let after = reach(&edges, pivot, |edge| (edge.from, edge.to));
        let before = reach(&edges, pivot, |edge| (edge.to, edge.from));
        // No cycle crosses from one of these four sides to another.
        let side =
            |state| 2 * usize::from(after.contains(&state)) + usize::from(before.contains(&state));
        let mut sides = [const { Vec::new() }; 4];
        edges
            .into_iter()
            .filter(|edge| side(edge.from) == side(edge.to))
            .for_each(|edge| sides[side(edge.from)].push(edge));
        let component: &mut Vec<Edge> = &mut sides[3];
        let (size, movers) =
            (component.len(), component.iter().fold(0, |all, edge| all | 1 << edge.thread));
        component.retain(|edge| enabled[edge.from] & !movers == 0);
        if size > 0 && component.len() == size {
            return true;
        }
        parts.extend(sides);
    }
    false
}
