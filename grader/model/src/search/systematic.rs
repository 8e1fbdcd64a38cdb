//! The systematic search: every reachable state, those with the fewest preemptions first.
//!
//! A switch away from a thread that could go on is a preemption. So is a stale read or a
//! spurious event. When the budget ends the search early, every schedule up to some number of
//! preemptions has been covered. All it finds are suspects: only a real run convicts.

mod cursor;
mod cycles;
mod frontier;
mod fusion;
mod graph;
mod guesses;
mod learn;

use crate::program::hash::Map;
use crate::program::scenario::OnStuck;
use crate::program::schedule::{Move, PERSIST, Schedule};
use crate::program::thread_set::ThreadSet;
use crate::program::violation::Violation;
use crate::threads::automaton::{Automaton, Doubt, EdgeId};
use crate::threads::{contents, engine, heartbeat};
use crate::world::{Halt, Setting, World};

use cursor::{Cursor, Passage, Standings};
use frontier::Turn;
use fusion::Made;
use graph::{Block, Graph, Link, START, StateId};
use guesses::{Guesses, Plan};
use learn::Lesson;
use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::rc::Rc;

const MOST_CYCLES: usize = 12;
/// What starting a real run costs, in steps, for each thread.
const RUN_COST: u64 = 8;

/// A search ends with so many states waiting, each of which takes about a kilobyte.
const MOST_KEPT: usize = 100_000;

/// Why [`Search::resume`] returned.
pub(crate) enum Stop {
    /// This schedule seems to fail.
    Suspect(Schedule),
    /// More is known of memory or of the threads, so the states so far are of no use.
    Outdated,
    /// A thread strayed from the automaton.
    Mismatch(Doubt),
    Finished,
}

#[derive(Clone)]
struct State {
    world: World,
    standings: Standings,
    /// Counts the states that are kept whole.
    _tally: Rc<()>,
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
    Test(Vec<Move>),
    Stop(Stop),
}

pub(crate) struct Search<'a, 'p> {
    automaton: &'a mut Automaton,
    setting: &'a mut Setting<'p>,
    budget: &'a mut u64,
    graph: Graph,
    ids: Map<u64, StateId>,
    tally: Rc<()>,
    guesses: Guesses,
    /// The runs that are left to test the guesses, once all states have been reached.
    tests: Option<Plan>,
    /// The edges of the block that is being made.
    edges: Vec<EdgeId>,
    now: VecDeque<Item>,
    after_preemption: Vec<Item>,
    cycles: Vec<Schedule>,
    has_judged_cycles: bool,
    /// How many levels of preemption are complete.
    pub levels: usize,
    /// Whether every guess has been tested.
    pub is_tested: bool,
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
        (setting.layout.outdated, automaton.manners.have_changed) = (false, false);
        Search {
            automaton,
            setting,
            budget,
            graph: Graph::default(),
            ids: Map::default(),
            guesses: Guesses::new(),
            tally: Rc::default(),
            tests: None,
            edges: Vec::new(),
            now: VecDeque::new(),
            is_tested: false,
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
        let lesson = |pause| match pause {
            Pause::Learn(moves) => ControlFlow::Continue(Lesson { moves, runs_ahead: true }),
            Pause::Test(moves) => ControlFlow::Continue(Lesson { moves, runs_ahead: false }),
            Pause::Stop(stop) => ControlFlow::Break(stop),
        };
        let mut next = match lesson(self.advance()) {
            ControlFlow::Continue(first) => first,
            ControlFlow::Break(stop) => return Ok(stop),
        };
        let program = self.setting.program;
        contents::watching(self.automaton.assumptions.labels_data, || {
            engine::serve(program, |live| {
                // Running ahead pays only while the search goes deep first.
                next.runs_ahead &= !self.automaton.recurs;
                let result =
                    learn::learn(self.automaton, &mut self.guesses, self.setting, live, &next);
                *self.budget =
                    self.budget.saturating_sub(live.work + RUN_COST * program.threads() as u64);
                if let Err(doubt) = result {
                    return ControlFlow::Break(Stop::Mismatch(doubt));
                }
                next = lesson(self.advance())?;
                ControlFlow::Continue(())
            })
        })
    }

    fn is_outdated(&self) -> bool {
        self.setting.layout.outdated || self.automaton.manners.have_changed
    }

    fn advance(&mut self) -> Pause {
        while *self.budget > 0
            && Rc::strong_count(&self.tally) < MOST_KEPT
            && self.has_work_left()
            && !self.is_outdated()
        {
            heartbeat::beat();
            let result = if self.states() == 0 { self.start() } else { self.work() };
            if let Err(pause) = result {
                return pause;
            }
        }
        if self.is_outdated() {
            return Pause::Stop(Stop::Outdated);
        }
        if !std::mem::replace(&mut self.has_judged_cycles, true) && self.judges_liveness() {
            let everyone: ThreadSet = (0..self.setting.program.threads()).collect();
            let mut cycles =
                self.graph.fair_cycles(everyone, |visit| visit.unfinished, MOST_CYCLES);
            for victim in everyone.iter().filter(|_| self.setting.program.judges_starvation) {
                cycles.extend(self.graph.fair_cycles(
                    ThreadSet::only(victim),
                    |visit| visit.calling,
                    MOST_CYCLES,
                ));
            }
            if self.has_work_left() {
                cycles.extend(self.graph.unfinished_loops(MOST_CYCLES));
            }
            self.cycles.reverse();
            self.cycles.extend(cycles.into_iter().rev());
        }
        match self.cycles.pop() {
            Some(cycle) => Pause::Stop(Stop::Suspect(cycle)),
            None => self.test_guesses(),
        }
    }

    fn test_guesses(&mut self) -> Pause {
        self.is_tested = !self.automaton.has_guessed;
        if self.is_tested || self.has_work_left() {
            return Pause::Stop(Stop::Finished);
        }
        if self.tests.is_none() {
            match self.guesses.plan(self.automaton, &self.graph, self.budget) {
                Ok(plan) => self.tests = Some(plan),
                Err(merges) => return Pause::Stop(Stop::Mismatch(Doubt::Merges(merges))),
            }
        }
        let plan = self.tests.as_mut().filter(|_| *self.budget > 0);
        let test = plan.and_then(|plan| self.guesses.next_test(self.automaton, plan, &self.graph));
        self.is_tested = test.is_none() && *self.budget > 0;
        test.map_or(Pause::Stop(Stop::Finished), Pause::Test)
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
                let state =
                    State { standings: cursor.standings, world, _tally: Rc::clone(&self.tally) };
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
        // Where states recur, going deep first would make paths as long as the states are many.
        let goes_wide =
            self.automaton.recurs && self.now.back().is_some_and(|item| item.choice.is_none());
        let Some(item) = (if goes_wide { self.now.pop_front() } else { self.now.pop_back() })
        else {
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
            self.now.push_back(item);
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
            self.now.push_back(with(PERSIST));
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
        let path = |graph: &Graph, block: Block, more: Vec<Move>| {
            graph.path(item.from).into_iter().chain(block.moves()).chain(more).collect()
        };
        let mut state = State::clone(&item.state);
        self.edges.clear();
        let Made { block, passage, only_starts_call } = match self.make_block(&mut state, step) {
            Ok(Some(made)) => made,
            Ok(None) => return Ok(()),
            Err((Halt::Fault(_), block)) => {
                let schedule = Schedule::of(path(&self.graph, block, Vec::new()));
                return Err(Pause::Stop(Stop::Suspect(schedule)));
            }
            Err((_, block)) => return Err(Pause::Learn(path(&self.graph, block, Vec::new()))),
        };
        let turn = match self.automaton.node(state.standings.node(item.thread)) {
            next if passage.looped || next.repeats >= 2 || next.op.is_cue() => Turn::Yields,
            _ if only_starts_call => Turn::Insists,
            _ => Turn::Continues,
        };
        let known = self.states();
        let to = self
            .arrive(state, Some((item.from, block)), turn)
            .map_err(|more| Pause::Learn(path(&self.graph, block, more)))?;
        let is_fair = is_fair_choice && passage.counted.is_none() && self.judges_liveness();
        let merges = self.automaton.merges();
        if is_fair || merges {
            let edges = if merges { self.guesses.number(&self.edges) } else { 0 };
            let Passage { progress, .. } = passage;
            self.graph.links.push(Link { from: item.from, to, block, progress, is_fair, edges });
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
