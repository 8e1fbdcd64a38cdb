use checks::locks::{Lock, MOST_THREADS};
use ex07_bakery::Bakery;
use std::process::ExitCode;

const BAKERY: Lock<Bakery> = Lock {
    threads: MOST_THREADS,
    new: |threads| Bakery::new(threads),
    lock: |l, me| l.lock(me),
    unlock: |l, me| l.unlock(me),
};

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("mutual_exclusion", |cx| BAKERY.mutual_exclusion(cx)),
            ("progress", |cx| BAKERY.progress(cx)),
            ("first_come_first_served", |cx| BAKERY.first_come_first_served(cx)),
        ],
    )
}
