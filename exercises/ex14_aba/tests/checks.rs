mod stack;

use checks::contract::prelude::*;
use checks::counters::Counter;
use workbook::llsc::Word;

/// `get` is the check's own, so its load stays out of traces.
const COUNTER: Counter<Word> = Counter {
    new: Word::new,
    increment: ex14_aba::increment,
    get: |count| checks::model::in_last_step(|| count.load()),
};

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("increment", |cx| COUNTER.no_lost_update(cx)),
            ("increment_lock_free", |cx| COUNTER.lock_free(cx)),
            ("linearizable", |cx| stack::trial().with_fresh_reads().check(cx, &[Progress])),
            ("publishes", |cx| stack::trial().check(cx, &[Visibility])),
            ("lock_free", |cx| {
                stack::trial().stopping(Stop::Freeze, 2).with_fresh_reads().check(cx, &[Progress])
            }),
        ],
    )
}
