mod multiplex;
mod order;

use checks::contract::prelude::*;

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("s1_before_s2", |cx| order::order().check(cx, &[Progress])),
            ("s1_does_not_wait", |cx| order::order().check(cx, &[Progress, Overlap])),
            ("rendezvous", |cx| order::rendezvous().check(cx, &[Progress])),
            ("at_most_k", |cx| multiplex::trial().check(cx, &[Progress])),
            ("k_together", |cx| multiplex::trial().check(cx, &[Progress, Overlap])),
        ],
    )
}
