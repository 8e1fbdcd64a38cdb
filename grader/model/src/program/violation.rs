//! What a scenario holds against a run.

use crate::program::thread_set::ThreadSet;
use report::Verdict;

/// A broken property, as a scenario or a device states it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Violation {
    pub(crate) verdict: Verdict,
    pub(crate) message: String,
    pub(crate) explanation: Vec<String>,
    pub(crate) line: Option<u32>,
    pub(crate) waiters: ThreadSet,
}

impl Violation {
    /// A violation with a one-line message.
    pub fn new(verdict: Verdict, message: impl Into<String>) -> Self {
        let (explanation, waiters) = Default::default();
        Violation { verdict, message: message.into(), explanation, line: None, waiters }
    }

    /// The broken property.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Names the threads whose waiting is the fault. The failure then says where each waits.
    pub fn of_waiters(self, waiters: ThreadSet) -> Self {
        Violation { waiters, ..self }
    }

    /// Adds a paragraph that is shown under the trace.
    pub fn explain(mut self, paragraph: impl Into<String>) -> Self {
        self.explanation.push(paragraph.into());
        self
    }
}
