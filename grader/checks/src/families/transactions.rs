//! Transactions, each of which must fit some moment between its start and its end.

use crate::contract::prelude::*;
use Call::{Begin, Commit, End, Read, Write};

/// The result of a call that aborts its transaction.
pub const CONFLICT: Value = Value::Word("Conflict");

/// The steps of a transaction.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    /// Starts one.
    Begin,
    /// Reads a cell.
    Read(usize),
    /// Writes a value to a cell.
    Write(usize, u64),
    /// Tries to make its writes count.
    Commit,
    /// Drops the transaction, if it has not committed.
    End,
}

/// Cells by their place in [`Memory::used`].
#[derive(Clone, Default, Hash)]
struct Transaction {
    reads: Vec<(usize, u64)>,
    writes: Vec<(usize, u64)>,
    /// The states of memory during its life that fit all that it has read.
    views: Vec<Vec<u64>>,
    /// As bits, the cells that it has used, and those of the transactions that it has overlapped.
    own: u32,
    foreign: Option<u32>,
}

impl Transaction {
    fn fits(&self, memory: &[u64]) -> bool {
        self.reads.iter().all(|&(place, value)| memory[place] == value)
    }

    fn conflicts(&self) -> bool {
        self.own & self.foreign.unwrap_or(0) != 0
    }
}

/// The terms of a transactional memory whose cells start at 0.
#[derive(Clone, Hash)]
pub struct Memory {
    /// Whether the reads of a transaction that never commits are judged too.
    is_opaque: bool,
    /// How many there are. A program uses some of them.
    pub cells: usize,
    used: Vec<usize>,
    values: Vec<u64>,
    open: Vec<Option<Transaction>>,
}

fn wrong(message: &str) -> Ruling {
    Err(Violation::new(Verdict::WrongResult, message).explain("Every cell starts at 0."))
}

impl Memory {
    /// Draws the first state. If it `is_opaque`, even a transaction that aborts sees no torn view.
    pub fn draw(draw: &mut Draw, is_opaque: bool) -> Self {
        let count = draw.size(2..=24);
        let cells = count.max(draw.value(0..=300) as usize);
        let (used, open) = (draw.indices(count, cells), vec![None; draw.threads() + 1]);
        Memory { is_opaque, cells, used, values: vec![0; count], open }
    }

    fn place(&self, cell: usize) -> usize {
        self.used.iter().position(|&used| used == cell).expect("only these cells are drawn")
    }

    fn commit(&mut self, me: usize) -> Ruling {
        let own = self.open[me].clone().expect("it has begun");
        if own.views.is_empty() || !(own.writes.is_empty() || own.fits(&self.values)) {
            return wrong(
                "not serializable: in no order do the committed transactions read these values",
            );
        }
        own.writes.iter().for_each(|&(place, value)| self.values[place] = value);
        for other in self.open.iter_mut().flatten() {
            if other.fits(&self.values) && !other.views.contains(&self.values) {
                other.views.push(self.values.clone());
            }
        }
        Ok(Value::Nothing)
    }
}

impl Terms for Memory {
    type Call = Call;

    fn visit(&self, thread: usize, draw: &mut Draw) -> Vec<Call> {
        let mut calls = vec![Begin];
        for stamp in
            (10 * thread as u64 + 11..).take(draw.size(1..=24) + draw.value(0..=2) as usize)
        {
            let cell = draw.pick(&self.used);
            let mut value = || [stamp, 0, stamp + 5].get(draw.value(0..=3) as usize).copied();
            let value = value().unwrap_or_else(|| draw.value(0..=u64::MAX));
            calls.push(draw.pick(&[Read(cell), Write(cell, value)]));
        }
        calls.push(Commit);
        calls
    }

    fn start(&mut self, call: Call, at: &mut Moment<Call>) {
        let bit = if let Read(cell) | Write(cell, _) = call { 1 << self.place(cell) } else { 0 };
        let views = vec![self.values.clone()];
        let mut own =
            self.open[at.me()].take().unwrap_or(Transaction { views, ..Default::default() });
        own.own |= bit;
        for other in self.open.iter_mut().flatten() {
            *own.foreign.get_or_insert(0) |= other.own;
            *other.foreign.get_or_insert(0) |= own.own;
        }
        self.open[at.me()] = Some(own);
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        let place = if let Read(cell) | Write(cell, _) = call { self.place(cell) } else { 0 };
        let own = self.open[at.me()].as_mut().expect("it has begun");
        match (call, at.result()) {
            (_, Some(CONFLICT)) if own.foreign.is_none() && at.judges(Progress) => {
                return wrong("a transaction aborts with nobody else there");
            }
            (_, Some(CONFLICT)) if !own.conflicts() && at.judges(Overlap) => {
                let message = "a transaction aborts, though no other uses its cells";
                return Err(Violation::new(Verdict::NoOverlap, message));
            }
            (_, Some(CONFLICT)) => return Ok(CONFLICT),
            (Commit, _) => return self.commit(at.me()),
            (Read(_), Some(Value::Number(value))) => {
                if let Some(&(_, written)) = own.writes.iter().rfind(|write| write.0 == place) {
                    return Ok(written.into());
                }
                own.reads.push((place, value));
                own.views.retain(|view| view[place] == value);
                if self.is_opaque && own.views.is_empty() {
                    return wrong(
                        "torn view: a transaction reads values that never stood together",
                    );
                }
                return Ok(value.into());
            }
            (Write(_, value), _) => own.writes.push((place, value)),
            (End, _) => self.open[at.me()] = None,
            _ => {}
        }
        at.only_on_return().map(Value::from)
    }

    fn overdue(&self, _: Call, at: &Moment<Call>, _: bool) -> Option<Violation> {
        let mut paused = (0..self.open.len()).filter(|&other| at.call_of(other).is_none());
        if !paused.any(|other| self.open[other].is_some()) {
            return Some(at.left_waiting());
        }
        let deed = "waits for the end of a transaction that uses other cells";
        (!self.open[at.me()].as_ref()?.conflicts()).then(|| at.violation(Verdict::NoOverlap, deed))
    }

    fn lap(&self) -> Vec<Call> {
        vec![Begin, Read(self.used[0]), Write(self.used[0], 0), Commit]
    }

    fn audit(&self) -> Vec<Call> {
        [vec![Begin], self.used.iter().map(|&cell| Read(cell)).collect(), vec![Commit]].concat()
    }

    fn parameters(&self) -> String {
        format!("{} cells", self.cells)
    }

    fn words(call: Call) -> [Option<&'static str>; 2] {
        match call {
            Begin => [Some("begins"), Some("")],
            End => [Some(""), Some("")],
            _ => [None, None],
        }
    }
}
