//! The event count and the sequencer.

use Call::{Advance, Read, Ticket, WaitFor};
use checks::contract::prelude::*;
use ex34_events::{EventCount, Sequencer};

/// The latest advances whose data is followed.
const TRACED: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    Advance,
    Read,
    WaitFor(u64),
    Ticket,
}

#[derive(Clone, Default, Hash)]
pub struct Count {
    is_sequencer: bool,
    count: u64,
    /// What was written before each of the latest advances, the newest first.
    advances: Vec<Data>,
}

impl Terms for Count {
    type Call = Call;

    fn visit(&self, _: usize, draw: &mut Draw) -> Vec<Call> {
        vec![match if self.is_sequencer { Ticket } else { draw.pick(&[Advance, WaitFor(0), Read]) }
        {
            WaitFor(_) if draw.value(0..=40) == 40 => WaitFor(draw.value(1 << 8..=u64::MAX)),
            WaitFor(_) => WaitFor([3, 4, 2, 5, 1, 0][draw.size(0..=5)]),
            call => call,
        }]
    }

    /// A value is drawn as how far it is from two below the count.
    fn resolve(&self, call: Call, _: usize) -> Option<Call> {
        let WaitFor(offset) = call else { return Some(call) };
        Some(WaitFor(self.count.saturating_add(offset).saturating_sub(2)))
    }

    fn start(&mut self, call: Call, at: &mut Moment<Call>) {
        if call == Advance {
            at.writes(at.note());
        }
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        let count = self.count;
        self.count += u64::from(matches!(call, Advance | Ticket));
        let later = match call {
            Ticket => return Ok(count.into()),
            Advance => {
                self.advances.insert(0, at.note());
                self.advances.truncate(TRACED);
                return Ok(Value::Nothing);
            }
            Read => 0,
            WaitFor(value) => {
                at.only_on_return().and(count.checked_sub(value).ok_or_else(|| {
                    at.violation(
                        Verdict::WrongResult,
                        format!("returns from `wait_for({value})` while the count is {count}"),
                    )
                }))?
            }
        };
        self.advances.iter().skip(later as usize).for_each(|&data| at.reads(data));
        Ok(if call == Read { count.into() } else { Value::Nothing })
    }

    fn lap(&self) -> Vec<Call> {
        vec![if self.is_sequencer { Ticket } else { Advance }]
    }

    fn audit(&self) -> Vec<Call> {
        vec![if self.is_sequencer { Ticket } else { Read }]
    }
}

pub fn event_count() -> Trial<Count> {
    Trial::new(
        |_| Count::default(),
        |_| EventCount::new(),
        |count, call, _| match call {
            Advance => Value::after(|| count.advance()),
            WaitFor(value) => Value::after(|| count.wait_for(value)),
            _ => Value::Number(count.read()),
        },
    )
}

pub fn sequencer() -> Trial<Count> {
    let count = |_: &mut Draw| Count { is_sequencer: true, ..Count::default() };
    Trial::new(count, |_| Sequencer::new(), |tickets, _, _| Value::Number(tickets.ticket()))
}
