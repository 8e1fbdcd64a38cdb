//! The systematic search: every reachable state, those with the fewest preemptions first.
//!
//! A switch away from a thread that could go on is a preemption. So is a stale read or a
//! spurious event. When the budget ends the search early, every schedule up to some number of
//! preemptions has been covered. All it finds are suspects: only a real run convicts.

mod cursor;
mod frontier;
mod graph;
mod learn;

use crate::program::hash::Map;
use crate::program::scenario::OnStuck;
use crate::program::schedule::{Move, PERSIST, Schedule};
use crate::program::thread_set::ThreadSet;
use crate::program::violation::Violation;
use crate::threads::automaton::Automaton;
use crate::threads::{engine, heartbeat};
use crate::world::{Halt, Setting, World};

use cursor::{Cursor, Standings};
use frontier::Turn;
use graph::{FairEdge, Graph, START, StateId};
use std::ops::ControlFlow;
use std::rc::Rc;

const MOST_CYCLES: usize = 12;
/// What starting a real run costs, in steps, for each thread.
const RUN_COST: u64 = 8;

/// Why [`Search::resume`] returned.
pub(crate) enum Stop {
    /// This schedule seems to fail.
    Suspect(Schedule),
    /// The memory layout has grown, so the states so far are of no use.
    Outdated,
    /// A thread strayed from the automaton.
    Mismatch,
    Finished,
}

#[derive(Clone)]
struct State {
    world: World,
    standings: Standings,
}

/// A move to make from a state. With no choice, it stands for all of the thread's moves.
#[derive(Clone)]
struct Item {
    from: StateId,
    state: Rc<State>,
    thread: usize,
    choice: Option<u8>,
}

enum Pause {
    Learn(Vec<Move>),
    Stop(Stop),
}

pub(crate) struct Search<'a, 'p> {
    automaton: &'a mut Automaton,
    setting: &'a mut Setting<'p>,
    budget: &'a mut u64,
    graph: Graph,
    ids: Map<u64, StateId>,
    now: Vec<Item>,
    after_preemption: Vec<Item>,
    cycles: Vec<Schedule>,
    has_judged_cycles: bool,
    /// How many levels of preemption are complete.
    pub levels: usize,
    /// Whether some run was not followed to its end.
    pub was_cut: bool,
    /// Whether every thread finished in some run.
    pub has_completed: bool,
}

impl<'a, 'p> Search<'a, 'p> {
    pub fn new(
        automaton: &'a mut Automaton,
        setting: &'a mut Setting<'p>,
        budget: &'a mut u64,
    ) -> Self {
        setting.layout.outdated = false;
        Search {
            automaton,
            setting,
            budget,
            graph: Graph::default(),
            ids: Map::default(),
            now: Vec::new(),
            after_preemption: Vec::new(),
            cycles: Vec::new(),
            has_judged_cycles: false,
            levels: 0,
            was_cut: false,
            has_completed: false,
        }
    }

    pub fn states(&self) -> usize {
        self.graph.visits.len()
    }

    pub fn has_work_left(&self) -> bool {
        self.states() == 0 || !self.now.is_empty() || !self.after_preemption.is_empty()
    }

    /// Searches on. Fails if the scenario's constructor does.
    pub fn resume(&mut self) -> Result<Stop, Violation> {
        let mut lesson = match self.advance() {
            Pause::Learn(moves) => moves,
            Pause::Stop(stop) => return Ok(stop),
        };
        let program = self.setting.program;
        engine::serve(program, |live| {
            let result = learn::learn(self.automaton, self.setting, live, &lesson);
            *self.budget =
                self.budget.saturating_sub(live.work + RUN_COST * program.threads() as u64);
            if let Err(Halt::Mismatch) = result {
                return ControlFlow::Break(Stop::Mismatch);
            }
            match self.advance() {
                Pause::Learn(moves) => lesson = moves,
                Pause::Stop(stop) => return ControlFlow::Break(stop),
            }
            ControlFlow::Continue(())
        })
    }

    fn advance(&mut self) -> Pause {
        while *self.budget > 0 && self.has_work_left() && !self.setting.layout.outdated {
            heartbeat::beat();
            let result = if self.states() == 0 { self.start() } else { self.work() };
            if let Err(pause) = result {
                return pause;
            }
        }
        if self.setting.layout.outdated {
            return Pause::Stop(Stop::Outdated);
        }
        if !std::mem::replace(&mut self.has_judged_cycles, true) && self.judges_liveness() {
            let everyone: ThreadSet = (0..self.setting.program.threads()).collect();
            let mut cycles = self.graph.fair_cycles(everyone, MOST_CYCLES);
            for victim in everyone.iter().filter(|_| self.setting.program.judges_starvation) {
                heartbeat::beat();
                cycles.extend(self.graph.fair_cycles(ThreadSet::only(victim), MOST_CYCLES));
            }
            if self.has_work_left() {
                cycles.extend(self.graph.unfinished_loops(MOST_CYCLES));
            }
            self.cycles.reverse();
            self.cycles.extend(cycles.into_iter().rev());
        }
        Pause::Stop(self.cycles.pop().map_or(Stop::Finished, Stop::Suspect))
    }

    fn judges_liveness(&self) -> bool {
        matches!(self.setting.program.on_stuck, OnStuck::Fail | OnStuck::MustSleep)
    }

    fn start(&mut self) -> Result<(), Pause> {
        if self.automaton.roots.is_empty() {
            return Err(Pause::Learn(Vec::new()));
        }
        let mut world = World::new(self.setting);
        let standings = Standings::at_roots(self.automaton);
        let mut cursor = Cursor::new(self.automaton, None, standings, &world);
        match world.complete(self.setting, &mut cursor, world.everyone()) {
            Ok(()) => {
                let state = State { standings: cursor.standings, world };
                self.arrive(state, None, Turn::Yields).map(drop).map_err(Pause::Learn)?;
                self.check_end(START)
            }
            Err(Halt::Fault(_)) => {
                *self.budget = 0;
                Err(Pause::Stop(Stop::Suspect(Schedule::default())))
            }
            Err(_) => Err(Pause::Learn(Vec::new())),
        }
    }

    fn work(&mut self) -> Result<(), Pause> {
        let Some(item) = self.now.pop() else {
            self.now.extend(self.after_preemption.drain(..).rev());
            self.levels += 1;
            return Ok(());
        };
        let Some(choice) = item.choice else {
            self.offer(item);
            return Ok(());
        };
        *self.budget -= 1;
        let result = self.make_move(&item, Move::new(item.thread, choice));
        if matches!(result, Err(Pause::Learn(_))) {
            self.now.push(item);
        }
        result
    }

    fn offer(&mut self, item: Item) {
        let offered = &mut self.graph.visits[item.from as usize].offered;
        if offered.contains(item.thread) {
            return;
        }
        offered.insert(item.thread);
        let node = self.automaton.node(item.state.standings.node(item.thread));
        let world = &item.state.world;
        let with = |choice| Item { choice: Some(choice), ..item.clone() };
        self.after_preemption
            .extend(world.unfair_choices(self.setting, item.thread, &node.op).map(with));
        // Whether the node heads a counted loop may only be learnt by the ordinary move, which goes first.
        if node.op.can_be_a_retry() {
            self.now.push(with(PERSIST));
        }
        self.now.extend((0..world.fair_choices(self.setting, &node.op)).rev().map(with));
    }

    fn make_move(&mut self, item: &Item, step: Move) -> Result<(), Pause> {
        let node = self.automaton.node(item.state.standings.node(item.thread));
        if step.choice == PERSIST && !node.heads_counted_loop {
            *self.budget += 1;
            return Ok(());
        }
        let is_fair_choice = step.choice == PERSIST
            || step.choice < item.state.world.fair_choices(self.setting, &node.op);
        let starts_call = node.op.is_cue();
        let path =
            |graph: &Graph, more: Vec<Move>| [graph.path(item.from), vec![step], more].concat();
        let State { mut world, standings } = State::clone(&item.state);
        let mut cursor = Cursor::new(self.automaton, None, standings, &world);
        match cursor.take(&mut world, self.setting, step) {
            Ok(true) => {}
            Ok(false) => return Ok(()),
            Err(Halt::Fault(_)) => {
                return Err(Pause::Stop(Stop::Suspect(Schedule::of(path(
                    &self.graph,
                    Vec::new(),
                )))));
            }
            Err(_) => return Err(Pause::Learn(path(&self.graph, Vec::new()))),
        }
        let passage = cursor.passage;
        let next = cursor.node(item.thread);
        let turn = match next {
            _ if passage.looped || next.repeats >= 2 || next.op.is_cue() => Turn::Yields,
            _ if starts_call => Turn::Insists,
            _ => Turn::Continues,
        };
        let state = State { standings: cursor.standings, world };
        let known = self.states();
        let to = self
            .arrive(state, Some((item.from, step)), turn)
            .map_err(|more| Pause::Learn(path(&self.graph, more)))?;
        if is_fair_choice && passage.counted.is_none() && self.judges_liveness() {
            self.graph.edges.push(FairEdge {
                from: item.from,
                to,
                step,
                progress: passage.progress,
            });
        }
        if self.states() == known {
            return Ok(());
        }
        if passage.progress.is_empty() {
            self.graph.visits[to as usize].stalled = self.graph.visit(item.from).stalled + 1;
        }
        self.check_end(to)
    }

    fn check_end(&mut self, id: StateId) -> Result<(), Pause> {
        let visit = self.graph.visit(id);
        self.has_completed |= visit.unfinished.is_empty();
        if visit.obliged.is_empty()
            && !visit.unfinished.is_empty()
            && self.setting.program.on_stuck == OnStuck::Fail
        {
            return Err(Pause::Stop(Stop::Suspect(Schedule::of(self.graph.path(id)))));
        }
        Ok(())
    }
}
