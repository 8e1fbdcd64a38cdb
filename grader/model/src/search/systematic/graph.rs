//! The states that a search has visited, and the fair cycles among them.

use crate::program::hash::Map;
use crate::program::schedule::{Move, Schedule};
use crate::program::thread_set::ThreadSet;
use std::cmp::Reverse;
use std::collections::VecDeque;

pub(super) type StateId = u32;
pub(super) const START: StateId = 0;
const UNSEEN: u32 = u32::MAX;
/// Steps without progress after which a run may be in a loop.
const STALL: u16 = 16;

pub(super) struct Visit {
    pub parent: StateId,
    pub step: Move,
    pub depth: u16,
    /// The steps on its path since any thread made progress.
    pub stalled: u16,
    /// The threads that a fair scheduler may not pass over for ever.
    pub obliged: ThreadSet,
    pub unfinished: ThreadSet,
    /// The threads whose moves from here have been queued.
    pub offered: ThreadSet,
    /// The sleepers that may wake for no reason.
    pub light_sleepers: ThreadSet,
    /// Whether the moves that cost a preemption have been queued.
    pub is_preempted: bool,
    /// A digest of the lines that the threads stand at.
    pub control: u32,
}

/// A move that a fair run may make again and again.
#[derive(Clone, Copy)]
pub(super) struct FairEdge {
    pub from: StateId,
    pub to: StateId,
    pub step: Move,
    pub progress: ThreadSet,
}

#[derive(Default)]
pub(super) struct Graph {
    pub visits: Vec<Visit>,
    pub edges: Vec<FairEdge>,
}

impl Graph {
    pub fn visit(&self, state: StateId) -> &Visit {
        &self.visits[state as usize]
    }

    fn lineage(&self, state: StateId) -> impl Iterator<Item = StateId> {
        std::iter::successors(Some(state), |&id| (id != START).then(|| self.visit(id).parent))
    }

    pub fn path(&self, state: StateId) -> Vec<Move> {
        let mut moves: Vec<Move> =
            self.lineage(state).filter(|&id| id != START).map(|id| self.visit(id).step).collect();
        moves.reverse();
        moves
    }

    /// The latest fair stretch of the path to `state` that starts and ends at the same lines.
    /// Its values differ from lap to lap, so only a real run can tell whether it goes on for ever.
    pub fn apparent_cycle(&self, state: StateId) -> Option<Schedule> {
        let end = self.visit(state);
        let mut movers = ThreadSet::default();
        let start = self.lineage(state).find(|&id| {
            let visit = self.visit(id);
            let closes =
                id != state && visit.control == end.control && (end.obliged - movers).is_empty();
            movers.insert(visit.step.thread());
            closes
        })?;
        let mut moves = self.path(state);
        let cycle = moves.split_off(self.visit(start).depth.into());
        Some(Schedule { moves, cycle })
    }

    /// The loops on the paths that have gone longest without progress, and end at different lines.
    /// Where states never recur, a search may use up its budget before it has cut any run.
    pub fn unfinished_loops(&self, limit: usize) -> Vec<Schedule> {
        let mut longest: Vec<StateId> = (0..self.visits.len() as StateId).collect();
        longest.retain(|&id| self.visit(id).stalled >= STALL);
        longest.sort_by_key(|&id| Reverse(self.visit(id).stalled));
        let mut lines = crate::program::hash::Set::default();
        longest.retain(|&id| lines.insert(self.visit(id).control));
        longest.into_iter().take(limit).filter_map(|id| self.repeated_stretch(id)).collect()
    }

    /// The moves that the path to `state` repeats for longest at the same lines, for two laps at
    /// least. A long path tends to end by leaving its loop, so they need not be its last.
    fn repeated_stretch(&self, state: StateId) -> Option<Schedule> {
        let stalled = self.lineage(state).take(self.visit(state).stalled.into());
        let back: Vec<&Visit> = stalled.map(|id| self.visit(id)).collect();
        let mut best = None;
        for period in 1..=back.len() / 2 {
            let mut matches = 0;
            for (later, earlier) in back.iter().zip(&back[period..]) {
                let is_same = (later.step, later.control) == (earlier.step, earlier.control);
                matches = if is_same { matches + 1 } else { 0 };
                if matches >= period {
                    best = best.max(Some((matches, Reverse(period), usize::from(later.depth))));
                }
            }
        }
        let (_, Reverse(period), depth) = best?;
        let mut moves = self.path(state);
        moves.truncate(depth - 1 + period);
        let cycle = moves.split_off(depth - 1);
        Some(Schedule { moves, cycle })
    }

    /// Fair cycles in which none of `held_up` makes progress though one has work to do, nearest first.
    pub fn fair_cycles(&self, held_up: ThreadSet, limit: usize) -> Vec<Schedule> {
        let mut edges: Vec<FairEdge> =
            self.edges.iter().filter(|e| (e.progress & held_up).is_empty()).copied().collect();
        edges.sort_by_key(|edge| edge.from);
        let component = components(self.visits.len(), &edges);
        edges.retain(|edge| component[edge.from as usize] == component[edge.to as usize]);
        edges.sort_by_key(|edge| component[edge.from as usize]);
        let mut fair: Vec<&[FairEdge]> = edges
            .chunk_by(|a, b| component[a.from as usize] == component[b.from as usize])
            .filter(|inside| {
                let movers: ThreadSet = inside.iter().map(|edge| edge.step.thread()).collect();
                inside.iter().map(|edge| self.visit(edge.from)).all(|visit| {
                    (visit.obliged - movers).is_empty() && !(visit.unfinished & held_up).is_empty()
                })
            })
            .collect();
        fair.sort_by_key(|inside| inside[0].from);
        let lasso = |inside: &[FairEdge]| Schedule {
            moves: self.path(inside[0].from),
            cycle: tour(inside),
        };
        fair.into_iter().take(limit).map(lasso).collect()
    }
}

fn leaving(edges: &[FairEdge], state: StateId) -> &[FairEdge] {
    let rest = &edges[edges.partition_point(|edge| edge.from < state)..];
    &rest[..rest.iter().take_while(|edge| edge.from == state).count()]
}

/// Numbers the strongly connected components: Tarjan's algorithm, without recursion.
fn components(states: usize, edges: &[FairEdge]) -> Vec<u32> {
    let mut component = vec![UNSEEN; states];
    let mut order = vec![UNSEEN; states];
    let mut lowest = vec![UNSEEN; states];
    let (mut open, mut calls, mut clock) = (Vec::new(), Vec::new(), 0);
    for root in 0..states {
        let mut entering = (order[root] == UNSEEN).then_some(root);
        loop {
            if let Some(state) = entering.take() {
                (order[state], lowest[state], clock) = (clock, clock, clock + 1);
                open.push(state);
                calls.push((state, leaving(edges, state as StateId).iter()));
            }
            let Some((state, rest)) = calls.last_mut() else { break };
            let state = *state;
            match rest.next().map(|edge| edge.to as usize) {
                Some(next) if order[next] == UNSEEN => entering = Some(next),
                Some(next) if component[next] == UNSEEN => {
                    lowest[state] = lowest[state].min(order[next])
                }
                Some(_) => {}
                None => {
                    calls.pop();
                    if let Some((caller, _)) = calls.last() {
                        lowest[*caller] = lowest[*caller].min(lowest[state]);
                    }
                    while lowest[state] == order[state] && component[state] == UNSEEN {
                        component[open.pop().expect("a state is open until it has a component")] =
                            state as u32;
                    }
                }
            }
        }
    }
    component
}

/// A closed walk from the component's first state on which each of its threads moves.
fn tour(inside: &[FairEdge]) -> Vec<Move> {
    let home = inside[0].from;
    let mut unmoved: ThreadSet = inside.iter().map(|edge| edge.step.thread()).collect();
    let (mut walk, mut at) = (Vec::new(), home);
    while !unmoved.is_empty() || at != home {
        let is_goal = |edge: &FairEdge| {
            if unmoved.is_empty() { edge.to == home } else { unmoved.contains(edge.step.thread()) }
        };
        for edge in shortest_walk(inside, at, is_goal) {
            unmoved.remove(edge.step.thread());
            walk.push(edge.step);
            at = edge.to;
        }
    }
    walk
}

fn shortest_walk(
    inside: &[FairEdge],
    from: StateId,
    is_goal: impl Fn(&FairEdge) -> bool,
) -> Vec<FairEdge> {
    let mut reached_by: Map<StateId, FairEdge> = Map::default();
    let mut queue = VecDeque::from([from]);
    while let Some(state) = queue.pop_front() {
        for edge in leaving(inside, state) {
            if is_goal(edge) {
                let mut walk: Vec<_> =
                    std::iter::successors(Some(*edge), |e| reached_by.get(&e.from).copied())
                        .collect();
                walk.reverse();
                return walk;
            }
            if edge.to != from && !reached_by.contains_key(&edge.to) {
                reached_by.insert(edge.to, *edge);
                queue.push_back(edge.to);
            }
        }
    }
    unreachable!("every edge of a component can be reached from each of its states")
}
