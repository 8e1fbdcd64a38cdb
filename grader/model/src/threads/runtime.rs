//! The thread's side of the model: it hands an operation over and waits for the reply.

use crate::program::hash::digest;
use crate::program::op::{Action, Op, site_key};
use crate::program::primitive::{Author, NOWHERE, Primitive, Reply, Site, Target};
use crate::program::scenario::Source;
use crate::program::value::Format;
use crate::threads::locations::{self, Locations, Place};
use crate::threads::{alone, baton, heap, heartbeat};
use std::cell::{Cell, RefCell};
use std::panic::Location;
use std::rc::Rc;

/// Performs primitives in the model's stead, as the loom runner does.
pub type Backend = Rc<dyn Fn(Primitive, Option<Target>, Site) -> Reply>;

thread_local! {
    static CURRENT: Cell<Option<usize>> = const { Cell::new(None) };
    static PAUSES: Cell<u64> = const { Cell::new(0) };
    static HAS_BACKEND: Cell<bool> = const { Cell::new(false) };
    static BACKEND: RefCell<Option<Backend>> = const { RefCell::new(None) };
    pub(crate) static RUNTIME: RefCell<Runtime> = RefCell::default();
}

/// The keys of the operations in one lap of a loop, each with the reply it gets.
pub(crate) type Lap = Rc<[(u64, Reply)]>;

/// Replies that a thread is fed, round and round, while it keeps making the expected operations.
pub(crate) struct Feed {
    pub lap: Lap,
    pub fed: usize,
    pub limit: usize,
    /// The operations that it lasts, however long their pauses.
    pub least: usize,
    /// Calls of [`delay`] so far.
    pub pauses: usize,
    /// The pauses that each operation is taken to follow, if the thread never calls [`delay`].
    pub unseen_pauses: usize,
}

/// The calls of [`delay`] that a feed allows for each operation of its limit. Beyond them it ends
/// early, so that a loop with long pauses takes no more time than one without.
const PAUSES_PER_OPERATION: usize = 8;

/// So many operations on statistics in a row are part of the step before. More may be a loop.
const FUSED_STATISTICS: u8 = 4;

#[derive(Clone, Copy, Default, PartialEq)]
enum Fusing {
    #[default]
    No,
    FromNext,
    Yes,
}

#[derive(Default)]
pub(crate) struct Mailbox {
    pub pending: Option<Rc<Op>>,
    pub reply: Reply,
    pub remark: Option<String>,
    pub delay: u64,
    pub stack_base: usize,
    /// Names the thread and its last checkpoint, and through them what it allocates.
    pub epoch: u64,
    fusing: Fusing,
    /// The [`Op::label`] of its next operation.
    label: Option<u64>,
    /// How many of its latest operations in a row were on statistics.
    statistics: u8,
}

#[derive(Default)]
pub(crate) struct Runtime {
    pub mailboxes: Vec<Mailbox>,
    pub locations: Locations,
    pub source: Option<Rc<dyn Source>>,
    pub feed: Option<Feed>,
    pub wants_remarks: bool,
    pub separates_statics: bool,
    pub first_process_id: u32,
    /// As in [`Source::statistics`].
    pub statistics: Vec<(u32, u32)>,
    pub strengthened: Vec<(Site, std::sync::atomic::Ordering)>,
    authors: Vec<(*const u8, Author)>,
}

pub(crate) struct Request {
    pub action: Action,
    pub name: &'static str,
    pub site: Site,
    pub target: Option<Target>,
    pub fused: bool,
    pub hidden: bool,
}

enum Posted {
    /// It is on the thread's own stack, where no other thread can see it.
    Private,
    Fed(Reply),
    Pending,
}

impl Runtime {
    fn author(&mut self, site: Site) -> Author {
        let file = site.file();
        if let Some(&(_, author)) = self.authors.iter().find(|(known, _)| *known == file.as_ptr()) {
            return author;
        }
        let author = self.source.as_ref().map_or(Author::Check, |source| source.author(file));
        self.authors.push((file.as_ptr(), author));
        author
    }

    fn post(&mut self, thread: usize, request: Request) -> Posted {
        let Request { mut action, name, site, target, mut fused, mut hidden } = request;
        let is_statistic = self.statistics.contains(&(site.line(), site.column()))
            && self.author(site) == Author::Answer;
        if let (true, Action::Primitive(primitive), Some(target)) =
            (is_statistic, &mut action, target)
        {
            *primitive = primitive.without_change(target.initial);
        }
        if let Some(&(_, least)) = self.strengthened.iter().find(|(known, _)| *known == site)
            && let Action::Primitive(primitive) = &mut action
        {
            *primitive = primitive.at_least(least);
        }
        let mailbox = &mut self.mailboxes[thread];
        let label = mailbox.label.take();
        mailbox.statistics = if is_statistic { mailbox.statistics.saturating_add(1) } else { 0 };
        fused |= (1..=FUSED_STATISTICS).contains(&mailbox.statistics);
        let mut location = NOWHERE;
        if let Some(target) = target {
            let stack = (&raw const location).addr()..mailbox.stack_base;
            let place = if !stack.contains(&target.address) {
                let place = locations::place_of(target.address);
                // The data in a cell or mutex is real memory, which the threads do share.
                let is_word =
                    matches!(action, Action::Primitive(primitive) if primitive.acts_on_a_word());
                if self.separates_statics && is_word { place.in_process(thread) } else { place }
            } else if matches!(action, Action::Primitive(primitive) if primitive.is_atomic_access())
            {
                return Posted::Private;
            } else {
                Place { block: mailbox.epoch, offset: stack.end - target.address }
            };
            location = self.locations.id(place, target, site);
        }
        match mailbox.fusing {
            Fusing::No => {}
            Fusing::FromNext => mailbox.fusing = Fusing::Yes,
            Fusing::Yes => (fused, hidden) = (true, hidden || !matches!(action, Action::Say(_))),
        }
        let key = digest((&action, site_key(site), location));
        if let Some(feed) = &mut self.feed {
            let pauses = if feed.pauses > 0 { feed.pauses } else { feed.unseen_pauses * feed.fed };
            if pauses > PAUSES_PER_OPERATION * feed.limit
                && feed.fed >= feed.least
                && feed.fed.is_multiple_of(feed.lap.len())
            {
                feed.limit = feed.limit.min(feed.fed);
            }
            let (expected, reply) = &feed.lap[feed.fed % feed.lap.len()];
            if *expected == key && feed.fed < feed.limit {
                feed.fed += 1;
                return Posted::Fed(reply.clone());
            }
        }
        if matches!(action, Action::Checkpoint(_)) {
            mailbox.epoch = digest((thread, key));
        }
        let (initial, format) =
            target.map_or((0, Format::Bool), |target| (target.initial, target.format));
        let author = self.author(site);
        let op = Op {
            action,
            name,
            site,
            author,
            location,
            initial,
            format,
            fused,
            hidden,
            is_statistic,
            key,
            label,
        };
        self.mailboxes[thread].pending = Some(Rc::new(op));
        Posted::Pending
    }
}

/// Runs the model's own code, whose allocations are none of the thread's.
pub(crate) fn unobserved<T>(work: impl FnOnce() -> T) -> T {
    let observer = heap::observe(None);
    let result = work();
    heap::observe(observer);
    result
}

fn with_mailbox<T>(work: impl FnOnce(&mut Mailbox) -> T) -> Option<T> {
    let thread = current()?;
    Some(RUNTIME.with_borrow_mut(|runtime| work(&mut runtime.mailboxes[thread])))
}

pub(crate) fn label_next(label: Option<u64>) {
    with_mailbox(|mailbox| mailbox.label = label);
}

/// Whether some primitive lives in the heap block of this name.
pub(crate) fn has_location_in(block: u64) -> bool {
    RUNTIME.with_borrow(|runtime| runtime.locations.all.iter().any(|at| at.place.block == block))
}

pub(crate) fn current() -> Option<usize> {
    CURRENT.get()
}

/// Gives control to the thread's own code, from its start or after an operation.
pub(crate) fn enter(thread: usize, site: Option<Site>) {
    locations::set_owner(RUNTIME.with_borrow(|runtime| runtime.mailboxes[thread].epoch));
    heartbeat::resumed_from(site);
    CURRENT.set(Some(thread));
    heap::observe(Some(locations::record_block));
}

fn leave() {
    heap::observe(None);
    CURRENT.set(None);
}

/// Leaves the operation that a thread ends with. It gets no reply.
pub(crate) fn finish(thread: usize, action: Action) {
    leave();
    let fused = !matches!(action, Action::Exit);
    let request =
        Request { action, name: "", site: Location::caller(), target: None, fused, hidden: true };
    RUNTIME.with_borrow_mut(|runtime| {
        runtime.mailboxes[thread].fusing = Fusing::No;
        runtime.post(thread, request)
    });
}

pub(crate) fn request(request: Request) -> Option<Reply> {
    let thread = current()?;
    let site = request.site;
    leave();
    let reply = match RUNTIME.with_borrow_mut(|runtime| runtime.post(thread, request)) {
        Posted::Private => {
            // No sign of life: a loop on private data alone is a loop without shared memory.
            CURRENT.set(Some(thread));
            heap::observe(Some(locations::record_block));
            return None;
        }
        Posted::Fed(reply) => reply,
        Posted::Pending => {
            baton::yield_to_controller();
            RUNTIME.with_borrow_mut(|runtime| std::mem::take(&mut runtime.mailboxes[thread].reply))
        }
    };
    enter(thread, Some(site));
    Some(reply)
}

/// Whether the caller is a thread of a scenario.
#[inline]
pub fn is_running() -> bool {
    CURRENT.get().is_some()
}

/// Whether [`perform`] may have anything to do.
#[inline]
pub fn is_intercepting() -> bool {
    is_running() || HAS_BACKEND.get() || alone::is_alone()
}

/// Performs `primitive` in the model. `None` means that the caller is to do the real thing.
pub fn perform(
    primitive: Primitive,
    target: Option<Target>,
    name: &'static str,
    site: Site,
) -> Option<Reply> {
    // A panic has failed the run already, and unwinding must not switch threads.
    if std::thread::panicking() {
        return None;
    }
    if !is_running() {
        if alone::is_alone() {
            alone::allow(primitive, target);
            return None;
        }
        let backend = BACKEND.with_borrow(Clone::clone)?;
        return Some(backend(primitive, target, site));
    }
    request(Request {
        action: Action::Primitive(primitive),
        name,
        site,
        target,
        fused: false,
        hidden: false,
    })
}

/// The number of a shared object, by which a device can know it in every run of a scenario.
#[track_caller]
pub fn location_of(target: Target) -> crate::program::primitive::LocationId {
    let (place, site) = (locations::place_of(target.address), Location::caller());
    unobserved(|| RUNTIME.with_borrow_mut(|runtime| runtime.locations.id(place, target, site)))
}

/// Routes this thread's primitives to `backend` whenever no scenario is running on it.
pub fn set_backend(backend: Option<Backend>) {
    HAS_BACKEND.set(backend.is_some());
    BACKEND.set(backend);
}

fn fusing<T>(from: Fusing, work: impl FnOnce() -> T) -> T {
    let outer = with_mailbox(|mailbox| {
        let outer = mailbox.fusing;
        if outer != Fusing::Yes {
            mailbox.fusing = from;
        }
        outer
    });
    let result = work();
    if outer == Some(Fusing::No) {
        with_mailbox(|mailbox| mailbox.fusing = Fusing::No);
    }
    result
}

/// Makes the operations of `work` one step, shown as the first. Only the first may block or choose.
pub fn as_one_step<T>(work: impl FnOnce() -> T) -> T {
    fusing(Fusing::FromNext, work)
}

/// Makes the operations of `work` an unshown part of the previous step. They must not block.
pub fn in_last_step<T>(work: impl FnOnce() -> T) -> T {
    fusing(Fusing::Yes, work)
}

/// Adds `text`, such as `-> 7`, to the thread's latest line in the trace.
pub fn remark(text: impl FnOnce() -> String) {
    if is_running() && RUNTIME.with_borrow(|runtime| runtime.wants_remarks) {
        let text = unobserved(text);
        with_mailbox(|mailbox| mailbox.remark = Some(text));
    }
}

/// So many calls of [`delay`] count as a step, where work is shared out.
pub(crate) const PAUSES_PER_STEP: u64 = 256;

/// The calls of [`delay`] in all runs so far.
pub(crate) fn pauses() -> u64 {
    PAUSES.get()
}

/// Notes that the thread idles for `ticks`, which only cost models care about.
/// Gives `false` outside a scenario.
pub fn delay(ticks: u64) -> bool {
    let Some(thread) = current() else { return is_intercepting() };
    PAUSES.set(PAUSES.get() + 1);
    RUNTIME.with_borrow_mut(|runtime| {
        let idled = &mut runtime.mailboxes[thread].delay;
        *idled = idled.saturating_add(ticks);
        if let Some(feed) = &mut runtime.feed {
            feed.pauses += 1;
        }
    });
    true
}
