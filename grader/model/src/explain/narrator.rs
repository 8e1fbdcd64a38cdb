//! Tells each operation of a run in the answer's own words.

use super::names::{Names, split_index, tidy};
use crate::program::op::{Action, Op, site_key};
use crate::program::primitive::{Author, Primitive};
use crate::program::scenario::Program;
use crate::program::schedule::SPURIOUS;
use crate::program::value::Update;
use crate::run::Record;
use crate::world::World;
use report::{Step, Trace};

pub(crate) struct Narrator<'a> {
    pub(super) program: &'a Program,
    pub(super) records: &'a [Record],
    names: Names,
}

pub(super) fn is_shown(record: &Record) -> bool {
    match &record.op.action {
        Action::Primitive(Primitive::Awake { .. }) => {
            record.effect.choice == SPURIOUS || !record.effect.reply.ok
        }
        _ if record.op.boundary().is_some() => {
            record.remark.as_ref().is_some_and(|text| !text.is_empty())
        }
        _ => !record.op.hidden,
    }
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
        Narrator { program, records, names: Names::new(&*program.source, program.threads()) }
    }

    /// The number of the step that shows the record at `index`, or that it is part of.
    pub(super) fn number(&self, index: usize) -> usize {
        let thread = self.records[index].thread;
        let own = self.records[..=index]
            .iter()
            .rposition(|record| record.thread == thread && is_shown(record));
        self.records[..=own.unwrap_or(index)].iter().filter(|record| is_shown(record)).count()
    }

    pub(super) fn thread(&self, thread: usize) -> &str {
        &self.program.names[thread]
    }

    pub(super) fn list(&self, threads: crate::program::thread_set::ThreadSet) -> String {
        let names: Vec<&str> = threads.iter().map(|thread| self.thread(thread)).collect();
        match names.split_last() {
            Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
            _ => names.concat(),
        }
    }

    pub(super) fn location(&self, op: &Op) -> String {
        self.names.of(op.location).unwrap_or_else(|| format!("data{}", op.location))
    }

    /// The table of steps. Those from the record at `repeats_from` on go on for ever.
    pub fn trace(&self, repeats_from: Option<usize>) -> Trace {
        let shown = self.records.iter().enumerate().filter(|(_, record)| is_shown(record));
        Trace {
            threads: self.program.names.clone(),
            steps: shown.map(|(index, _)| self.step(index)).collect(),
            repeats_from: repeats_from
                .map(|from| self.records[..from].iter().filter(|record| is_shown(record)).count()),
        }
    }

    fn step(&self, index: usize) -> Step {
        let Record { thread, op, effect, remark, repeated } = &self.records[index];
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
        format!("{name}.{}({arguments})", op.name)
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
