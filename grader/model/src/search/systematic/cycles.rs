//! The cycles among a search's states that a fair scheduler could go round for ever.
//!
//! Fairness is strong: a thread that can move anywhere in the cycle must move in it.

use super::graph::{Graph, Link, StateId, Visit};
use crate::program::hash::Map;
use crate::program::schedule::{Move, Schedule};
use crate::program::thread_set::ThreadSet;
use crate::threads::heartbeat;
use std::collections::VecDeque;

const UNSEEN: u32 = u32::MAX;

impl Graph {
    /// Fair cycles in which none of `held_up` makes progress, though one is always `waiting`. The
    /// nearest come first.
    pub fn fair_cycles(
        &self,
        held_up: ThreadSet,
        waiting: fn(&Visit) -> ThreadSet,
        limit: usize,
    ) -> Vec<Schedule> {
        let is_in_vain = |link: &&Link| {
            link.is_fair
                && (link.progress & held_up).is_empty()
                && !(waiting(self.visit(link.from)) & held_up).is_empty()
        };
        let mut links: Vec<Link> = self.links.iter().filter(is_in_vain).copied().collect();
        let mut fair: Vec<Vec<Link>> = Vec::new();
        // A component that is unfair as a whole may be fair without the states where that shows.
        while !links.is_empty() {
            links.sort_by_key(|link| link.from);
            let component = components(self.visits.len(), &links);
            links.retain(|link| component[link.from as usize] == component[link.to as usize]);
            links.sort_by_key(|link| component[link.from as usize]);
            let mut rest = Vec::new();
            for inside in
                links.chunk_by(|a, b| component[a.from as usize] == component[b.from as usize])
            {
                let movers = movers(inside);
                let is_fair = |link: &&Link| (self.due(link.from) - movers).is_empty();
                if inside.iter().all(|link| is_fair(&link)) {
                    fair.push(inside.to_vec());
                } else {
                    rest.extend(inside.iter().filter(is_fair));
                }
            }
            links = rest;
        }
        fair.sort_by_key(|inside| inside[0].from);
        let lasso = |inside: &Vec<Link>| Schedule {
            moves: self.path(inside[0].from),
            cycle: tour(inside, movers(inside)),
        };
        fair.iter().take(limit).map(lasso).collect()
    }

    fn due(&self, state: StateId) -> ThreadSet {
        self.visit(state).obliged - self.visit(state).away
    }
}

fn movers(links: &[Link]) -> ThreadSet {
    links.iter().map(|link| link.block.thread()).collect()
}

fn leaving(edges: &[Link], state: StateId) -> &[Link] {
    let rest = &edges[edges.partition_point(|edge| edge.from < state)..];
    &rest[..rest.iter().take_while(|edge| edge.from == state).count()]
}

/// Numbers the strongly connected components: Tarjan's algorithm, without recursion.
fn components(states: usize, edges: &[Link]) -> Vec<u32> {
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
            heartbeat::beat();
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

/// A closed walk from the component's first state on which each of the `needed` threads moves.
fn tour(inside: &[Link], needed: ThreadSet) -> Vec<Move> {
    let home = inside[0].from;
    let mut unmoved = needed;
    let (mut walk, mut at) = (Vec::new(), home);
    while !unmoved.is_empty() || at != home {
        let is_goal = |edge: &Link| {
            if unmoved.is_empty() { edge.to == home } else { unmoved.contains(edge.block.thread()) }
        };
        for edge in shortest_walk(inside, at, is_goal) {
            unmoved.remove(edge.block.thread());
            walk.extend(edge.block.moves());
            at = edge.to;
        }
    }
    walk
}

fn shortest_walk(inside: &[Link], from: StateId, is_goal: impl Fn(&Link) -> bool) -> Vec<Link> {
    let mut reached_by: Map<StateId, Link> = Map::default();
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
