mod meeting;
mod places;

use checks::contract::prelude::*;

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("s1_before_s2", |cx| meeting::order().check(cx, &[Progress])),
            ("s1_does_not_wait", |cx| meeting::order().check(cx, &[Progress, Overlap])),
            ("rendezvous", |cx| meeting::rendezvous().check(cx, &[Progress])),
            ("at_most_k", |cx| {
                places::trial().check(cx, &[Progress])?;
                places::trial().check_long_past(cx, &[Progress])
            }),
            ("k_together", |cx| places::trial().check(cx, &[Progress, Overlap])),
        ],
    )
}
