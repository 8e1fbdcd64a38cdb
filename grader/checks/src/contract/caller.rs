//! The thread's side of a call: it tells the judge, and touches the data that the terms name.

use super::call::AnyCall;
use super::judge::{Finding, Judge};
use super::{Data, Terms, Value};
use model::calls::{Boundary, cross};
use std::cell::{Cell, RefCell};
use std::marker::PhantomData;

/// Gives each piece of [`Data`] an address.
static DATA: [u8; Data::COUNT] = [0; Data::COUNT];

/// Makes the calls of one visit, for a [`Trial::scripted`](super::Trial::scripted).
pub struct Caller<T> {
    /// There is none in a past, which nobody judges.
    line: Option<Line>,
    terms: PhantomData<T>,
}

impl<T: Terms> Caller<T> {
    pub(super) fn new(me: Option<usize>) -> Self {
        Caller { line: me.map(Line::new), terms: PhantomData }
    }

    /// The number of the calling thread.
    pub fn me(&self) -> usize {
        self.line.as_ref().map_or(0, |line| line.me)
    }

    /// Makes `call` by running `method`. The thread may pause before it for as long as it likes.
    pub fn call<R: Into<Value> + Copy>(&self, call: T::Call, method: impl FnOnce() -> R) -> R {
        self.start(call);
        let result = method();
        self.end(result.into());
        result
    }

    /// Has the next call follow without a pause, as it must while the thread holds a mutex that
    /// other calls need in order to return.
    pub fn at_once(&self) -> &Self {
        self.line.iter().for_each(|line| line.is_prompt.set(true));
        self
    }

    /// The first half of [`Caller::call`], for a method that calls back in the middle.
    pub fn start(&self, call: T::Call) {
        if let Some(line) = &self.line {
            line.start(AnyCall::of::<T>(call), false);
        }
    }

    /// The second half of [`Caller::call`].
    #[track_caller]
    pub fn end(&self, result: Value) {
        if let Some(line) = &self.line {
            line.end(result);
            model::milestone();
        }
    }

    /// Puts `text` in the trace.
    pub fn say(&self, text: &str) {
        if self.line.is_some() {
            model::say(text);
        }
    }
}

/// A call as the judge resolved it, with what it found. `None` if the terms leave it out.
pub(super) type Started = Option<(AnyCall, Finding)>;

impl Judge {
    pub(super) fn resolve_and_start(&mut self, thread: usize, call: &AnyCall) -> Started {
        let call = self.history().resolve(call, thread)?;
        let finding = self.start(thread, &call);
        Some((call, finding))
    }
}

/// One thread's line to the judge.
pub(super) struct Line {
    me: usize,
    is_prompt: Cell<bool>,
    call: RefCell<Option<AnyCall>>,
}

impl Line {
    /// The visit has only just begun, so its first call needs no pause of its own.
    pub fn new(me: usize) -> Self {
        Line { me, is_prompt: true.into(), call: None.into() }
    }

    /// Gives the call to make, if any.
    pub fn start(&self, call: AnyCall, resolves: bool) -> Option<AnyCall> {
        let me = self.me;
        let boundary = if self.is_prompt.get() { Boundary::PromptCall } else { Boundary::Call };
        self.begin(cross(boundary, call.key, move |judge: &mut Judge| match resolves {
            true => judge.resolve_and_start(me, &call),
            false => Some((call.clone(), judge.start(me, &call))),
        })?)
    }

    /// Goes on from the boundary at which the judge heard of the start.
    pub fn begin(&self, started: Started) -> Option<AnyCall> {
        self.is_prompt.set(false);
        let (call, finding) = started?;
        model::remark(|| call.on_start());
        abide_by(finding);
        self.call.replace(Some(call.clone()));
        Some(call)
    }

    #[track_caller]
    pub fn end(&self, result: Value) {
        let me = self.me;
        let Some(call) = self.call.take() else {
            model::misuse("`end` comes once after each `start`")
        };
        let finding =
            cross(Boundary::Return, result, move |judge: &mut Judge| judge.end(me, result));
        model::remark(|| call.on_return(result));
        finding.into_iter().for_each(abide_by);
    }
}

fn abide_by(finding: Finding) {
    let touches = finding.unwrap_or_else(|violation| model::fail(violation));
    for &(Data(index), is_write) in touches.iter() {
        crate::written::guarded::touch(&DATA[index as usize], is_write);
    }
}
