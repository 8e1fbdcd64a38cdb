//! A small concurrent program, and how it is to be explored and judged.

use crate::device::Slot;
use crate::memory::Strength;
use crate::op::{Author, Primitive, Site};
use crate::{Device, MAX_THREADS};
use std::any::Any;
use std::marker::PhantomData;
use std::rc::Rc;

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
}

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
    pub fifo_semaphores: bool,
    pub separates_statics: bool,
    pub misbehaviours: u8,
    pub unroll: usize,
    pub prunes: bool,
    pub minds_races: bool,
    pub reorders_stores: bool,
    pub budget: u64,
    pub samples: usize,
    pub seeds: Vec<u64>,
}

impl Program {
    pub fn threads(&self) -> usize {
        self.bodies.len()
    }
}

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
        let program = Program {
            name: name.into(),
            build: Rc::new(move || Rc::new(build())),
            names: Vec::new(),
            bodies: Vec::new(),
            devices: Vec::new(),
            rules: Vec::new(),
            source: Rc::new(Unquoted),
            strength: Strength::Weak,
            on_stuck: OnStuck::Fail,
            judges_starvation: false,
            fifo_semaphores: false,
            separates_statics: false,
            misbehaviours: 1,
            unroll: 0,
            prunes: true,
            minds_races: true,
            reorders_stores: true,
            budget: 200_000,
            samples: 100,
            seeds: vec![0x1e4f_a11e],
        };
        Scenario { program, shared: PhantomData }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.program.name
    }

    fn with(mut self, change: impl FnOnce(&mut Program)) -> Self {
        change(&mut self.program);
        self
    }

    /// Gives it another name.
    pub fn named(self, name: impl Into<String>) -> Self {
        self.with(|program| program.name = name.into())
    }

    /// Adds a thread. Threads are numbered from 0 in the order they are added.
    pub fn thread(self, name: impl Into<String>, body: impl Fn(&S) + 'static) -> Self {
        assert!(
            self.program.threads() < MAX_THREADS,
            "a scenario has at most {MAX_THREADS} threads"
        );
        self.with(|program| {
            program.names.push(name.into());
            program.bodies.push(Rc::new(move |shared| {
                body(shared.downcast_ref().expect("`build` made an `S`"))
            }));
        })
    }

    /// Adds `count` threads named `prefix` and a number from 0, which `body` is given.
    pub fn threads(self, prefix: &str, count: usize, body: impl Fn(&S, usize) + 'static) -> Self {
        let body = Rc::new(body);
        (0..count).fold(self, |scenario, index| {
            let body = Rc::clone(&body);
            scenario.thread(format!("{prefix}{index}"), move |shared| body(shared, index))
        })
    }

    /// Adds a thread that starts when all others are done, and sees all that they did.
    pub fn finally(self, body: impl Fn(&S) + 'static) -> Self {
        self.thread("at the end", move |shared| {
            crate::script::join();
            body(shared);
        })
    }

    /// Adds a device in its starting state. There is one of each type.
    pub fn device(self, device: impl Device) -> Self {
        self.with(|program| program.devices.push(Slot::new(device)))
    }

    /// Refuses the answer's operations for which `objection` says what to use instead.
    pub fn rule(self, objection: impl Fn(Primitive) -> Option<String> + 'static) -> Self {
        self.with(|program| program.rules.push(Rc::new(objection)))
    }

    /// Lets traces quote the code under test. The first source given is the one that counts.
    pub fn source(self, source: Rc<dyn Source>) -> Self {
        self.with(|program| {
            if (&*program.source as &dyn Any).is::<Unquoted>() {
                program.source = source;
            }
        })
    }

    /// Makes every load read the newest store and the environment behave, as bounds on waiting assume.
    pub fn fresh_reads(self) -> Self {
        self.with(|program| program.strength = Strength::Fresh).misbehaviours(0)
    }

    /// Treats every access as SeqCst.
    pub fn sequential(self) -> Self {
        self.with(|program| program.strength = Strength::Sequential)
    }

    /// Sets what to make of threads that wait for ever. The default is to fail.
    pub fn on_stuck(self, policy: OnStuck) -> Self {
        self.with(|program| program.on_stuck = policy)
    }

    /// Fails on a fair cycle in which one thread passes no checkpoint. Use with [`crate::forever`].
    pub fn judge_starvation(self) -> Self {
        self.with(|program| program.judges_starvation = true)
    }

    /// Makes a semaphore wake its longest sleeper, rather than any.
    pub fn fifo_semaphores(self) -> Self {
        self.with(|program| program.fifo_semaphores = true)
    }

    /// Gives each thread its own copy of every `static` atomic, as a forked process has.
    pub fn separate_statics(self) -> Self {
        self.with(|program| program.separates_statics = true)
    }

    /// Sets how many spurious failures and wake-ups one run may have. The default is 1.
    pub fn misbehaviours(self, count: u8) -> Self {
        self.with(|program| program.misbehaviours = count)
    }

    /// Tells a loop's first lap from its later ones, for answers that remember having waited.
    /// It multiplies the states, so it suits the smallest scenario of a check.
    pub fn unroll_loops(self) -> Self {
        self.with(|program| program.unroll = 1)
    }

    /// Sets the work, in steps, after which the systematic search stops. 0 leaves only sampling.
    pub fn budget(self, steps: u64) -> Self {
        self.with(|program| program.budget = steps)
    }

    /// Sets how many runs are sampled when the search is not exhaustive. The default is 100.
    pub fn samples(self, runs: usize) -> Self {
        self.with(|program| program.samples = runs)
    }

    /// Samples again with each of these seeds.
    pub fn extra_seeds(self, seeds: &[u64]) -> Self {
        self.with(|program| program.seeds.extend(seeds))
    }

    /// Runs every schedule on the threads themselves and merges no states, to test the pruning.
    pub fn unpruned(self) -> Self {
        self.with(|program| program.prunes = false)
    }
}
