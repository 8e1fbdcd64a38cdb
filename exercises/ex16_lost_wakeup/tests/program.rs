//! The producer and the consumer. Only the number of items in the buffer matters.

use crate::forgetful::Forgetful;
use checks::model::{self, Device, Scenario};

pub struct Buffer {
    slots: i32,
    producer: Forgetful,
    consumer: Forgetful,
}

impl Buffer {
    fn produce(&self) {
        while read_count() == self.slots {
            self.producer.sleep();
        }
        if change_count("puts an item in", 1) == 1 {
            self.consumer.wakeup();
        }
    }

    fn consume(&self) {
        while read_count() == 0 {
            self.consumer.sleep();
        }
        if change_count("takes an item out", -1) == self.slots - 1 {
            self.producer.wakeup();
        }
    }
}

pub fn scenario(slots: i32, items: usize) -> Scenario<Buffer> {
    let name = format!("a buffer of {slots}, and {items} to pass through it");
    Scenario::new(name, move || Buffer {
        slots,
        producer: Forgetful::default(),
        consumer: Forgetful::default(),
    })
    .device(Count(0))
    .thread("producer", move |buffer| model::rounds(items).for_each(|_| buffer.produce()))
    .thread("consumer", move |buffer| model::rounds(items).for_each(|_| buffer.consume()))
}

#[derive(Clone, Hash)]
struct Count(i32);

impl Device for Count {}

#[track_caller]
fn read_count() -> i32 {
    let count = model::step("reads count", |count: &mut Count| count.0);
    model::remark(|| format!("-> {count}"));
    count
}

#[track_caller]
fn change_count(label: &str, change: i32) -> i32 {
    let count = model::step(label, move |count: &mut Count| {
        count.0 += change;
        count.0
    });
    model::remark(|| format!("(count is {count})"));
    count
}
