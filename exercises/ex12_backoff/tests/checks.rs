use checks::locks::{Lock, MOST_THREADS, backs_off, spares_the_bus};
use ex12_backoff::{BackoffLock, TtasLock};
use std::process::ExitCode;

const TTAS: Lock<TtasLock> = Lock {
    threads: MOST_THREADS,
    new: |_| TtasLock::new(),
    lock: |l, _| l.lock(),
    unlock: |l, _| l.unlock(),
};

const BACKOFF: Lock<BackoffLock> = Lock {
    threads: MOST_THREADS,
    new: |_| BackoffLock::new(),
    lock: |l, me| l.lock(me),
    unlock: |l, _| l.unlock(),
};

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("ttas_lock", |cx| TTAS.exclusion_and_progress(cx)),
            ("ttas_traffic", |cx| spares_the_bus(cx, "your TtasLock", TTAS)),
            ("backoff_lock", |cx| BACKOFF.exclusion_and_progress(cx)),
            ("backoff_pauses", |cx| backs_off(cx, BACKOFF)),
            ("backoff_traffic", |cx| spares_the_bus(cx, "your BackoffLock", BACKOFF)),
        ],
    )
}
