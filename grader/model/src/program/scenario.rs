//! A small concurrent program, and how it is to be explored and judged.

use crate::program::device::{Device, Slot};
use crate::program::primitive::{Author, Primitive, Site};
use crate::program::thread_set::MAX_THREADS;
use std::any::Any;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::atomic::Ordering;

/// What to make of a run in which threads wait for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnStuck {
    /// It is a deadlock, a livelock or a lack of progress.
    Fail,
    /// Another check judges that.
    Ignore,
    /// Another check judges that, unless no run at all gets to its end.
    FailIfAlways,
    /// Waiting is expected, and must be done asleep.
    MustSleep,
}

/// Where a search guesses that a thread's future depends only on its next operation. Real runs
/// test the guess before the search is called exhaustive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Merging {
    /// It suits a program of a few calls, where the tests would cost more than they save.
    Nowhere,
    /// Where threads sleep.
    #[default]
    Sleepers,
    /// At every step. It suits a search that is meant to reach its end.
    Everywhere,
}

/// The memory model of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strength {
    /// Loads may be stale as far as their orderings allow.
    Weak,
    /// Loads read the newest store, but order only what they promise to.
    Fresh,
    /// Every access behaves as SeqCst.
    Sequential,
}

/// The source text of a call in the answer.
#[derive(Clone, Debug)]
pub struct Quote {
    /// What a method was called on.
    pub receiver: Option<String>,
    /// The method or function.
    pub name: String,
    /// Its arguments.
    pub arguments: Vec<String>,
}

/// What the model may know about the source code under test.
pub trait Source: Any {
    /// Whose code a file holds.
    fn author(&self, file: &str) -> Author;
    /// The call at a site in the answer.
    fn quote(&self, site: Site) -> Option<Quote>;
    /// Whether the answer has a loop that only passes the time, perhaps without [`crate::delay`].
    fn has_delay_loop(&self) -> bool {
        false
    }
    /// The line and column of each of the answer's operations on an atomic that nothing reads.
    fn statistics(&self) -> &[(u32, u32)] {
        &[]
    }
    /// Starts to catch what the answer prints, for a trace to show.
    fn listen(&self) -> Option<Listener> {
        None
    }
}

/// Gives what has been printed since it was last called. Dropping it ends the listening.
pub type Listener = Box<dyn Fn() -> String>;

struct Unquoted;

impl Source for Unquoted {
    fn author(&self, _file: &str) -> Author {
        Author::Answer
    }
    fn quote(&self, _site: Site) -> Option<Quote> {
        None
    }
}

pub(crate) type Body = Rc<dyn Fn(&dyn Any)>;
type NumberedBody = Rc<dyn Fn(&dyn Any, usize)>;
type Rule = Rc<dyn Fn(Primitive) -> Option<String>>;

/// A [`Scenario`] without its type.
#[derive(Clone)]
pub(crate) struct Program {
    pub name: String,
    pub build: Rc<dyn Fn() -> Rc<dyn Any>>,
    pub names: Vec<String>,
    pub bodies: Vec<Body>,
    pub devices: Vec<Slot>,
    pub rules: Vec<Rule>,
    pub source: Rc<dyn Source>,
    pub strength: Strength,
    pub on_stuck: OnStuck,
    pub judges_starvation: bool,
    pub is_endless: bool,
    pub merging: Merging,
    pub fifo_semaphores: bool,
    pub separates_statics: bool,
    /// Whether a device judges [`crate::calls`].
    pub has_judge: bool,
    pub orders_calls: bool,
    pub first_process_id: u32,
    pub misbehaviours: u8,
    pub unroll: usize,
    pub prunes: bool,
    pub minds_races: bool,
    pub reorders_stores: bool,
    /// Operations that are made with at least this memory ordering, to see whether it matters.
    pub strengthened: Vec<(Site, Ordering)>,
    pub numbers_turns: bool,
    pub budget: u64,
    pub samples: usize,
    pub seeds: Vec<u64>,
}

// What does not depend on a scenario's type is here, so that no exercise has to compile it again.
impl Program {
    fn new(name: String, build: Rc<dyn Fn() -> Rc<dyn Any>>) -> Self {
        Program {
            name,
            build,
            names: Vec::new(),
            bodies: Vec::new(),
            devices: Vec::new(),
            rules: Vec::new(),
            source: Rc::new(Unquoted),
            strength: Strength::Weak,
            on_stuck: OnStuck::Fail,
            judges_starvation: false,
            is_endless: false,
            merging: Merging::Sleepers,
            fifo_semaphores: false,
            separates_statics: false,
            has_judge: false,
            orders_calls: false,
            first_process_id: 100,
            misbehaviours: 1,
            unroll: 0,
            prunes: true,
            minds_races: true,
            reorders_stores: true,
            strengthened: Vec::new(),
            numbers_turns: false,
            budget: 200_000,
            samples: 100,
            seeds: vec![0x1e4f_a11e],
        }
    }

    #[track_caller]
    fn add_thread(&mut self, name: String, body: Body) {
        if self.threads() >= MAX_THREADS {
            crate::program::misuse::misuse(format!("a scenario has at most {MAX_THREADS} threads"));
        }
        self.names.push(name);
        self.bodies.push(body);
    }

    fn add_threads(&mut self, prefix: &str, count: usize, body: NumberedBody) {
        for index in 0..count {
            let body = Rc::clone(&body);
            self.add_thread(format!("{prefix}{index}"), Rc::new(move |shared| body(shared, index)));
        }
    }

    pub fn threads(&self) -> usize {
        self.bodies.len()
    }
}

/// Stands for the type that a [`Scenario::erased`] has forgotten. No thread can be added to one.
pub enum Erased {}

/// Threads that share an `S`, which is built afresh for each run.
///
/// A thread must be a pure function of the replies that the model gives it. So threads share
/// nothing but the `S` and [`Device`]s, and their closures keep no state between runs.
pub struct Scenario<S> {
    pub(crate) program: Program,
    shared: PhantomData<fn() -> S>,
}

impl<S: Sync + 'static> Scenario<S> {
    /// A scenario with no threads yet. Its `name` gives its size, as in `2 threads × 2 rounds`.
    pub fn new(name: impl Into<String>, build: impl Fn() -> S + 'static) -> Self {
        let program = Program::new(name.into(), Rc::new(move || Rc::new(build())));
        Scenario { program, shared: PhantomData }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.program.name
    }

    /// Forgets the type of what its threads share. Code that takes this is compiled only once.
    pub fn erased(self) -> Scenario<Erased> {
        Scenario { program: self.program, shared: PhantomData }
    }

    fn shared(object: &dyn Any) -> &S {
        object.downcast_ref().expect("`build` made an `S`")
    }

    /// Gives it another name.
    pub fn named(mut self, name: impl Into<String>) -> Self {
        self.program.name = name.into();
        self
    }

    /// Adds a thread. Threads are numbered from 0 in the order they are added.
    #[track_caller]
    pub fn thread(mut self, name: impl Into<String>, body: impl Fn(&S) + 'static) -> Self {
        self.program.add_thread(name.into(), Rc::new(move |object| body(Self::shared(object))));
        self
    }

    /// Adds `count` threads named `prefix` and a number from 0, which `body` is given.
    #[track_caller]
    pub fn threads(
        mut self,
        prefix: &str,
        count: usize,
        body: impl Fn(&S, usize) + 'static,
    ) -> Self {
        let body = Rc::new(move |object: &dyn Any, index| body(Self::shared(object), index));
        self.program.add_threads(prefix, count, body);
        self
    }

    /// Adds a device in its starting state. There is one of each type.
    pub fn device(mut self, device: impl Device) -> Self {
        let slot = Slot::new(device);
        self.program.has_judge |= slot.state.judges_rest();
        self.program.devices.push(slot);
        self
    }

    /// Refuses the answer's operations for which `objection` says what to use instead.
    pub fn rule(mut self, objection: impl Fn(Primitive) -> Option<String> + 'static) -> Self {
        self.program.rules.push(Rc::new(objection));
        self
    }

    /// Lets traces quote the code under test. The first source given is the one that counts.
    pub fn source(mut self, source: Rc<dyn Source>) -> Self {
        if (&*self.program.source as &dyn Any).is::<Unquoted>() {
            self.program.source = source;
        }
        self
    }

    /// Makes every load read the newest store and the environment behave, as bounds on waiting assume.
    pub fn fresh_reads(mut self) -> Self {
        self.program.strength = Strength::Fresh;
        self.misbehaviours(0)
    }

    /// Keeps one of the [`crate::calls`] from reading a value that a thread had overwritten when it
    /// returned or fell asleep before that call began. Plain data gets no such order.
    pub fn in_real_time(mut self) -> Self {
        self.program.orders_calls = true;
        self
    }

    /// Treats every access as SeqCst.
    pub fn sequential(mut self) -> Self {
        self.program.strength = Strength::Sequential;
        self
    }

    /// Sets what to make of threads that wait for ever. The default is to fail.
    pub fn on_stuck(mut self, policy: OnStuck) -> Self {
        self.program.on_stuck = policy;
        self
    }

    /// Fails on a fair cycle in which one thread passes no checkpoint. Use with [`crate::forever`].
    pub fn judge_starvation(mut self) -> Self {
        self.program.judges_starvation = true;
        self.endless()
    }

    /// Says that its threads never finish. One that makes [`crate::calls`] may stay away between
    /// visits, but finishes each that it begins.
    pub fn endless(mut self) -> Self {
        self.program.is_endless = true;
        self
    }

    /// Sets where a search takes threads that have come different ways to be alike.
    pub fn merging(mut self, merging: Merging) -> Self {
        self.program.merging = merging;
        self
    }

    /// Makes a semaphore wake its longest sleeper, rather than any.
    pub fn fifo_semaphores(mut self) -> Self {
        self.program.fifo_semaphores = true;
        self
    }

    /// Gives each thread its own copy of every `static` atomic, as a forked process has.
    pub fn separate_statics(mut self) -> Self {
        self.program.separates_statics = true;
        self
    }

    /// Sets the process id of thread 0, from which the others' follow. The default is 100.
    pub fn first_process_id(mut self, id: u32) -> Self {
        self.program.first_process_id = id;
        self
    }

    /// Sets how many spurious failures and wake-ups one run may have. The default is 1.
    pub fn misbehaviours(mut self, count: u8) -> Self {
        self.program.misbehaviours = count;
        self
    }

    /// Tells a loop's first lap from its later ones, for answers that remember having waited.
    /// It multiplies the states, so it suits the smallest scenario of a check.
    pub fn unroll_loops(mut self) -> Self {
        self.program.unroll = 1;
        self
    }

    /// Sets the work, in steps, after which the systematic search stops. 0 leaves only sampling.
    pub fn budget(mut self, steps: u64) -> Self {
        self.program.budget = steps;
        self
    }

    /// Sets how many runs are sampled when the search is not exhaustive. The default is 100.
    pub fn samples(mut self, runs: usize) -> Self {
        self.program.samples = runs;
        self
    }

    /// Samples again with each of these seeds.
    pub fn extra_seeds(mut self, seeds: &[u64]) -> Self {
        self.program.seeds.extend(seeds);
        self
    }

    /// Gives a trace one row for each turn of a thread, so that its rows can be read as a schedule.
    /// A thread with a space in its name is the check's own, and gets no row.
    pub fn numbering_turns(mut self) -> Self {
        self.program.numbers_turns = true;
        self
    }

    /// Runs every schedule on the threads themselves and merges no states, to test the pruning.
    pub fn unpruned(mut self) -> Self {
        self.program.prunes = false;
        self
    }
}
