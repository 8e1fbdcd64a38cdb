//! A queue of limited length.

use crate::contract::prelude::*;
use Call::{Put, Take};
use std::collections::VecDeque;

#[derive(Clone, Copy, Debug, Hash)]
pub enum Call {
    Put(u64),
    Take,
}

/// The terms of a bounded buffer. Only [`Overlap`] holds it to its capacity.
#[derive(Clone, Hash)]
pub struct Queue {
    pub(super) capacity: usize,
    /// Each with what its producer wrote before `put`.
    items: VecDeque<(u64, Data)>,
    puts: u64,
    /// It has held too many items. The rest of such a run is left to the check of the capacity.
    has_overflowed: bool,
}

impl Queue {
    pub(super) fn draw(draw: &mut Draw) -> Self {
        Queue::new(draw.size(1..=300))
    }

    pub(super) fn new(capacity: usize) -> Self {
        Queue { capacity, items: VecDeque::new(), puts: 0, has_overflowed: false }
    }
}

impl Terms for Queue {
    type Call = Call;

    fn visit(&self, _: usize, draw: &mut Draw) -> Vec<Call> {
        vec![if draw.pick(&[true, false]) { Put(draw.value(0..=u64::MAX)) } else { Take }]
    }

    /// The lowest values stand for the next of 1, 2, 3 and so on, which are easy to tell apart.
    fn resolve(&self, call: Call, _: usize) -> Option<Call> {
        Some(match call {
            Put(0..=2) => Put(self.puts + 1),
            Put(3) => Put(0),
            _ => call,
        })
    }

    fn start(&mut self, call: Call, at: &mut Moment<Call>) {
        if let Put(item) = call {
            self.puts += u64::from(item == self.puts + 1);
            at.writes(at.note());
        }
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        if self.has_overflowed {
            return at.only_on_return().map(|()| at.result().unwrap_or(Value::Nothing));
        }
        let Put(item) = call else {
            let empty =
                || at.violation(Verdict::WrongResult, "takes an item that nobody has put in");
            let (item, data) = self.items.pop_front().ok_or_else(empty)?;
            at.reads(data);
            return Ok(item.into());
        };
        self.items.push_back((item, at.note()));
        self.has_overflowed = self.items.len() > self.capacity;
        if self.has_overflowed && (at.judges(Overlap) || at.result().is_none()) {
            let message =
                format!("a buffer for {} holds {} items", self.capacity, self.items.len());
            let why =
                "`put` must wait while the buffer is full: that is what slows producers down.";
            return Err(Violation::new(Verdict::WrongResult, message).explain(why));
        }
        Ok(Value::Nothing)
    }

    fn overdue(&self, call: Call, at: &Moment<Call>, may_finish: bool) -> Option<Violation> {
        let slots = format!("{} of {} slots are in use", self.items.len(), self.capacity);
        (may_finish && !self.has_overflowed).then(|| match call {
            Put(_) if !self.items.is_empty() => {
                let why = "Each free slot must let one producer go on, so that producers can run that far ahead.";
                at.violation(Verdict::NoOverlap, format!("waits in `put`, though only {slots}")).explain(why)
            }
            _ => at.left_waiting().explain(format!("{slots}.")),
        })
    }

    fn lap(&self) -> Vec<Call> {
        vec![Put(7), Take]
    }

    fn fill(&self) -> Option<[Call; 2]> {
        Some([Put(0), Take])
    }

    fn parameters(&self) -> String {
        format!("capacity {}", self.capacity)
    }
}
