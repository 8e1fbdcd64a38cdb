//! The critical section that a lock is tried on.

use model::{Device, ThreadSet, Verdict, Violation};

/// Who is in the critical section.
#[derive(Clone, Default, Hash)]
pub struct Section {
    inside: ThreadSet,
}

impl Device for Section {}

impl Section {
    /// Enters, and fails the run if somebody is inside already.
    pub fn enter() {
        let me = model::me();
        model::say("enters");
        let other = model::ghost(move |section: &mut Section| {
            let other = section.inside.first();
            section.inside.insert(me);
            other
        });
        if let Some(other) = other {
            model::fail(both_inside(me, other));
        }
    }

    /// Leaves. This is a step, so others may run while the thread is inside.
    pub fn leave() {
        let me = model::me();
        model::step("leaves", move |section: &mut Section| section.inside.remove(me));
    }
}

pub(super) fn both_inside(one: usize, other: usize) -> Violation {
    let (first, second) = (one.min(other), one.max(other));
    let message = format!("P{first} and P{second} are both in the critical section");
    Violation::new(Verdict::MutualExclusion, message)
}
