use checks::contract::prelude::*;
use checks::philosophers;
use ex30_monitor_philosophers::{FairTable, Table};

const TABLE: philosophers::Table<Table> = philosophers::Table {
    new: Table::new,
    pick_up: |table, me| table.pick_up(me),
    put_down: |table, me| table.put_down(me),
};

const FAIR: philosophers::Table<FairTable> = philosophers::Table {
    new: FairTable::new,
    pick_up: |table, me| table.pick_up(me),
    put_down: |table, me| table.put_down(me),
};

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("table_is_safe", |cx| TABLE.safe_and_live(cx)),
            ("most_eaters", |cx| {
                TABLE.most_eaters(cx, "At this table, only a neighbour's meal is a reason to wait.")
            }),
            ("fair_table_is_safe", |cx| FAIR.safe_and_live(cx)),
            ("no_starvation", |cx| FAIR.nobody_starves(cx, 30)),
            ("no_needless_wait", |cx| FAIR.others_can_eat(cx)),
        ],
    )
}
