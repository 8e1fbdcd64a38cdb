//! Tests the guess that the future of a merged thread, such as a sleeper, depends only on its node.
//!
//! It may have a ticket in a local. So each way of coming to such nodes is a *past*, and a real run
//! must take every edge that the search took after that past, up to the next checkpoint. Where a
//! thread comes to the same node again, the past that it had and the latest lap are both tried.

use super::graph::{Graph, Link, START, StateId};
use crate::program::hash::{Map, Set};
use crate::program::schedule::Move;
use crate::threads::automaton::{Automaton, EdgeId, NodeId};
use crate::threads::heartbeat;
use fastrand::Rng;
use smallvec::{SmallVec, smallvec};
use std::collections::VecDeque;
use std::collections::hash_map::Entry;

/// The number of a list of edges.
pub(super) type ListId = u32;
/// The past of a thread that has passed no merged node since its last checkpoint.
const NO_PAST: ListId = 0;
/// So many moves that are only followed cost as much as one that is made.
const FOLLOWED_PER_STEP: u64 = 32;

/// A run goes on for so many blocks in the hope of testing more, since starting one costs as much.
const HOPEFUL_BLOCKS: usize = 10;

type Pasts = SmallVec<[ListId; 2]>;

pub(super) struct Guesses {
    /// The edges that a move took, or those by which a thread came to merged nodes.
    lists: Vec<Vec<EdgeId>>,
    numbers: Map<Vec<EdgeId>, ListId>,
    tested: Set<(ListId, EdgeId)>,
}

/// A real run that has yet to be made, unless another has taken `edge` after `past` meanwhile.
pub(super) struct Test {
    past: ListId,
    edge: EdgeId,
    /// Its last move, as an index into [`Plan::trail`].
    end: u32,
}

#[derive(Default)]
pub(super) struct Plan {
    tests: Vec<Test>,
    /// Moves as links of the graph, each with the index of the move before it.
    trail: Vec<(u32, Option<u32>)>,
    leaving: Vec<SmallVec<[u32; 6]>>,
}

impl Guesses {
    pub fn new() -> Self {
        let numbers = Map::from_iter([(Vec::new(), NO_PAST)]);
        Guesses { lists: vec![Vec::new()], numbers, tested: Set::default() }
    }

    pub fn number(&mut self, edges: &[EdgeId]) -> ListId {
        self.numbers.get(edges).copied().unwrap_or_else(|| {
            self.lists.push(edges.to_vec());
            self.numbers.insert(edges.to_vec(), self.lists.len() as ListId - 1);
            self.lists.len() as ListId - 1
        })
    }

    /// What becomes of `pasts` when their thread takes `edge`.
    fn advance(&mut self, automaton: &Automaton, pasts: &mut Pasts, edge: EdgeId) {
        let to = automaton.target(edge);
        if automaton.node(to).is_checkpoint() {
            *pasts = smallvec![NO_PAST];
        } else if automaton.node(to).is_merged {
            for past in std::mem::take(pasts) {
                let mut entries = self.lists[past as usize].clone();
                match entries.iter().position(|&entry| automaton.target(entry) == to) {
                    Some(first) => {
                        entries.truncate(first + 1);
                        pasts.push(self.number(&[edge]));
                    }
                    None => entries.push(edge),
                }
                pasts.push(self.number(&entries));
            }
            pasts.sort_unstable();
            pasts.dedup();
        }
    }

    /// Hears that a real run took `edges`. Gives the merges in the pasts that `thread` ends with.
    pub fn witness(
        &mut self,
        automaton: &Automaton,
        edges: &[EdgeId],
        thread: usize,
    ) -> Vec<NodeId> {
        let mut all: Vec<Pasts> = vec![smallvec![NO_PAST]; automaton.roots.len()];
        self.follow(automaton, &mut all, edges);
        all[thread].iter().flat_map(|&past| self.merges(automaton, past)).collect()
    }

    /// Takes `edges` with `all` the threads' pasts, and counts them as tested.
    fn follow(&mut self, automaton: &Automaton, all: &mut [Pasts], edges: &[EdgeId]) {
        for &edge in edges {
            let pasts = &mut all[automaton.node(automaton.target(edge)).thread];
            self.tested
                .extend(pasts.iter().filter(|&&past| past != NO_PAST).map(|&past| (past, edge)));
            self.advance(automaton, pasts, edge);
        }
    }

    fn merges(&self, automaton: &Automaton, past: ListId) -> Vec<NodeId> {
        self.lists[past as usize].iter().map(|&entry| automaton.target(entry)).collect()
    }

    /// Follows every past through `graph`, and spends `budget` on that. The error is the merges
    /// after which a thread does something that cannot be compared.
    pub fn plan(
        &mut self,
        automaton: &Automaton,
        graph: &Graph,
        budget: &mut u64,
    ) -> Result<Plan, Vec<NodeId>> {
        let (mut plan, mut planned) = (Plan::default(), Set::default());
        let leaving = graph.links_by_state();
        let mut followed = 0;
        for thread in 0..automaton.roots.len() {
            let mut outcomes: Map<(ListId, ListId), Pasts> = Map::default();
            let mut seen: Set<(StateId, ListId)> = Set::from_iter([(START, NO_PAST)]);
            let mut queue = VecDeque::from([(START, NO_PAST, None)]);
            while let Some((state, past, before)) = queue.pop_front() {
                heartbeat::beat();
                for &index in &leaving[state as usize] {
                    followed += 1;
                    let (link, end) = (graph.links[index as usize], plan.trail.len() as u32);
                    let mut is_kept = false;
                    if let Entry::Vacant(unknown) = outcomes.entry((past, link.edges)) {
                        let mut pasts = smallvec![past];
                        for edge in self.lists[link.edges as usize].clone() {
                            let to = automaton.node(automaton.target(edge));
                            if to.thread != thread {
                                continue;
                            }
                            for &past in pasts.iter().filter(|&&past| past != NO_PAST) {
                                if to.op.is_opaque() {
                                    return Err(self.merges(automaton, past));
                                } else if !self.tested.contains(&(past, edge))
                                    && planned.insert((past, edge))
                                {
                                    plan.tests.push(Test { past, edge, end });
                                    is_kept = true;
                                }
                            }
                            self.advance(automaton, &mut pasts, edge);
                        }
                        unknown.insert(pasts);
                    }
                    for &next in &outcomes[&(past, link.edges)] {
                        if seen.insert((link.to, next)) {
                            queue.push_back((link.to, next, Some(end)));
                            is_kept = true;
                        }
                    }
                    plan.trail.extend(is_kept.then_some((index, before)));
                }
                if followed / FOLLOWED_PER_STEP >= *budget {
                    *budget = 0;
                    return Ok(plan);
                }
            }
        }
        *budget -= followed / FOLLOWED_PER_STEP;
        Ok(Plan { leaving, ..plan })
    }

    /// The moves of the next run that `plan` still needs, which the caller must make.
    pub fn next_test(
        &mut self,
        automaton: &Automaton,
        plan: &mut Plan,
        graph: &Graph,
    ) -> Option<Vec<Move>> {
        let mut tests = std::iter::from_fn(|| plan.tests.pop());
        let test = tests.find(|test| !self.tested.contains(&(test.past, test.edge)))?;
        let back = std::iter::successors(Some(test.end), |&index| plan.trail[index as usize].1);
        let mut links =
            Vec::from_iter(back.map(|index| graph.links[plan.trail[index as usize].0 as usize]));
        links.reverse();
        let mut all: Vec<Pasts> = vec![smallvec![NO_PAST]; automaton.roots.len()];
        let (mut rng, mut useful) = (Rng::with_seed(test.end.into()), links.len());
        for index in 0.. {
            if index == links.len() {
                let options = plan.leaving[links[index - 1].to as usize]
                    .iter()
                    .map(|&link| graph.links[link as usize]);
                let is_news = |link: &Link| self.tests_more(automaton, &all, link);
                if let Some(link) = options.clone().find(is_news) {
                    links.push(link);
                    useful = links.len();
                } else if options.len() > 0 && index < useful + HOPEFUL_BLOCKS {
                    links.extend(options.clone().nth(rng.u32(..options.len() as u32) as usize));
                } else {
                    break;
                }
            }
            self.follow(automaton, &mut all, &self.lists[links[index].edges as usize].clone());
        }
        Some(links.iter().flat_map(|link| link.block.moves()).collect())
    }

    /// Whether `link` starts with something that the pasts of `all` have not been tested on.
    fn tests_more(&self, automaton: &Automaton, all: &[Pasts], link: &Link) -> bool {
        self.lists[link.edges as usize].first().is_some_and(|&edge| {
            let is_untested =
                |&past: &ListId| past != NO_PAST && !self.tested.contains(&(past, edge));
            all[automaton.node(automaton.target(edge)).thread].iter().any(is_untested)
        })
    }
}
