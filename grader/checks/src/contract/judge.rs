//! The [`History`] as a device. A search meets the same few histories again and again, so each
//! has a number, and what an event does to it is worked out once.

use super::call::AnyCall;
use super::history::{Brief, History};
use super::moment::Touch;
use super::{Property, Value};
use model::{Device, Event, Primitive, ThreadSet, Violation, digest};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

pub(super) type Finding = Result<Rc<[Touch]>, Violation>;

#[derive(Hash)]
enum Happening<'a> {
    Starts(usize, &'a AnyCall),
    Returns(usize, Value),
    Retries(usize),
    FallsAsleep(usize),
    Wakes(usize),
    Stops(usize),
    Rest(ThreadSet),
}

#[derive(Default)]
struct Docket {
    histories: Vec<Rc<History>>,
    numbers: BTreeMap<u64, u32>,
    /// For each history, the digests of the happenings that it has met, and where they led.
    precedents: Vec<Vec<(u64, u32, Finding)>>,
}

impl Docket {
    fn file(&mut self, history: History) -> u32 {
        *self.numbers.entry(digest(&history)).or_insert_with(|| {
            self.histories.push(Rc::new(history));
            self.precedents.push(Vec::new());
            self.histories.len() as u32 - 1
        })
    }
}

/// What all the runs of one program share.
pub(super) struct Court {
    pub brief: Brief,
    docket: RefCell<Docket>,
    /// Whether some run was given up, because too many calls overlapped.
    pub has_given_up: Cell<bool>,
    pub service: Cell<Service>,
}

/// How far the answer has been seen to serve its callers, in any run.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Service {
    #[default]
    None,
    /// Calls have returned, and none has had to wait.
    Prompt,
    /// A call has had to wait, and no such call has returned.
    Withheld,
    /// A call has returned that had to wait, or nobody asks.
    Rendered,
}

impl Court {
    fn note(&self, service: Service) {
        self.service.set(self.service.get().max(service));
    }
}

#[derive(Clone)]
pub(super) struct Judge {
    number: u32,
    is_given_up: bool,
    /// Calls that had to wait when they started. It is kept only until one of them returns.
    refused: ThreadSet,
    pub court: Rc<Court>,
}

impl Hash for Judge {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.number.hash(hasher);
    }
}

impl Judge {
    pub fn new(brief: Brief, history: History, notes_service: bool) -> Self {
        let mut docket = Docket::default();
        let number = docket.file(history);
        let court = Court {
            brief,
            docket: docket.into(),
            has_given_up: false.into(),
            service: if notes_service { Service::None } else { Service::Rendered }.into(),
        };
        Judge { number, is_given_up: false, refused: ThreadSet::default(), court: Rc::new(court) }
    }

    pub fn history(&self) -> Rc<History> {
        Rc::clone(&self.court.docket.borrow().histories[self.number as usize])
    }

    pub fn start(&mut self, thread: usize, call: &AnyCall) -> Finding {
        let Court { brief, service, .. } = &*self.court;
        if service.get() != Service::Rendered && self.history().would_wait(brief, thread, call) {
            self.court.note(Service::Withheld);
            self.refused.insert(thread);
        }
        self.hear(Happening::Starts(thread, call))
    }

    pub fn end(&mut self, thread: usize, result: Value) -> Finding {
        let has_waited = self.refused.contains(thread);
        self.court.note(if has_waited { Service::Rendered } else { Service::Prompt });
        self.hear(Happening::Returns(thread, result))
    }

    pub fn stop(&mut self, thread: usize) {
        let _ = self.hear(Happening::Stops(thread));
    }

    fn hear(&mut self, happening: Happening) -> Finding {
        let docket = &mut *self.court.docket.borrow_mut();
        let (from, key) = (self.number as usize, digest(&happening));
        let known = docket.precedents[from].iter().position(|(other, ..)| *other == key);
        let index = known.unwrap_or_else(|| {
            let mut history = History::clone(&docket.histories[from]);
            let finding = happening.apply(&self.court.brief, &mut history);
            let to = if finding.is_ok() { docket.file(history) } else { self.number };
            docket.precedents[from].push((key, to, finding.map(Rc::from)));
            docket.precedents[from].len() - 1
        });
        let (_, to, finding) = &docket.precedents[from][index];
        (self.number, self.is_given_up) = (*to, docket.histories[*to as usize].is_given_up());
        self.court.has_given_up.set(self.court.has_given_up.get() || self.is_given_up);
        finding.clone()
    }
}

impl Happening<'_> {
    fn apply(&self, brief: &Brief, history: &mut History) -> Result<Vec<Touch>, Violation> {
        match *self {
            Happening::Starts(thread, call) => return Ok(history.start(brief, thread, call)),
            Happening::Returns(thread, result) => return history.end(brief, thread, result),
            Happening::Retries(thread) => history.retries(thread),
            Happening::FallsAsleep(thread) => history.falls_asleep(thread),
            Happening::Wakes(thread) => history.wakes(thread),
            Happening::Stops(thread) => history.stop(brief, thread),
            Happening::Rest(spinners) => history.rest(brief, spinners)?,
        }
        Ok(Vec::new())
    }
}

impl Device for Judge {
    const JUDGES_REST: bool = true;

    fn is_observing(&self) -> bool {
        self.court.brief.judges(Property::Order)
    }

    fn observe(&mut self, thread: usize, event: &Event) -> Result<(), Violation> {
        use Primitive::{Awake, CondvarWait, FutexWait, SemaphoreWait};
        let happening = match (event, self.court.brief.manner.retrying_is_waiting) {
            (Event::Waits, true) => Happening::Retries(thread),
            (Event::Access(access), false) => match access.primitive {
                FutexWait(_) | CondvarWait | SemaphoreWait if access.ok => {
                    Happening::FallsAsleep(thread)
                }
                Awake { .. } => Happening::Wakes(thread),
                _ => return Ok(()),
            },
            _ => return Ok(()),
        };
        self.hear(happening).map(drop)
    }

    fn at_rest(&mut self, spinners: ThreadSet) -> Result<(), Violation> {
        self.hear(Happening::Rest(spinners)).map(drop)
    }

    fn may_run(&self, _thread: usize, _ready: ThreadSet) -> bool {
        !self.is_given_up
    }
}
