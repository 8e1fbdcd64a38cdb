//! How much of a scenario was tried.

use std::collections::BTreeSet;
use std::fmt;

/// How far the systematic search got.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Extent {
    /// It reached every state.
    Exhaustive,
    /// It reached every state, but for those deep in a loop whose values never repeat.
    ShortLoops,
    /// It tried every schedule with at most so many preemptions.
    Preemptions(usize),
    /// It finished no level, or was not run.
    #[default]
    None,
}

/// What was tried of a scenario that did not fail.
#[derive(Clone, Debug, Default)]
pub struct Coverage {
    /// How far the systematic search got.
    pub extent: Extent,
    /// The states that it reached.
    pub states: usize,
    /// The runs sampled besides.
    pub samples: usize,
    /// All that the threads passed to [`crate::outcome`], in any run.
    pub outcomes: BTreeSet<String>,
    /// The steps that all of it took.
    pub work: u64,
    /// Whether all threads finished in some run.
    pub has_completed: bool,
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Coverage { states, samples, .. } = self;
        match self.extent {
            Extent::Exhaustive => write!(f, "exhaustive, {states} states"),
            Extent::ShortLoops => {
                write!(f, "{states} states with long loops cut, {samples} runs sampled")
            }
            Extent::Preemptions(1) => {
                write!(f, "all schedules up to 1 preemption, {samples} sampled")
            }
            Extent::Preemptions(most) => {
                write!(f, "all schedules up to {most} preemptions, {samples} sampled")
            }
            Extent::None if *samples == 1 => write!(f, "1 run sampled"),
            Extent::None => write!(f, "{samples} runs sampled"),
        }
    }
}
