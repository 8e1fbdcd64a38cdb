use checks::contract::prelude::*;
use checks::counters::Counter;
use checks::stacks;
use ex14_aba::Stack;
use workbook::llsc::Word;

/// `get` is the check's own, so its load stays out of traces.
const COUNTER: Counter<Word> = Counter {
    new: Word::new,
    increment: ex14_aba::increment,
    get: |count| checks::model::in_last_step(|| count.load()),
};

const STACK: stacks::Stack<Stack> =
    stacks::Stack { new: Stack::new, push: |s, node| s.push(node), pop: |s| s.pop() };

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("increment", |cx| COUNTER.no_lost_update(cx)),
            ("increment_lock_free", |cx| COUNTER.lock_free(cx)),
            ("linearizable", |cx| {
                STACK.trial().with_fresh_reads().check(cx, &[Progress])?;
                STACK.trial().with_fresh_reads().check_aba(cx, &[Progress])
            }),
            ("publishes", |cx| STACK.trial().check(cx, &[Visibility])),
            ("lock_free", |cx| {
                STACK.trial().stopping(Stop::Freeze, 2).with_fresh_reads().check(cx, &[Progress])
            }),
        ],
    )
}
