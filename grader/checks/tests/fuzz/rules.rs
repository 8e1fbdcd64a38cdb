//! Any text gets a verdict, and all else that reads an answer ends too.
#![no_main]

libfuzzer_sys::fuzz_target!(|source: &str| {
    let rules = report::Rules { allow_unsafe: true, ..report::Rules::default() };
    if syntax::check_rules(source, &rules).is_ok() {
        syntax::calls(source);
        syntax::has_delay_loop(source);
        syntax::integers(source);
        syntax::names(source);
        syntax::statistics(source, |_| true);
    }
});
