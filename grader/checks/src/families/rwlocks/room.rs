//! Who may be in the room that a readers-writer lock guards, and who goes first.

use crate::contract::prelude::*;
use Call::{EndRead, EndWrite, StartRead, StartWrite};

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    StartRead,
    EndRead,
    StartWrite,
    EndWrite,
}

/// Who goes first.
#[derive(Clone, Copy, Default, PartialEq, Hash)]
pub enum Policy {
    /// Anybody may.
    #[default]
    Any,
    /// Only a writer who is inside keeps a reader out.
    ReadersFirst,
    /// No reader gets in while a writer is waiting.
    WritersFirst,
    /// Whoever came first.
    Fair,
}

/// The terms of a readers-writer lock.
#[derive(Clone, Default, Hash)]
pub struct Room {
    pub(super) policy: Policy,
    pub(super) readers: ThreadSet,
    pub(super) writers: ThreadSet,
}

impl Terms for Room {
    type Call = Call;

    fn visit(&self, _: usize, draw: &mut Draw) -> Vec<Call> {
        draw.pick(&[[StartRead, EndRead], [StartWrite, EndWrite]]).to_vec()
    }

    fn start(&mut self, _: Call, at: &mut Moment<Call>) {
        self.readers.remove(at.me());
        self.writers.remove(at.me());
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        let (me, writes) = (at.me(), call == StartWrite);
        if matches!(call, EndRead | EndWrite) {
            return Ok(Value::Nothing);
        }
        let verb = |writes| if writes { "writes" } else { "reads" };
        if let Some(rival) = self.writers.first().or(self.readers.first().filter(|_| writes)) {
            let deed =
                format!("{} while P{rival} {}", verb(writes), verb(self.writers.contains(rival)));
            return Err(at.violation(Verdict::MutualExclusion, deed));
        }
        // Readers that are let in together may return in any order.
        let rivals = at.others(|other| other == StartWrite || (writes && other == StartRead));
        match (self.policy, (rivals & at.waiting()).first(), (rivals & at.ahead()).first()) {
            (Policy::WritersFirst, Some(writer), _) if !writes => {
                let why = "Under writers first, readers stay out until no writer is left waiting, even readers who came earlier.";
                return Err(at
                    .violation(
                        Verdict::WrongResult,
                        format!("reads while P{writer} is waiting to write"),
                    )
                    .explain(why));
            }
            (Policy::Fair, _, Some(passed)) => {
                let deed = format!(
                    "gets in before P{passed}, which was already waiting when P{me} arrived"
                );
                return Err(at.violation(Verdict::BoundedWaiting, deed));
            }
            _ if writes => (self.writers.insert(me), at.writes(Data::shared(0))),
            _ => (self.readers.insert(me), at.reads(Data::shared(0))),
        };
        Ok(Value::Nothing)
    }

    fn overdue(&self, call: Call, at: &Moment<Call>, _: bool) -> Option<Violation> {
        if (self.readers | self.writers).is_empty() || matches!(call, EndRead | EndWrite) {
            return Some(at.left_waiting());
        }
        let reader = self.readers.first().filter(|_| call == StartRead)?;
        let writers = at.others(|other| other == StartWrite);
        let (verdict, why) = match self.policy {
            _ if writers.is_empty() => (
                Verdict::NoOverlap,
                "No writer is inside or waiting, so every reader must get in. One lock for all is \
                 safe, but makes readers take turns. So does waking only one of them.",
            ),
            Policy::ReadersFirst => (
                Verdict::WrongResult,
                "Under readers first, only a writer who is inside keeps a reader out. One who waits does not.",
            ),
            Policy::Fair if writers.iter().all(|writer| at.came_before(writer)) => (
                Verdict::NoOverlap,
                "Every writer who waits came later, so none is a reason to wait.",
            ),
            _ => return None,
        };
        Some(at.violation(verdict, format!("cannot read while P{reader} does")).explain(why))
    }

    fn lap(&self) -> Vec<Call> {
        vec![StartRead, EndRead, StartWrite, EndWrite]
    }

    fn words(call: Call) -> [Option<&'static str>; 2] {
        let starts = ["wants to read", "stops reading", "wants to write", "stops writing"];
        [starts, ["reads", "", "writes", ""]].map(|words| Some(words[call as usize]))
    }
}
