//! Watches the order in which waiting threads get in.

use model::{Device, Event, ThreadSet, Verdict, Violation};

const MOST_THREADS: usize = 8;

/// What a waiter is promised.
#[derive(Clone, Copy, Hash)]
pub enum Fairness {
    /// Others enter at most this many times while it waits.
    Overtakes(usize),
    /// Nobody who calls `lock` while it waits enters before it.
    FirstComeFirstServed,
}

/// Who is waiting, and who has gone ahead of them.
#[derive(Clone, Hash)]
pub struct Queue {
    promise: Fairness,
    /// Threads in `lock` that have yet to take a step.
    arriving: ThreadSet,
    asking: ThreadSet,
    waiting: ThreadSet,
    overtakes: [u8; MOST_THREADS],
    /// For each thread, those that were waiting when it took its first step.
    earlier: [ThreadSet; MOST_THREADS],
}

impl Device for Queue {
    const OBSERVES: bool = true;

    fn observe(&mut self, thread: usize, event: &Event) -> Result<(), Violation> {
        match event {
            Event::Waits if self.asking.contains(thread) => self.waiting.insert(thread),
            Event::Access(_) if self.arriving.contains(thread) => {
                self.arriving.remove(thread);
                self.earlier[thread] = self.waiting;
            }
            _ => {}
        }
        Ok(())
    }
}

impl Queue {
    /// An empty queue.
    pub fn new(promise: Fairness) -> Self {
        let nobody = ThreadSet::default();
        let (overtakes, earlier) = Default::default();
        Queue { promise, arriving: nobody, asking: nobody, waiting: nobody, overtakes, earlier }
    }

    /// Says that the calling thread is about to ask for entry.
    pub fn ask() {
        let me = model::me();
        model::ghost(move |queue: &mut Queue| {
            queue.asking.insert(me);
            if matches!(queue.promise, Fairness::FirstComeFirstServed) {
                queue.arriving.insert(me);
            }
        });
    }

    /// Says that the calling thread has entered, and fails the run if that breaks the promise.
    pub fn enter() {
        let me = model::me();
        if let Some(violation) = model::ghost(move |queue: &mut Queue| queue.admit(me)) {
            model::fail(violation);
        }
    }

    fn admit(&mut self, me: usize) -> Option<Violation> {
        for set in
            self.earlier.iter_mut().chain([&mut self.arriving, &mut self.asking, &mut self.waiting])
        {
            set.remove(me);
        }
        self.overtakes[me] = 0;
        match self.promise {
            Fairness::FirstComeFirstServed => Some(out_of_turn(me, self.earlier[me].first()?)),
            Fairness::Overtakes(bound) => overtake(&mut self.overtakes, self.waiting, bound),
        }
    }
}

const WHO_WAITS: &str = "A thread counts as waiting once it sleeps, or has tried the same thing \
                         twice and is about to try again.";

pub(super) fn out_of_turn(me: usize, passed: usize) -> Violation {
    let message =
        format!("P{me} enters before P{passed}, which was already waiting when P{me} arrived");
    Violation::new(Verdict::BoundedWaiting, message).explain(WHO_WAITS)
}

/// Counts an entry ahead of those who are `waiting`, and objects if that is one too many.
pub(super) fn overtake(
    overtakes: &mut [u8],
    waiting: ThreadSet,
    bound: usize,
) -> Option<Violation> {
    waiting.iter().for_each(|waiter| overtakes[waiter] += 1);
    let passed = waiting.iter().find(|&waiter| usize::from(overtakes[waiter]) > bound)?;
    let message = format!(
        "P{passed} is overtaken {} times while it waits, and the bound is {bound}",
        bound + 1
    );
    Some(Violation::new(Verdict::BoundedWaiting, message).explain(WHO_WAITS))
}
