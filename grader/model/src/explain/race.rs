//! Names the two accesses of a data race.

use super::{Narrator, uses_atomics};
use crate::program::primitive::Primitive;
use crate::run::Record;
use report::{Failure, Verdict};

pub(super) fn failure(narrator: &Narrator, reader: Option<usize>) -> Box<Failure> {
    let records = narrator.records;
    let (second, earlier) = records.split_last().expect("a race ends in an access");
    let conflicts = |record: &Record| {
        record.op.location == second.op.location
            && match reader {
                Some(reader) => {
                    record.thread == reader && record.op.primitive() == Some(Primitive::Read)
                }
                None => record.op.primitive() == Some(Primitive::Write),
            }
    };
    let first = earlier.iter().rposition(conflicts).unwrap_or(0);
    let (a, b) = (narrator.thread(records[first].thread), narrator.thread(second.thread));
    let data = match second.op.name {
        "" => "the guarded data".to_owned(),
        _ => narrator.quoted(&second.op),
    };
    let access = |index: usize| {
        let op = &records[index].op;
        let verb = if op.primitive() == Some(Primitive::Write) { "writes" } else { "reads" };
        // The check's own access has no row.
        let why = if op.hidden { format!("and {verb} the data") } else { String::new() };
        format!("{verb} it at step {}", narrator.mark(index, why))
    };
    let mut failure =
        Failure::new(Verdict::DataRace, format!("data race: {a} and {b} use {data} in no order"));
    failure.line = second.op.line();
    // With atomics, what is said of memory ordering names the remedy.
    let remedy = match uses_atomics(records) {
        true => String::new(),
        false => format!(
            " For that, {a} must unlock or signal afterwards, and {b} must lock or wait on the same thing first."
        ),
    };
    failure.explain(format!(
        "{a} {} and {b} {}, but the first does not happen before the second.{remedy}",
        access(first),
        access(earlier.len()),
    ))
}
