mod remedies;

use checks::philosophers::Table;
use ex26_philosophers::{BothOrNone, FourSeats, OddEven};
use std::process::ExitCode;

macro_rules! table {
    ($name:ident) => {
        Table {
            new: || $name::new(),
            pick_up: |table, me| table.pick_up(me),
            put_down: |table, me| table.put_down(me),
        }
    };
}

const FOUR_SEATS: Table<FourSeats> = table!(FourSeats);
const BOTH_OR_NONE: Table<BothOrNone> = table!(BothOrNone);
const ODD_EVEN: Table<OddEven> = table!(OddEven);

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("four_seats_dine", |cx| {
                FOUR_SEATS.safe_and_live(cx)?;
                FOUR_SEATS.survives_a_latecomer(cx)
            }),
            ("four_seats_overlap", |cx| remedies::overlap(FOUR_SEATS, cx)),
            ("four_seats_remedy", |cx| remedies::four_seats(FOUR_SEATS, cx)),
            ("both_or_none_dine", |cx| BOTH_OR_NONE.safe_and_live(cx)),
            ("both_or_none_overlap", |cx| remedies::overlap(BOTH_OR_NONE, cx)),
            ("both_or_none_remedy", |cx| remedies::both_or_none(BOTH_OR_NONE, cx)),
            ("odd_even_dine", |cx| ODD_EVEN.safe_and_live(cx)),
            ("odd_even_overlap", |cx| remedies::overlap(ODD_EVEN, cx)),
            ("odd_even_remedy", |cx| remedies::odd_even(ODD_EVEN, cx)),
        ],
    )
}
