//! A section with `k` places.

use checks::contract::prelude::*;
use ex21_signaling::Multiplex;

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Call {
    Enter,
    Leave,
}

#[derive(Clone, Hash)]
pub struct Room {
    k: usize,
    inside: usize,
}

impl Terms for Room {
    type Call = Call;

    fn visit(&self, _: usize, _: &mut Draw) -> Vec<Call> {
        vec![Call::Enter, Call::Leave]
    }

    fn start(&mut self, call: Call, _: &mut Moment<Call>) {
        self.inside -= usize::from(call == Call::Leave);
    }

    fn finish(&mut self, call: Call, _: &mut Moment<Call>) -> Ruling {
        self.inside += usize::from(call == Call::Enter);
        let message = || format!("{} threads are inside, and k is {}", self.inside, self.k);
        let crowded = || Violation::new(Verdict::MutualExclusion, message());
        (self.inside <= self.k).then_some(Value::Nothing).ok_or_else(crowded)
    }

    fn overdue(&self, call: Call, at: &Moment<Call>, may_finish: bool) -> Option<Violation> {
        let deed = format!("is kept out with only {} of {} places taken", self.inside, self.k);
        let is_stuck = call == Call::Leave || self.inside == 0;
        may_finish.then(|| {
            if is_stuck { at.left_waiting() } else { at.violation(Verdict::NoOverlap, deed) }
        })
    }

    fn lap(&self) -> Vec<Call> {
        vec![Call::Enter, Call::Leave]
    }

    fn parameters(&self) -> String {
        format!("k = {}", self.k)
    }
}

pub fn trial() -> Trial<Room> {
    let perform = |multiplex: &Multiplex, call, _| match call {
        Call::Enter => Value::after(|| multiplex.enter()),
        Call::Leave => Value::after(|| multiplex.leave()),
    };
    let room = |draw: &mut Draw| Room { k: draw.size(1..=70_000), inside: 0 };
    Trial::new(room, |room| Multiplex::new(room.k as u32), perform)
        .threads(1..=14)
        .acting_on_return()
}
