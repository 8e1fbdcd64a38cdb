//! What the harness keeps of a trial.

use super::call::AnyCall;
use super::erased::AnyTerms;
use super::{Draw, Value};
use model::{Erased, Scenario};
use std::any::Any;
use std::ops::RangeInclusive;

/// The most threads that an answer is built for.
pub const MOST_THREADS: usize = 8;

/// What may happen to a thread between any two of its steps. It never takes another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It is frozen, which tells lock-free code from code that blocks.
    Freeze,
    /// It is killed, and `workbook::process::is_alive` says so.
    Kill,
}

/// What the methods of [`Trial`](super::Trial) set.
#[derive(Clone, Copy, Default)]
pub(super) struct Manner {
    pub is_numbered: bool,
    pub visits_once: bool,
    pub acts_on_return: bool,
    pub retrying_is_waiting: bool,
    pub has_fresh_reads: bool,
    pub comes_back: bool,
    pub stop: Option<Stop>,
    pub most_stops: usize,
    pub is_aside: bool,
    pub is_hasty: bool,
    pub is_endless: bool,
    pub longest_stall: Option<usize>,
}

pub(super) enum Runner {
    EachCall(Box<Perform>),
    WholeVisit(Box<Script>),
}

type Perform = dyn Fn(&dyn Any, &AnyCall, usize) -> Value;
/// It is given no thread in a past.
type Script = dyn Fn(&dyn Any, &dyn AnyTerms, &[AnyCall], Option<usize>);
type Start = dyn Fn(&mut Draw) -> Box<dyn AnyTerms>;
type Build = dyn Fn(&dyn AnyTerms) -> Box<dyn Any + Sync>;
type Setup = Box<dyn Fn(Scenario<Erased>, &dyn AnyTerms) -> Scenario<Erased>>;

/// A [`Trial`](super::Trial) without its types.
pub(super) struct Binding {
    pub draw: Box<Start>,
    pub build: Box<Build>,
    pub runner: Runner,
    /// If there are any, a visit is one of these.
    pub parts: Vec<Vec<AnyCall>>,
    pub setups: Vec<Setup>,
    pub threads: RangeInclusive<usize>,
    pub manner: Manner,
}
