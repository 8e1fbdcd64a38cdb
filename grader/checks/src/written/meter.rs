//! Counts the operations of a kind that each thread makes, against a limit.

use model::{Device, Event, MAX_THREADS, Primitive, ThreadSet, Violation};
use std::hash::{Hash, Hasher};

/// Fails the run when a thread goes over its limit. It starts with no limits.
#[derive(Clone)]
pub struct Meter {
    is_counted: fn(Primitive) -> bool,
    complaint: fn(usize, u8) -> Violation,
    /// Each thread's operations so far, and how many it may make.
    readings: [Option<(u8, u8)>; MAX_THREADS],
}

impl Hash for Meter {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.readings.hash(hasher);
    }
}

impl Meter {
    /// `complaint` is given the thread and its limit.
    pub fn new(is_counted: fn(Primitive) -> bool, complaint: fn(usize, u8) -> Violation) -> Self {
        Meter { is_counted, complaint, readings: Default::default() }
    }

    /// Counts afresh for `threads`, up to `limit`. Call it from a scenario's thread.
    pub fn limit(threads: ThreadSet, limit: Option<u8>) {
        model::ghost(move |meter: &mut Meter| {
            threads.iter().for_each(|thread| meter.readings[thread] = limit.map(|most| (0, most)));
        });
    }
}

impl Device for Meter {
    const OBSERVES: bool = true;

    fn observe(&mut self, thread: usize, event: &Event) -> Result<(), Violation> {
        if let (Event::Access(access), Some((count, limit))) = (event, &mut self.readings[thread])
            && (self.is_counted)(access.primitive)
        {
            if count == limit {
                return Err((self.complaint)(thread, *limit));
            }
            *count += 1;
        }
        Ok(())
    }
}
