//! The operations of the primitives that answers use, and their replies.

use crate::program::value::{Format, Update};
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

    /// The same with at least the ordering `least`, as far as its kind can have that.
    pub(crate) fn at_least(self, least: Ordering) -> Self {
        use Ordering::{AcqRel, Acquire, Relaxed, Release, SeqCst};
        let join = |order, least| match (order, least) {
            (SeqCst, _) | (_, SeqCst) => SeqCst,
            (Relaxed, other) | (other, Relaxed) => other,
            _ if order == least => order,
            _ => AcqRel,
        };
        let (reading, writing) = match least {
            AcqRel => (Acquire, Release),
            Acquire => (Acquire, Relaxed),
            Release => (Relaxed, Release),
            _ => (least, least),
        };
        let mut stronger = self;
        match &mut stronger {
            Primitive::Load(order) => *order = join(*order, reading),
            Primitive::Store(_, order) => *order = join(*order, writing),
            Primitive::Update(_, _, order) | Primitive::Fence(order) => {
                *order = join(*order, least)
            }
            Primitive::CompareExchange { success, failure, .. } => {
                (*success, *failure) = (join(*success, least), join(*failure, reading))
            }
            _ => {}
        }
        stronger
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
