//! A schedule that is read is spelt as one that means the same.
#![no_main]

use model::Schedule;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Some(schedule) = Schedule::parse(text) {
        assert_eq!(Schedule::parse(&schedule.to_string()), Some(schedule));
    }
});
