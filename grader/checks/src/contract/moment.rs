//! What the terms may know of a run when they rule on one call.

use super::call::AnyCall;
use super::{Property, Value};
use model::{MAX_THREADS, ThreadSet, Verdict, Violation};
use std::cell::RefCell;
use std::marker::PhantomData;

/// A piece of plain data that the check's threads use round their calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Data(pub(super) u32);

impl Data {
    const SHARED: u32 = 1 << 10;
    const CALLS_PER_THREAD: u32 = 1 << 12;
    pub(super) const COUNT: usize =
        (Self::SHARED + Self::CALLS_PER_THREAD * MAX_THREADS as u32) as usize;

    /// The piece with this number, below 1,024.
    #[track_caller]
    pub fn shared(number: usize) -> Self {
        assert!(number < Self::SHARED as usize, "shared data is numbered below {}", Self::SHARED);
        Data(number as u32)
    }
}

/// A read of [`Data`], or a write.
pub(super) type Touch = (Data, bool);

/// The calls that are under way, and what is known of their order.
#[derive(Clone, Default, Hash)]
pub(super) struct Calls {
    pub pending: [Option<AnyCall>; MAX_THREADS],
    /// How many calls each thread has started.
    pub serials: [u16; MAX_THREADS],
    pub waiting: ThreadSet,
    /// For each call, those that were waiting when it started.
    pub ahead: [ThreadSet; MAX_THREADS],
}

/// What a ruling did besides changing the model.
#[derive(Default)]
pub(super) struct Asides {
    pub script: Vec<u64>,
    pub choices: Vec<u64>,
    pub options: Vec<u64>,
    pub touches: Vec<Touch>,
}

/// A [`Moment`] without its type.
pub(super) struct Scene<'a> {
    pub thread: usize,
    pub calls: &'a Calls,
    /// The calls that have yet to take effect.
    pub unfinished: ThreadSet,
    pub ahead: ThreadSet,
    /// Whether the ruling is on a return, rather than on an effect that comes ahead of it.
    pub is_returning: bool,
    pub result: Option<Value>,
    pub names: &'a [String],
    pub properties: &'a [Property],
    pub asides: RefCell<Asides>,
}

/// The instant at which a call of type `C` starts, takes effect or is found waiting.
pub struct Moment<'a, C> {
    scene: &'a Scene<'a>,
    call: PhantomData<C>,
}

impl<'a, C: Copy + 'static> Moment<'a, C> {
    pub(super) fn new(scene: &'a Scene<'a>) -> Self {
        Moment { scene, call: PhantomData }
    }

    /// The thread whose call it is.
    pub fn me(&self) -> usize {
        self.scene.thread
    }

    /// That thread's name.
    pub fn who(&self) -> &'a str {
        self.name(self.me())
    }

    /// The name of `thread`.
    pub fn name(&self, thread: usize) -> &'a str {
        &self.scene.names[thread]
    }

    /// Whether the check is about `property`.
    pub fn judges(&self, property: Property) -> bool {
        self.scene.properties.contains(&property)
    }

    /// The call that `thread` is in, unless that has taken effect.
    pub fn call_of(&self, thread: usize) -> Option<C> {
        let call = self.scene.calls.pending[thread].as_ref()?;
        self.scene.unfinished.contains(thread).then(|| call.get())
    }

    /// The other threads whose calls have yet to take effect, and are of the wanted kind.
    pub fn others(&self, is_wanted: impl Fn(C) -> bool) -> ThreadSet {
        let others = self.scene.unfinished - ThreadSet::only(self.me());
        others.filter(|thread| self.call_of(thread).is_some_and(&is_wanted))
    }

    /// The other threads that are known to be waiting. Without [`Property::Order`] there are none.
    pub fn waiting(&self) -> ThreadSet {
        (self.scene.calls.waiting & self.scene.unfinished) - ThreadSet::only(self.me())
    }

    /// Those that were already waiting when this call started, and still are.
    pub fn ahead(&self) -> ThreadSet {
        self.scene.ahead & self.scene.unfinished
    }

    /// Whether this call was already waiting when that of `thread` started.
    pub fn came_before(&self, thread: usize) -> bool {
        self.scene.calls.ahead[thread].contains(self.me())
    }

    /// What the call has returned, if it is returning now.
    pub fn result(&self) -> Option<Value> {
        self.scene.result
    }

    /// Refuses to let the call take effect ahead of its return. Where that loses nothing, it spares
    /// the judge many accounts.
    pub fn only_on_return(&self) -> Result<(), Violation> {
        if self.scene.is_returning { Ok(()) } else { Err(Violation::new(Verdict::GraderError, "")) }
    }

    /// A number below `count` that is up to the answer. The ruling is made once for each.
    pub fn choose(&mut self, count: usize) -> usize {
        self.scene.choose(count)
    }

    /// A piece of data that is this call's own.
    pub fn note(&self) -> Data {
        // Where nobody touches it, telling calls apart would only multiply the accounts.
        if !self.judges(Property::Visibility) {
            return Data(Data::SHARED);
        }
        let serial = u32::from(self.scene.calls.serials[self.me()]) % Data::CALLS_PER_THREAD;
        Data(Data::SHARED + serial * MAX_THREADS as u32 + self.me() as u32)
    }

    /// Has the thread write `data`: before the call from `start`, and after it from `finish`.
    pub fn writes(&mut self, data: Data) {
        self.scene.touch((data, true));
    }

    /// Has the thread read `data`, which is a race unless its last write happens before.
    pub fn reads(&mut self, data: Data) {
        self.scene.touch((data, false));
    }

    /// A violation whose message is this thread's name and then `deed`.
    pub fn violation(&self, verdict: Verdict, deed: impl AsRef<str>) -> Violation {
        Violation::new(verdict, [self.who(), deed.as_ref()].join(" "))
    }

    /// The deadlock of a call that could return and does not.
    pub fn left_waiting(&self) -> Violation {
        self.scene.left_waiting()
    }
}

impl Scene<'_> {
    fn choose(&self, count: usize) -> usize {
        let asides = &mut *self.asides.borrow_mut();
        let choice = asides.script.get(asides.choices.len()).copied().unwrap_or(0);
        asides.choices.push(choice);
        asides.options.push(count as u64);
        choice as usize
    }

    fn touch(&self, touch: Touch) {
        if self.properties.contains(&Property::Visibility) {
            self.asides.borrow_mut().touches.push(touch);
        }
    }

    pub fn left_waiting(&self) -> Violation {
        let who = &self.names[self.thread];
        let call = self.calls.pending[self.thread].as_ref().expect("a waiter is in a call");
        Violation::new(
            Verdict::Deadlock,
            format!("{who} is left waiting in `{call}`, which should return"),
        )
    }
}
