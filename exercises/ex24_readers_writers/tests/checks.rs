use checks::rwlocks::{Policy, RwLock};
use ex24_readers_writers::{Fair, ReadersFirst, WritersFirst};
use std::process::ExitCode;

macro_rules! lock {
    ($name:ident) => {
        RwLock {
            new: || $name::new(),
            start_read: |lock| lock.start_read(),
            end_read: |lock| lock.end_read(),
            start_write: |lock| lock.start_write(),
            end_write: |lock| lock.end_write(),
        }
    };
}

const READERS_FIRST: RwLock<ReadersFirst> = lock!(ReadersFirst);
const WRITERS_FIRST: RwLock<WritersFirst> = lock!(WritersFirst);
const FAIR: RwLock<Fair> = lock!(Fair);

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("readers_first_safe", |cx| READERS_FIRST.safe_and_live(cx)),
            ("readers_first_overlap", |cx| READERS_FIRST.readers_overlap(cx)),
            ("readers_first_policy", |cx| READERS_FIRST.keeps(cx, Policy::ReadersFirst)),
            ("writers_first_safe", |cx| WRITERS_FIRST.safe_and_live(cx)),
            ("writers_first_overlap", |cx| WRITERS_FIRST.readers_overlap(cx)),
            ("writers_first_policy", |cx| WRITERS_FIRST.keeps(cx, Policy::WritersFirst)),
            ("fair_safe", |cx| FAIR.safe_and_live(cx)),
            ("fair_overlap", |cx| FAIR.readers_overlap(cx)),
            ("fair_policy", |cx| FAIR.keeps(cx, Policy::Fair)),
        ],
    )
}
