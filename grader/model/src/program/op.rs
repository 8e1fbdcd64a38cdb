//! All that a thread may ask the model to perform, and what comes of it.

use crate::program::device::{Boundary, DeviceOp};
use crate::program::hash::digest;
use crate::program::primitive::{Author, LocationId, Primitive, Reply, Site};
use crate::program::thread_set::ThreadSet;
use crate::program::value::Format;
use crate::program::violation::Violation;
use std::rc::Rc;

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
    /// Stands for the data that it writes, or that its closure holds, if that is known.
    pub label: Option<u64>,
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

    /// Whether it may have to wait for another thread before it can be performed.
    pub fn may_block(&self) -> bool {
        match &self.action {
            Action::Primitive(primitive) => {
                matches!(primitive, Primitive::Lock | Primitive::Awake { .. })
            }
            Action::Device(call) => call.ready.is_some(),
            _ => false,
        }
    }

    /// Whether it changes the data of a mutex or cell. A check's own data has no contents.
    pub fn writes_data(&self) -> bool {
        match self.primitive() {
            Some(Primitive::Unlock { wrote }) => wrote,
            Some(Primitive::Write) => !self.name.is_empty(),
            _ => false,
        }
    }

    /// Whether two such operations may differ though their keys and labels are equal.
    pub fn is_opaque(&self) -> bool {
        self.label.is_none() && (self.writes_data() || matches!(self.action, Action::Device(_)))
    }

    /// What stands for the data that it writes over `previous`. Without a label that is the
    /// history: `local_state` names the thread's own.
    pub fn contents(&self, previous: u64, local_state: u64) -> u64 {
        let previous = if self.primitive() == Some(Primitive::Write) { 0 } else { previous };
        self.label.unwrap_or_else(|| digest((previous, local_state))) & !HOLDER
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

/// A thread's tries at one thing before the one at which it counts as having to wait.
pub(crate) const TRIES_BEFORE_WAITING: usize = 2;

/// What one operation did.
#[derive(Clone, Default)]
pub(crate) struct Effect {
    pub reply: Reply,
    /// Whether it changed anything that another thread could notice.
    pub changed: bool,
    /// The value that it left as the newest, if any.
    pub stored: Option<u64>,
    pub woke: ThreadSet,
    pub choice: u8,
}

/// A mutex's state is its holder plus one in these bits, under what stands for its data.
pub(crate) const HOLDER: u64 = 0xff;
