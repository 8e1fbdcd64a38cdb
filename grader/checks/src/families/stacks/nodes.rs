//! Threads that pop nodes and push them back.

use crate::contract::prelude::*;
use Call::{Pop, Push, PushOwn};

#[derive(Clone, Copy, Debug, Hash)]
pub enum Call {
    Push(usize),
    Pop,
    /// Stands for a push of the thread's oldest node, or of a later one.
    PushOwn(usize),
}

/// The terms of a stack of numbered nodes, which a thread may push only while it owns them.
#[derive(Clone, Hash)]
pub struct Nodes {
    pub(super) count: usize,
    /// The top is last.
    pub(super) stacked: Vec<usize>,
    owned: Vec<Vec<usize>>,
}

impl Nodes {
    pub(super) fn draw(draw: &mut Draw) -> Self {
        let used = draw.threads() + draw.size(0..=300) + draw.pick(&[0, 2]);
        let count = used.max(draw.value(0..=1000) as usize);
        let mut stacked = draw.indices(used.min(12), count);
        let spare = Vec::from_iter((0..count).filter(|node| !stacked.contains(node)));
        stacked.extend(&spare[..used - stacked.len()]);
        let owned = stacked.drain(..draw.threads()).map(|node| vec![node]).collect();
        stacked.reverse();
        Nodes { count, stacked, owned }
    }
}

impl Terms for Nodes {
    type Call = Call;

    fn visit(&self, _: usize, draw: &mut Draw) -> Vec<Call> {
        vec![if draw.pick(&[true, false]) { Pop } else { PushOwn(draw.value(0..=3) as usize) }]
    }

    fn resolve(&self, call: Call, thread: usize) -> Option<Call> {
        let PushOwn(index) = call else { return Some(call) };
        let owned = &self.owned[thread];
        Some(if owned.is_empty() { Pop } else { Push(owned[index % owned.len()]) })
    }

    fn start(&mut self, call: Call, at: &mut Moment<Call>) {
        if let Push(node) = call {
            at.writes(Data::shared(node));
        }
    }

    fn finish(&mut self, call: Call, at: &mut Moment<Call>) -> Ruling {
        if let Push(node) = call {
            self.owned[at.me()].retain(|&owned| owned != node);
            self.stacked.push(node);
            return Ok(Value::Nothing);
        }
        let top = self.stacked.pop().inspect(|&node| at.writes(Data::shared(node)));
        self.owned.get_mut(at.me()).into_iter().for_each(|owned| owned.extend(top));
        Ok(top.into())
    }

    fn lap(&self) -> Vec<Call> {
        vec![Push(self.owned[0][0]), Pop]
    }

    fn audit(&self) -> Vec<Call> {
        vec![Pop; 4]
    }

    fn parameters(&self) -> String {
        let top = Vec::from_iter(self.stacked.iter().rev().take(6).map(usize::to_string));
        let more = if self.stacked.len() > top.len() { " on more" } else { "" };
        match top.join(" on ") {
            stack if stack.is_empty() => format!("{} nodes, an empty stack", self.count),
            stack => format!("{} nodes, a stack of node {stack}{more}", self.count),
        }
    }
}
