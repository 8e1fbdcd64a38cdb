use checks::locks::Lock;
use ex04_dekker::Dekker;
use std::process::ExitCode;

const DEKKER: Lock<Dekker> = Lock {
    threads: 2,
    new: |_| Dekker::new(),
    lock: |l, me| l.lock(me),
    unlock: |l, me| l.unlock(me),
};

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("mutual_exclusion", |cx| DEKKER.mutual_exclusion(cx)),
            ("progress", |cx| DEKKER.exclusion_and_progress(cx)),
            ("no_starvation", |cx| DEKKER.no_starvation(cx)),
        ],
    )
}
