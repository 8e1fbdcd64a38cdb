mod elision;
mod stm;

use checks::contract::prelude::*;

fn serializable(cx: &mut Context) -> Outcome {
    stm::trial(false).check(cx, &[Progress])?;
    stm::trial(false).check_long_past(cx, &[Progress])
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("serializable", serializable),
            ("no_torn_view", |cx| stm::trial(true).check(cx, &[])),
            ("disjoint", |cx| stm::trial(false).with_fresh_reads().check(cx, &[Progress, Overlap])),
            ("elision_excludes", |cx| elision::trial(false).check(cx, &[])),
            ("elision_falls_back", |cx| elision::trial(false).check(cx, &[Progress])),
            ("elision_elides", |cx| elision::trial(true).check(cx, &[Overlap])),
        ],
    )
}
