//! The exercises' build script. Under `cargo test`, nothing else can speak before the compiler.

fn main() {
    println!("cargo::rerun-if-changed=src/lib.rs");
    println!("cargo::rerun-if-changed=exercise.toml");
    println!("cargo::rerun-if-env-changed={}", syntax::NO_FOREWARNING);
    if std::env::var_os(syntax::NO_FOREWARNING).is_some() {
        return;
    }
    for syntax::Forewarning { text, is_fatal } in syntax::forewarnings(".".as_ref()) {
        let level = if is_fatal { "error" } else { "warning" };
        println!("cargo::{level}={}", report::text::printable(&text).replace('\n', " "));
    }
}
