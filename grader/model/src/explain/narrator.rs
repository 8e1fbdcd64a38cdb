//! Tells each operation of a run in the answer's own words.

use super::names::{Names, list, split_index, tidy};
use super::rows::{Content, Rows};
use crate::program::op::{Action, Op, site_key};
use crate::program::primitive::{Author, Primitive};
use crate::program::scenario::Program;
use crate::program::schedule::SPURIOUS;
use crate::program::thread_set::ThreadSet;
use crate::program::value::{Format, Update};
use crate::run::Record;
use crate::world::World;
use report::{Step, Trace};
use std::cell::RefCell;

/// A trace of no more steps is not worth folding.
const SHORT: usize = 12;

pub(crate) struct Narrator<'a> {
    pub(super) program: &'a Program,
    pub(super) records: &'a [Record],
    names: Names,
    rows: Rows,
    /// The numbers of the steps that matter, and why.
    marks: RefCell<Vec<(usize, String)>>,
}

/// The arguments as written, with the value of each that does not spell it out, as in `other=1`.
fn with_values(arguments: &[String], op: &Op, primitive: Primitive) -> String {
    let values = match primitive {
        _ if op.is_statistic => Vec::new(),
        Primitive::Store(value, _) | Primitive::Update(_, value, _) => vec![Some(value)],
        Primitive::CompareExchange { expected, new, .. } => vec![Some(expected), Some(new)],
        Primitive::FutexWait(expected) => vec![None, Some(expected.into())],
        _ => Vec::new(),
    };
    let annotate = |(index, argument): (usize, &String)| {
        let (text, value) = (tidy(argument), values.get(index).copied().flatten());
        match value.map(|value| op.format.show(value)).filter(|value| *value != text) {
            Some(value) if text.contains(' ') => format!("{text} = {value}"),
            Some(value) => format!("{text}={value}"),
            None => text,
        }
    };
    arguments.iter().enumerate().map(annotate).collect::<Vec<_>>().join(", ")
}

impl<'a> Narrator<'a> {
    pub fn new(program: &'a Program, records: &'a [Record]) -> Self {
        let atomics =
            records.iter().filter(|r| r.op.primitive().is_some_and(Primitive::is_atomic_access));
        let size_of = |location| {
            atomics.clone().find(|record| record.op.location == location).map(|record| match record
                .op
                .format
            {
                Format::Bool => 1,
                Format::Unsigned(bits) | Format::Signed(bits) => bits as usize / 8,
            })
        };
        let workers = program.names.iter().filter(|name| !name.contains(' ')).count();
        let names = Names::new(&*program.source, workers, size_of);
        Narrator {
            program,
            records,
            names,
            rows: Rows::new(program, records),
            marks: RefCell::default(),
        }
    }

    /// The number of the step that shows the record at `index`, or that it is part of.
    pub(super) fn number(&self, index: usize) -> usize {
        self.rows.number(index)
    }

    /// Has the trace say `why` that step matters, and gives its number. An empty text only stars it.
    pub(super) fn mark(&self, index: usize, why: impl Into<String>) -> usize {
        let (mark, mut marks) = ((self.number(index), why.into()), self.marks.borrow_mut());
        if !marks.contains(&mark) {
            marks.push(mark);
        }
        self.number(index)
    }

    pub(super) fn thread(&self, thread: usize) -> &str {
        &self.program.names[thread]
    }

    pub(super) fn list(&self, threads: ThreadSet) -> String {
        list(threads.iter().map(|thread| self.thread(thread).to_owned()))
    }

    /// The threads that `message` speaks of.
    pub(super) fn named_in(&self, message: &str) -> ThreadSet {
        let is_named = |&thread: &usize| {
            message.match_indices(self.thread(thread)).any(|(at, name)| {
                !message[..at].ends_with(char::is_alphanumeric)
                    && !message[at + name.len()..].starts_with(char::is_alphanumeric)
            })
        };
        (0..self.program.threads()).filter(is_named).collect()
    }

    /// The answer's name for what `op` acts on, or else what kind of thing that is.
    pub(super) fn location(&self, op: &Op) -> String {
        self.names.of(op.location).unwrap_or_else(|| self.unnamed(op))
    }

    /// The same, for a sentence.
    pub(super) fn quoted(&self, op: &Op) -> String {
        self.names.of(op.location).map_or_else(|| self.unnamed(op), |name| format!("`{name}`"))
    }

    fn unnamed(&self, op: &Op) -> String {
        let noun = |op: &Op| {
            Some(match op.primitive()?.kind()? {
                "fence" => return None,
                "mutex" => "mutex",
                "condvar" => "condition variable",
                "semaphore" => "semaphore",
                "cell" => "data",
                _ => "shared word",
            })
        };
        let ops = || self.records.iter().map(|record| &*record.op).chain([op]);
        let own = ops().filter(|other| other.location == op.location).find_map(noun);
        let is_alike = |other: &&Op| {
            !other.hidden && noun(other) == own && self.names.of(other.location).is_none()
        };
        let mut alike = Vec::from_iter(ops().filter(is_alike).map(|other| other.location));
        alike.sort_unstable();
        alike.dedup();
        match (own.unwrap_or("object"), alike.binary_search(&op.location)) {
            (noun, Ok(rank)) if alike.len() > 1 => format!("{noun} {}", rank + 1),
            (noun, _) => format!("the {noun}"),
        }
    }

    /// The table of steps. Those from the record at `repeats_from` on go on for ever.
    pub fn trace(&self, repeats_from: Option<usize>) -> Trace {
        let step = |index: usize, content: &Content| match content {
            Content::Operation => self.step(index),
            Content::Words(text) => Step {
                thread: self.records[index].thread,
                line: None,
                text: text.clone(),
                note: None,
            },
        };
        let steps = self.rows.steps(self.program, step);
        let repeats_from = repeats_from.map(|from| self.rows.before(from));
        Trace { threads: self.program.names.clone(), steps, repeats_from }
    }

    /// The same with its marks, and with what a long one needs to be folded.
    pub(super) fn marked_trace(&self, repeats_from: Option<usize>) -> Trace {
        let mut trace = self.trace(repeats_from);
        for (number, why) in self.marks.take() {
            trace
                .steps
                .get_mut(number.wrapping_sub(1))
                .into_iter()
                .for_each(|step| step.mark(&why));
        }
        if trace.steps.len() > SHORT && !self.program.numbers_turns {
            for call in self.rows.whole_calls(self.records) {
                trace.steps[call.end - 1].end_call(call.len());
            }
        }
        trace
    }

    fn step(&self, index: usize) -> Step {
        let Record { thread, op, effect, remark, repeated, .. } = &self.records[index];
        let value = op.format.show(effect.reply.value);
        let result = match op.primitive().filter(|_| !op.is_statistic) {
            Some(Primitive::Load(_) | Primitive::Update(..)) => format!(" -> {value}"),
            Some(Primitive::CompareExchange { .. }) => {
                format!(" -> {}({value})", if effect.reply.ok { "Ok" } else { "Err" })
            }
            Some(Primitive::TryLock) => {
                format!(" -> {}", if effect.reply.ok { "Ok" } else { "Err" })
            }
            _ => String::new(),
        };
        let remark = remark.as_ref().map(|remark| format!(" {remark}")).unwrap_or_default();
        let repeated = (*repeated > 0)
            .then(|| format!("and {repeated} more steps of this loop, until it ends"));
        let notes: Vec<String> = self.note(index).into_iter().chain(repeated).collect();
        Step {
            thread: *thread,
            line: op.line().filter(|_| !matches!(op.primitive(), Some(Primitive::Unlock { .. }))),
            text: match op.boundary() {
                Some(_) => remark.trim_start().to_owned(),
                None => format!("{}{result}{remark}", self.call(op, Some(*thread))),
            },
            note: (!notes.is_empty()).then(|| notes.join("; ")),
        }
    }

    /// The latest record before `index` that stored to the same location.
    pub(super) fn newest_store(&self, index: usize) -> Option<usize> {
        let location = self.records[index].op.location;
        self.records[..index]
            .iter()
            .rposition(|record| record.op.location == location && record.effect.stored.is_some())
    }

    fn note(&self, index: usize) -> Option<String> {
        let Record { op, effect, .. } = &self.records[index];
        Some(match op.primitive()? {
            _ if op.is_statistic => return None,
            _ if super::is_stale(&self.records[index]) => {
                let store = self.newest_store(index)?;
                let value = op.format.show(self.records[store].effect.stored?);
                format!("stale: step {} wrote {value}", self.number(store))
            }
            Primitive::Store(..) if effect.choice != 0 => {
                format!(
                    "lands first: step {} overwrites it",
                    self.number(self.newest_store(index)?)
                )
            }
            Primitive::CompareExchange { .. } if effect.choice == SPURIOUS => {
                "fails spuriously".to_owned()
            }
            Primitive::Awake { .. } if effect.choice == SPURIOUS => {
                "spurious: nobody woke it".to_owned()
            }
            Primitive::Awake { .. } => "timed out".to_owned(),
            Primitive::FutexWait(_) if !effect.reply.ok && op.name != "wait" => {
                "woken already: no sleep".to_owned()
            }
            Primitive::FutexWait(_) if !effect.reply.ok => {
                "the word has changed: no sleep".to_owned()
            }
            Primitive::FutexWait(_) | Primitive::CondvarWait | Primitive::SemaphoreWait
                if effect.reply.ok =>
            {
                "sleeps".to_owned()
            }
            _ if !effect.woke.is_empty() => format!("wakes {}", self.list(effect.woke)),
            Primitive::FutexWake { .. } | Primitive::Notify { .. } => "wakes nobody".to_owned(),
            Primitive::SemaphoreWait | Primitive::SemaphoreSignal => {
                format!("now {}", effect.stored?)
            }
            Primitive::Update(update, ..) if update != Update::Swap => {
                format!("now {}", op.format.show(effect.stored?))
            }
            _ => return None,
        })
    }

    /// The operation as the answer wrote it, or else from its values.
    fn call(&self, op: &Op, thread: Option<usize>) -> String {
        let primitive = match &op.action {
            Action::Primitive(primitive) => *primitive,
            Action::Device(call) => return call.label.clone(),
            Action::Say(text) => return text.to_string(),
            _ => return String::new(),
        };
        let name = self.location(op);
        match primitive {
            Primitive::Unlock { .. } => return format!("unlocks {name}"),
            Primitive::Lock if op.name != "lock" => return format!("wakes and locks {name} again"),
            Primitive::Awake { .. } => return "wakes".to_owned(),
            _ => {}
        }
        let quote =
            (op.author == Author::Answer).then(|| self.program.source.quote(op.site)).flatten();
        if let Some(quote) = quote.as_ref().filter(|quote| quote.name.ends_with(op.name)) {
            let arguments = with_values(&quote.arguments, op, primitive);
            return match &quote.receiver {
                Some(receiver) => format!(
                    "{}.{}({arguments})",
                    self.receiver(op, &tidy(receiver), thread),
                    quote.name
                ),
                None => format!("{}({arguments})", tidy(&quote.name)),
            };
        }
        let show = |value| op.format.show(value);
        let arguments = match primitive {
            Primitive::Fence(order) => return format!("fence({order:?})"),
            Primitive::Load(order) => format!("{order:?}"),
            Primitive::Store(value, order) | Primitive::Update(_, value, order) => {
                format!("{}, {order:?}", show(value))
            }
            Primitive::CompareExchange { expected, new, .. } => {
                format!("{}, {}, ..", show(expected), show(new))
            }
            Primitive::FutexWait(expected) => expected.to_string(),
            _ => String::new(),
        };
        match self.names.of(op.location) {
            Some(name) => format!("{name}.{}({arguments})", op.name),
            None if primitive == Primitive::Lock => format!("locks {name}"),
            None => format!("{}({arguments}) on {name}", op.name),
        }
    }

    /// Adds the element's index where the text alone leaves it open, as in `number[j=2]`.
    fn receiver(&self, op: &Op, text: &str, thread: Option<usize>) -> String {
        let Some((element, count)) = self.names.element(op.location) else {
            return text.to_owned();
        };
        let Some((array, index, field)) = split_index(text) else { return self.location(op) };
        let same_line = |record: &&Record| {
            Some(record.thread) == thread && site_key(record.op.site) == site_key(op.site)
        };
        let varies =
            self.records.iter().filter(same_line).any(|record| record.op.location != op.location);
        let is_plain = index == "me"
            || index.parse::<usize>().is_ok()
            || (count == 2 && !varies && index.len() > 1);
        let equals = if index.contains(' ') { " = " } else { "=" };
        if is_plain { text.to_owned() } else { format!("{array}[{index}{equals}{element}]{field}") }
    }

    /// What a thread that stands at `op` does next.
    pub fn next_step(&self, op: &Op, is_asleep: bool) -> String {
        match &op.action {
            Action::Exit | Action::Rest => "finished".to_owned(),
            Action::Fail(_) => "stopped".to_owned(),
            Action::Join | Action::Settle => "waits for the others".to_owned(),
            _ if is_asleep && op.name != "wait" => format!("asleep in {}", op.name),
            _ if is_asleep => format!("asleep on {}", self.location(op)),
            _ => Some(self.call(op, None))
                .filter(|text| !text.is_empty())
                .unwrap_or_else(|| "goes on".to_owned()),
        }
    }

    /// The name and newest value of each location that has been touched.
    pub fn memory(&self, world: &World, threads: &[String]) -> Vec<(String, String)> {
        let mut memory: Vec<((String, _), String)> = Vec::new();
        for Record { op, .. } in self.records {
            let value = match op.primitive() {
                Some(Primitive::Lock | Primitive::TryLock) => world
                    .holder(op)
                    .map_or("free".to_owned(), |holder| format!("held by {}", threads[holder])),
                Some(primitive)
                    if primitive.is_atomic_access() || primitive.kind() == Some("semaphore") =>
                {
                    op.format.show(world.memory.value(op, 0))
                }
                _ => continue,
            };
            let name = (self.location(op), op.location);
            if let Err(index) = memory.binary_search_by(|(known, _)| known.cmp(&name)) {
                memory.insert(index, (name, value));
            }
        }
        memory.into_iter().map(|((name, _), value)| (name, value)).collect()
    }
}
