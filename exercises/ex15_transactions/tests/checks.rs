mod sections;

use checks::contract::prelude::*;
use checks::transactions::Call::{self, Begin, End, Read, Write};
use checks::transactions::{CONFLICT, Memory};
use ex15_transactions::Stm;

/// Makes the calls up to the first that gives `Conflict`.
fn attempt(stm: &Stm, _: &Memory, visit: &[Call], caller: &Caller<Memory>) {
    let mut transaction = None;
    for &call in visit {
        let result = caller.call(call, || match (call, &mut transaction) {
            (Begin, none) => Value::after(|| *none = Some(stm.begin())),
            (Read(cell), Some(open)) => open.read(cell).map_or(CONFLICT, Value::Number),
            (Write(cell, value), Some(open)) => {
                open.write(cell, value).map_or(CONFLICT, |_| Value::Nothing)
            }
            (_, open) => {
                open.take().and_then(|open| open.commit().ok()).map_or(CONFLICT, |_| Value::Nothing)
            }
        });
        if result == CONFLICT {
            break;
        }
    }
    caller.at_once().call(End, || transaction = None);
}

fn stm(is_opaque: bool) -> Trial<Memory> {
    let draw = move |draw: &mut Draw| Memory::draw(draw, is_opaque);
    let trial = Trial::scripted(draw, |memory| Stm::new(memory.cells), attempt).threads(1..=5);
    // A weak compare-and-swap that fails is a fair reason to abort, where aborts are not judged.
    trial.setup(move |scenario, _| if is_opaque { scenario } else { scenario.misbehaviours(0) })
}

fn serializable(cx: &mut Context) -> Outcome {
    stm(false).check(cx, &[Progress])?;
    stm(false).check_long_past(cx, &[Progress])
}

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("serializable", serializable),
            ("no_torn_view", |cx| stm(true).check(cx, &[])),
            ("disjoint", |cx| stm(false).with_fresh_reads().check(cx, &[Progress, Overlap])),
            ("elision_excludes", |cx| sections::trial(false).check(cx, &[])),
            ("elision_falls_back", |cx| sections::trial(false).check(cx, &[Progress])),
            ("elision_elides", |cx| sections::trial(true).check(cx, &[Overlap])),
        ],
    )
}
