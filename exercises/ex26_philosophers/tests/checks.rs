use checks::philosophers::{Remedy, Table};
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

const SEATS: Remedy = Remedy::OneByOne {
    left_first: [true; 5],
    has_four_seats: true,
    why: "With four seats, and no fewer, all five take the same side first and keep that chopstick \
          while they wait for the other. The empty seat alone prevents the deadlock.",
};

const PAIRS: Remedy = Remedy::MostEaters(
    "With both or none, a philosopher who waits holds nothing, so only an eater can be in anybody's \
     way. When a meal ends, each neighbour who can now eat must be woken.",
);

const SIDES: Remedy = Remedy::OneByOne {
    left_first: [false, true, false, true, false],
    has_four_seats: false,
    why: "With odd and even, P1 and P3 take one side first, and P0, P2 and P4 the other. Each keeps \
          her first chopstick while she waits for her second.",
};

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("four_seats_dine", |cx| FOUR_SEATS.safe_and_live(cx)),
            ("four_seats_overlap", |cx| FOUR_SEATS.others_can_eat(cx)),
            ("four_seats_remedy", |cx| FOUR_SEATS.follows(cx, SEATS)),
            ("both_or_none_dine", |cx| BOTH_OR_NONE.safe_and_live(cx)),
            ("both_or_none_overlap", |cx| BOTH_OR_NONE.others_can_eat(cx)),
            ("both_or_none_remedy", |cx| BOTH_OR_NONE.follows(cx, PAIRS)),
            ("odd_even_dine", |cx| ODD_EVEN.safe_and_live(cx)),
            ("odd_even_overlap", |cx| ODD_EVEN.others_can_eat(cx)),
            ("odd_even_remedy", |cx| ODD_EVEN.follows(cx, SIDES)),
        ],
    )
}
