mod behaviour;
mod misuse;

use std::process::ExitCode;

fn main() -> ExitCode {
    checks::run(
        env!("CARGO_MANIFEST_DIR"),
        &[
            ("mutual_exclusion", behaviour::mutual_exclusion),
            ("unlocks_on_drop", behaviour::unlocks_on_drop),
            ("unlocks_on_panic", behaviour::unlocks_on_panic),
            ("only_through_the_guard", misuse::only_through_the_guard),
            ("lifetimes", misuse::lifetimes),
            ("send_and_sync", misuse::send_and_sync),
            ("real_threads", behaviour::real_threads),
        ],
    )
}
