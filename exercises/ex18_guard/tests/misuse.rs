//! Programs that must not compile.

use checks::misuse::guard::{LIFETIMES, PRELUDE, PRIVATE, SEND_AND_SYNC, WITHOUT_A_GUARD};
use checks::misuse::{self, User};
use checks::{Context, Outcome};

const USER: User =
    User { name: "ex18_guard", prelude: PRELUDE, scratch: env!("CARGO_TARGET_TMPDIR") };

pub fn only_through_the_guard(cx: &mut Context) -> Outcome {
    USER.is_refused(cx, WITHOUT_A_GUARD)?;
    let names = misuse::names(cx.source()).into_iter().map(String::from);
    let by_name = names.chain(misuse::odd_names(cx.source())).flat_map(|name| {
        [
            format!("let _field = &mutex.{name};"),
            format!("let _field = &mutex.lock().{name};"),
            format!("let _data: &Data = mutex.{name}();"),
            format!("let _data: &Data = mutex.{name}().into_iter().next().unwrap();"),
            format!("let () = mutex.{name}();"),
        ]
    });
    let by_place =
        (0..8).flat_map(|n| ["mutex", "mutex.lock()"].map(|of| format!("let _field = &{of}.{n};")));
    let programs: Vec<String> = (by_name.chain(by_place))
        .map(|attempt| format!("let mutex = &Mutex::new(Data);\n{attempt}"))
        .collect();
    USER.finds_no_way(cx, &programs, "gets round the guard", PRIVATE)?;
    cx.cover("no field or method that the source names gets round the guard");
    Ok(())
}

pub fn lifetimes(cx: &mut Context) -> Outcome {
    USER.is_refused(cx, LIFETIMES)
}

pub fn send_and_sync(cx: &mut Context) -> Outcome {
    USER.is_refused(cx, SEND_AND_SYNC)
}
