//! The meaning of each operation, but for those that sleep and wake.

use super::{Fault, Setting, Threads, World};
use crate::program::device::{Access, Boundary, DeviceOp, Event};
use crate::program::op::{Action, Effect, Op};
use crate::program::primitive::{Author, Primitive, Reply};
use crate::program::schedule::{SPURIOUS, TIMEOUT};
use crate::program::violation::Violation;
use crate::world::memory::{Race, Write};
use report::Verdict;
use std::rc::Rc;
use std::sync::atomic::Ordering;

impl World {
    pub fn apply(
        &mut self,
        setting: &mut Setting,
        threads: &impl Threads,
        thread: usize,
        op: &Op,
        effect: &mut Effect,
    ) -> Result<(), Fault> {
        if matches!(effect.choice, SPURIOUS | TIMEOUT) {
            self.misbehaviours -= 1;
        }
        self.memory.performs(thread, op);
        match &op.action {
            Action::Primitive(primitive) => {
                self.apply_primitive(
                    setting,
                    thread,
                    threads.local_state(thread),
                    op,
                    *primitive,
                    effect,
                )?;
                check_rules(setting, op, *primitive)?;
                let Reply { value, ok, .. } = effect.reply;
                let (location, author, woke) = (op.location, op.author, effect.woke);
                self.announce(
                    thread,
                    &Event::Access(Access {
                        primitive: *primitive,
                        location,
                        author,
                        value,
                        ok,
                        woke,
                    }),
                )?;
                if self.is_asleep(thread) {
                    self.cross(setting, thread, Some(Boundary::Return));
                    self.announce(thread, &Event::Waits)?;
                }
            }
            Action::Device(call) => {
                self.cross(setting, thread, call.boundary);
                self.apply_device(call, effect)?
            }
            Action::Outcome(text) => setting.add_outcome(text),
            Action::Choose(_) => effect.reply.value = effect.choice.into(),
            Action::Misbehave => effect.reply.ok = effect.choice == SPURIOUS,
            Action::Settle => effect.reply.value = self.status(threads).runnable.0.into(),
            Action::Join => {
                self.everyone().iter().for_each(|other| self.memory.synchronize(other, thread))
            }
            Action::Synchronize { from, to } => self.memory.synchronize(*from, *to),
            Action::Rest => effect.reply.ok = true,
            Action::Fail(violation) => return Err(Fault::Violation(Rc::clone(violation))),
            Action::Say(_) | Action::Checkpoint(_) | Action::Milestone | Action::Exit => {}
        }
        Ok(())
    }

    fn cross(&mut self, setting: &Setting, thread: usize, boundary: Option<Boundary>) {
        match boundary.filter(|_| setting.program.orders_calls) {
            None => {}
            Some(Boundary::Return) => self.memory.end_call(&setting.layout, thread),
            Some(_) => self.memory.start_call(thread),
        }
    }

    fn apply_device(&mut self, call: &DeviceOp, effect: &mut Effect) -> Result<(), Violation> {
        let slot =
            self.devices.iter_mut().find(|slot| slot.kind == call.kind).ok_or_else(|| {
                let name = call.type_name.rsplit("::").next().unwrap_or_default();
                Violation::new(Verdict::Rule, format!("this check does not simulate `{name}`"))
                    .explain("Use only the primitives that the task names.")
            })?;
        let before = slot.digest;
        effect.reply = slot.change(|device| (call.run)(device));
        effect.changed = slot.digest != before;
        Ok(())
    }

    fn apply_primitive(
        &mut self,
        setting: &mut Setting,
        thread: usize,
        local_state: u64,
        op: &Op,
        primitive: Primitive,
        effect: &mut Effect,
    ) -> Result<(), Fault> {
        let (memory, layout) = (&mut self.memory, &mut setting.layout);
        match primitive {
            // These order nothing, and in memory they would only multiply the states.
            Primitive::Load(Ordering::Relaxed) | Primitive::Store(_, Ordering::Relaxed)
                if op.is_statistic =>
            {
                effect.reply.value = op.initial
            }
            Primitive::Load(order) => {
                effect.reply.value = memory.load(layout, thread, op, order, effect.choice.into())
            }
            Primitive::Store(value, order) => {
                let age = effect.choice.into();
                if age == 0 {
                    (effect.changed, effect.stored) = (memory.value(op, 0) != value, Some(value));
                }
                memory.store(layout, thread, op, value, order, Write::Store { age });
            }
            Primitive::Update(update, operand, order) => {
                let new = update.apply(memory.value(op, 0), operand, op.format);
                let old = memory.update(layout, thread, op, order, new);
                (effect.reply.value, effect.changed, effect.stored) = (old, new != old, Some(new));
            }
            Primitive::CompareExchange { expected, new, success, failure, .. } => {
                let ok = memory.value(op, 0) == expected && effect.choice == 0;
                let old = if ok {
                    memory.expect_load(layout, thread, op, failure);
                    (effect.changed, effect.stored) = (new != expected, Some(new));
                    memory.update(layout, thread, op, success, new)
                } else {
                    let age = if effect.choice == SPURIOUS { 0 } else { effect.choice.into() };
                    memory.load(layout, thread, op, failure, age)
                };
                effect.reply = Reply::new(old, ok);
            }
            Primitive::Fence(order) => memory.fence(layout, thread, order),
            Primitive::Read | Primitive::Write
                if op.name.is_empty() && !setting.program.minds_races => {}
            Primitive::Read | Primitive::Write => {
                let contents = if op.writes_data() { op.contents(0, local_state) } else { 0 };
                let version = (primitive == Primitive::Write).then_some(contents);
                effect.changed = version.is_some();
                effect.reply.value = memory
                    .access_plain(layout, thread, op.location, version)
                    .map_err(|Race { reader }| Fault::Race { reader })?;
            }
            _ => self.apply_blocking(setting, thread, local_state, op, primitive, effect),
        }
        Ok(())
    }
}

fn check_rules(setting: &Setting, op: &Op, primitive: Primitive) -> Result<(), Violation> {
    if op.author == Author::Check {
        return Ok(());
    }
    match setting.program.rules.iter().find_map(|objection| objection(primitive)) {
        None => Ok(()),
        Some(remedy) => {
            let place = op.line().map_or("the answer".to_owned(), |line| format!("line {line}"));
            let message =
                format!("{place} breaks a rule of this exercise by calling `{}`", op.name);
            Err(Violation {
                line: op.line(),
                ..Violation::new(Verdict::Rule, message).explain(remedy)
            })
        }
    }
}
