//! The operations that a thread asks the model to perform, and the replies it gets.

use crate::ThreadSet;
use crate::calls::Boundary;
use crate::device::DeviceOp;
use crate::hash::digest;
pub use crate::value::{Format, Update};
use report::Verdict;
use std::any::Any;
use std::panic::Location;
use std::rc::Rc;
use std::sync::atomic::Ordering;

/// The place in the source that made an operation.
pub type Site = &'static Location<'static>;

/// A location's number: the same in every run of one scenario.
pub type LocationId = u32;

/// The number of an operation that touches no location.
pub(crate) const NOWHERE: LocationId = 0;

/// An operation of one of the primitives that answers use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Primitive {
    Load(Ordering),
    Store(u64, Ordering),
    Update(Update, u64, Ordering),
    CompareExchange {
        expected: u64,
        new: u64,
        success: Ordering,
        failure: Ordering,
        weak: bool,
    },
    Fence(Ordering),
    /// A read of plain data.
    Read,
    /// A write of plain data.
    Write,
    /// Falls asleep if the word holds this value. `Awake` follows if it did.
    FutexWait(u32),
    FutexWake {
        all: bool,
    },
    Lock,
    TryLock,
    /// `wrote` says that the holder may have changed the mutex's data.
    Unlock {
        wrote: bool,
    },
    /// Falls asleep on a condition variable. `Unlock`, `Awake` and `Lock` follow.
    CondvarWait,
    Notify {
        all: bool,
    },
    /// Takes a permit or falls asleep. `Awake` follows if it slept.
    SemaphoreWait,
    SemaphoreSignal,
    /// Ends a sleep once woken, or early if it may be `spurious` or is `timed`.
    Awake {
        spurious: bool,
        timed: bool,
    },
}

impl Primitive {
    /// The name of its kind in an exercise's rules.
    pub fn kind(self) -> Option<&'static str> {
        Some(match self {
            Primitive::Load(_) => "load",
            Primitive::Store(..) => "store",
            Primitive::Update(Update::Swap, ..) => "swap",
            Primitive::Update(..) => "fetch",
            Primitive::CompareExchange { .. } => "compare_exchange",
            Primitive::Fence(_) => "fence",
            Primitive::Read | Primitive::Write => "cell",
            Primitive::FutexWait(_) | Primitive::FutexWake { .. } => "futex",
            Primitive::Lock | Primitive::TryLock => "mutex",
            Primitive::CondvarWait | Primitive::Notify { .. } => "condvar",
            Primitive::SemaphoreWait | Primitive::SemaphoreSignal => "semaphore",
            Primitive::Unlock { .. } | Primitive::Awake { .. } => return None,
        })
    }

    /// Its ordering, if it has one. For a compare-and-swap, the ordering of success.
    pub fn ordering(self) -> Option<Ordering> {
        match self {
            Primitive::Load(order)
            | Primitive::Store(_, order)
            | Primitive::Update(_, _, order)
            | Primitive::CompareExchange { success: order, .. }
            | Primitive::Fence(order) => Some(order),
            _ => None,
        }
    }

    /// The same step with the same ordering, but one that leaves `value` in place.
    pub(crate) fn without_change(self, value: u64) -> Self {
        match self {
            Primitive::Store(_, order) => Primitive::Store(value, order),
            Primitive::Update(_, _, order) => Primitive::Update(Update::Add, 0, order),
            other => other,
        }
    }

    pub(crate) fn acts_on_a_word(self) -> bool {
        self.is_atomic_access()
            || matches!(self, Primitive::FutexWait(_) | Primitive::FutexWake { .. })
    }

    pub(crate) fn is_atomic_access(self) -> bool {
        self.ordering().is_some() && !matches!(self, Primitive::Fence(_))
    }
}

/// The object that a primitive acts on.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    /// Where it is.
    pub address: usize,
    /// Its value when the threads started. The model never writes to the object itself.
    pub initial: u64,
    /// How to read its values.
    pub format: Format,
}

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

#[derive(Clone, Hash)]
pub(crate) enum Action {
    Primitive(Primitive),
    Device(Rc<DeviceOp>),
    Say(Rc<str>),
    Outcome(Rc<str>),
    Choose(u8),
    Misbehave,
    Settle,
    Join,
    Synchronize { from: usize, to: usize },
    Rest,
    Checkpoint(u64),
    Milestone,
    Fail(Rc<Violation>),
    Exit,
}

/// Whose code a site is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Author {
    /// The answer under test.
    Answer,
    /// The check.
    Check,
    /// A library, which the answer reached through a function pointer.
    Library,
}

/// An operation that a thread is about to perform.
pub(crate) struct Op {
    pub action: Action,
    pub name: &'static str,
    pub site: Site,
    pub author: Author,
    pub location: LocationId,
    pub initial: u64,
    pub format: Format,
    /// It belongs to the thread's previous step: no other thread can come between.
    pub fused: bool,
    /// It is left out of traces.
    pub hidden: bool,
    /// Nothing reads its atomic, so it has been made to change nothing.
    pub is_statistic: bool,
    /// Equal for operations that the model cannot tell apart.
    pub key: u64,
}

pub(crate) fn site_key(site: Site) -> u64 {
    u64::from(site.line()) << 32 | u64::from(site.column()) << 16 | site.file().len() as u64
}

impl Op {
    pub fn primitive(&self) -> Option<Primitive> {
        match self.action {
            Action::Primitive(primitive) => Some(primitive),
            _ => None,
        }
    }

    pub fn boundary(&self) -> Option<Boundary> {
        match &self.action {
            Action::Device(call) => call.boundary,
            _ => None,
        }
    }

    /// Whether the thread may put it off for as long as it likes.
    pub fn is_cue(&self) -> bool {
        matches!(self.boundary(), Some(Boundary::Visit | Boundary::Call))
    }

    /// Equal for operations at one line and location, whatever their values.
    pub fn place_key(&self) -> u64 {
        digest((site_key(self.site), self.location))
    }

    /// Equal for operations that count as one more try at the same thing.
    pub fn retry_key(&self) -> u64 {
        match self.primitive() {
            Some(Primitive::CompareExchange { .. }) => self.place_key(),
            _ => self.key,
        }
    }

    /// Whether coming to it again says that the thread is waiting.
    pub fn shows_waiting(&self) -> bool {
        self.can_be_a_retry() && !self.is_statistic
    }

    /// Whether it can start a lap of a waiting loop.
    pub fn can_be_a_retry(&self) -> bool {
        !self.fused
            && self.author != Author::Check
            && !matches!(self.primitive(), Some(Primitive::Fence(_)))
    }

    /// Whether the thread has finished a piece of work, and its earlier steps no longer matter.
    pub fn is_progress(&self) -> bool {
        matches!(
            self.action,
            Action::Checkpoint(_) | Action::Milestone | Action::Rest | Action::Exit
        )
    }

    pub fn is_done(&self) -> bool {
        matches!(self.action, Action::Rest | Action::Exit)
    }

    /// The line to show: only the answer's lines are.
    pub fn line(&self) -> Option<u32> {
        (self.author == Author::Answer).then(|| self.site.line())
    }
}

/// What a thread learns from an operation. It learns nothing in any other way.
#[derive(Clone, Default)]
pub struct Reply {
    /// The value read, if any.
    pub value: u64,
    /// Whether a compare-and-swap or `try_lock` succeeded, a wait fell asleep, or a sleep was woken.
    pub ok: bool,
    /// A device's result. `value` is then its digest.
    pub(crate) object: Option<Rc<dyn Any>>,
}

impl Reply {
    /// A reply with a value and a flag.
    pub fn new(value: u64, ok: bool) -> Self {
        Reply { value, ok, object: None }
    }

    pub(crate) fn key(&self) -> (u64, bool) {
        (self.value, self.ok)
    }
}

/// A thread's tries at one thing before the one at which it counts as having to wait.
pub(crate) const TRIES_BEFORE_WAITING: usize = 2;
