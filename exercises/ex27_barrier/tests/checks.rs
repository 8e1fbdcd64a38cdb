use checks::barriers;
use checks::contract::prelude::*;
use ex27_barrier::Barrier;

const BARRIER: barriers::Barrier<Barrier> = barriers::Barrier {
    new: Barrier::new,
    wait: |b| {
        b.wait();
    },
};

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("nobody_leaves_early", |cx| BARRIER.trial().check(cx, &[])),
            ("everybody_leaves", |cx| BARRIER.everybody_leaves(cx)),
            ("publishes", |cx| BARRIER.trial().check(cx, &[Visibility])),
            ("real_threads", |cx| BARRIER.on_hardware(cx, On::Threads)),
            ("real_processes", |cx| BARRIER.on_hardware(cx, On::Processes)),
        ],
    )
}
