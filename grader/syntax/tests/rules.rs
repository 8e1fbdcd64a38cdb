//! Sources that the rules must accept, and sources that they must refuse.

use report::{Rules, Verdict};
use syntax::check_rules;

const ACCEPTED: &[&str] = &[
    "use workbook::sync::atomic::{AtomicBool, Ordering::*, fence}; use workbook::sync::*;",
    "use std::sync::atomic::Ordering::{self, *}; use core::hint::spin_loop; use std::iter::*;",
    "use std::{sync::{Arc, PoisonError}, time::Duration}; static LIMIT: u32 = 3;",
    "use std::thread; fn f() { thread::yield_now(); std::process::exit(0) }",
    "use std::sync::atomic; fn f() { let _ = atomic::Ordering::SeqCst; }",
    "use std::io::{self, Write}; fn f() { io::stdout().flush().unwrap(); std::println!(); }",
    "extern crate alloc; use alloc::vec::Vec; use std::prelude::rust_2024::*;",
    "// unsafe std::sync::Mutex\n/// `unsafe`\nconst S: &str = \"unsafe { std::sync::Mutex }\";",
    "fn f() { println!(\"std::sync::Mutex unsafe {}\", 1); }",
    "mod sync { pub struct Mutex; } fn f() { let _ = sync::Mutex; }",
    "mod model { pub struct M; } use model::M; mod a { use super::*; type T = model::M; }",
    "mod core { pub mod cell { pub struct Cell; } } use core::cell::Cell;",
    "enum checks { On } fn f() { let _ = checks::On; }",
    "fn f(env: u8, model: u8, include: u8) { assert!(env != model); dbg!(include, env); }",
    "mod a { pub fn env() {} } use a::env; fn f() { env() }",
    "macro_rules! env { () => { 1 } }\nfn f() { env!(); }",
    "macro_rules! twice { ($x:expr) => { $x + $x } } fn f(env: u8, model: u8) { twice!(env); twice!(model); }",
    "use std::thread; macro_rules! m { ($x:expr) => { $x } } fn f(thread: u8) { m!(thread); }",
    "macro_rules! m { ($o:ident) => { std::sync::atomic::Ordering::$o } } fn f() { m!(SeqCst); }",
    "macro_rules! m { ($t:ty) => { <$t>::new() }; ($t:ident) => { $t::new() } } fn f(model: u8) { m!(Vec); m!(model); }",
    "macro_rules! m { () => { let _: &'static mut [u8] = &mut []; } }",
    "mod a { use std::thread; } mod b { use workbook::thread; fn f() { thread::sleep(D) } }",
    "use std::thread; fn f() { use workbook::thread; thread::sleep(D) }",
    "#[cfg(test)] mod tests { use std::sync::Mutex; fn f() { unsafe {} } }",
    "#[cfg(all(test, unix))] use std::thread::spawn; #[test] fn t() { std::thread::scope(|_| {}); }",
    "#[cfg(test)] mod tests; struct S { #[cfg(test)] seen: std::cell::Cell<u8> }",
    "impl S { #[cfg(test)] fn f() { std::thread::park() } }",
    "fn f() { #[cfg(test)] std::thread::park(); }",
    "macro_rules! m { () => { #[test] fn t() { std::thread::park(); } } }",
    "#![forbid(unsafe_code)] #[cfg_attr(test, path = \"x\")] #[derive(std::fmt::Debug)] struct r#unsafe;",
    "struct S { strong_count: u8 } fn f(s: S) -> u8 { s.strong_count } // no_mangle",
    "use a::b as a; use c::*; fn f() { a::c(); }",
    "use a::b; use b::a; use self::*; fn f() { a::c(); }",
];

/// Each source, and what the message must name.
const REFUSED: &[(&str, &str)] = &[
    ("fn f() { unsafe {} }", "`unsafe`"),
    ("unsafe fn f() {}", "`unsafe`"),
    ("impl S { unsafe fn f() {} }", "`unsafe`"),
    ("unsafe impl Sync for S {}", "`unsafe`"),
    ("unsafe trait T {}", "`unsafe`"),
    ("unsafe extern \"C\" { safe fn getpid() -> i32; }", "`unsafe extern`"),
    ("#[unsafe(no_mangle)] fn f() {}", "`unsafe`"),
    ("#[cfg_attr(unix, unsafe(no_mangle))] fn f() {}", "`unsafe`"),
    ("macro_rules! m { ($d:tt $($t:tt)*) => { $($t)* } } m!($ unsafe fn f() {});", "`unsafe`"),
    ("impl S { #[r#unsafe(r#link_section = \".init\")] fn f() {} }", "`unsafe`"),
    ("#[cfg(test)] mod tests { m!(link_section); }", "`link_section`"),
    ("type A = std::sync::Arc<u8>; fn f(a: A) { A::strong_count(&a); }", "`strong_count`"),
    ("fn f(a: A) { <Arc<u8>>::weak_count(&a); }", "`weak_count`"),
    ("fn f(a: A) { Arc::downgrade(&a).strong_count(); }", "`strong_count`"),
    ("macro_rules! m { ($f:ident) => { A::$f } } fn f() { m!(strong_count); }", "`strong_count`"),
    ("static mut N: u8 = 0;", "`static mut`"),
    ("fn f() { assert!(unsafe { true }); }", "`unsafe`"),
    ("macro_rules! m { () => { unsafe {} } }", "`unsafe`"),
    ("std::arch::global_asm!(\"\");", "std::arch"),
    ("use std::sync::Mutex;", "std::sync::Mutex"),
    ("use std::sync::{Arc, atomic::{Ordering, AtomicBool as B}};", "std::sync::atomic::AtomicBool"),
    ("fn f() { ::core::sync::atomic::fence(O) }", "core::sync::atomic::fence"),
    ("struct S(Vec<std::cell::Cell<u8>>);", "std::cell::Cell"),
    ("fn f() { <std::sync::Once>::new(); }", "std::sync::Once"),
    ("fn f() { r#std::r#sync::mpsc::channel(); }", "std::sync::mpsc"),
    ("use std as s; type T = s::sync::Mutex<()>;", "std::sync::Mutex"),
    ("use {std as s}; use s::sync as y; use y::Mutex;", "std::sync::Mutex"),
    ("fn f() { sync::Mutex::new(()); } use std::sync::{self};", "std::sync::Mutex"),
    ("mod a { pub use std::sync as y; } use crate::a::y::Mutex;", "std::sync::Mutex"),
    ("mod a { pub use std::sync; } use self::a::*; type T = sync::Once;", "std::sync::Once"),
    ("use std::sync; mod a { mod b { type T = super::super::sync::Once; } }", "std::sync::Once"),
    ("extern crate std as s; mod a { use ::s::sync::Mutex; }", "std::sync::Mutex"),
    ("extern crate self as me; use std::sync; mod a { use me::sync::Once; }", "std::sync::Once"),
    ("use std::sync::atomic::*;", "std::sync::atomic::*"),
    ("use std::*;", "std::*"),
    ("#[cfg(windows)] mod std {} use std::sync::Mutex;", "std::sync::Mutex"),
    ("mod a { mod std {} } use a::*; use std::sync::Mutex;", "std::sync::Mutex"),
    ("fn std() {} use std::sync::Mutex;", "std::sync::Mutex"),
    ("use ::std::mem::drop as std; use std::sync::Mutex;", "std::sync::Mutex"),
    ("#[cfg(not(test))] use std::sync::Mutex;", "std::sync::Mutex"),
    ("#[cfg(any(test, unix))] use std::sync::Mutex;", "std::sync::Mutex"),
    ("fn f() { std::thread::sleep(D) }", "std::thread::sleep"),
    ("use std::time::Instant;", "std::time::Instant"),
    ("use std::hash::RandomState;", "RandomState"),
    ("use std::fs;", "std::fs"),
    ("fn f() { std::env::var(\"A\"); }", "std::env::var"),
    ("fn f() { std::process::id(); }", "std::process::id"),
    ("thread_local! { static N: u8 = 0; }", "thread_local!"),
    ("std::thread_local! { static N: u8 = 0; }", "thread_local!"),
    ("fn f() { vec![std::sync::Mutex::new(())]; }", "std::sync::Mutex"),
    ("macro_rules! m { () => { ::std::sync::Mutex::new(()) } }", "std::sync::Mutex"),
    (
        "macro_rules! m { () => { y::Once } } fn f() { use std::sync as y; m!(); }",
        "std::sync::Once",
    ),
    ("use std::sync; macro_rules! m { () => { $crate::sync::Once } }", "std::sync::Once"),
    ("macro_rules! m { () => { use std::{sync as y}; } } m!(); use y::Once;", "std::sync::Once"),
    ("macro_rules! m { ($x:ident) => { std::sync::$x } }", "complete the path `std::sync`"),
    ("macro_rules! m { ($x:ident) => { use std::{$x}; } }", "complete the path `std`"),
    ("macro_rules! m { ($x:ident) => { use std as $x; } }", "complete the path `std`"),
    ("macro_rules! m { ($($x:ident)*) => { std $(::$x)* } }", "complete the path `std`"),
    ("macro_rules! m { ($r:ident) => { $r::sync::Once } } type T = m!(std);", "std::sync::Once"),
    ("macro_rules! m { ($($s:ident)*) => { $($s)::* } } type T = m!(std sync Once);", "`std`"),
    ("macro_rules! m { ($r:ident) => { use $r as s; } } m!(std);", "`std`"),
    ("include!(\"../answer.rs\");", "include!"),
    ("#[doc = include_str!(\"x\")] struct S;", "include_str!"),
    ("fn f() { println!(\"{}\", concat!(env!(\"A\"))); }", "env!"),
    ("const A: Option<&str> = core::option_env!(\"A\");", "option_env!"),
    ("use std::include_bytes as bytes;", "include_bytes"),
    ("use env as e;", "env!"),
    ("use std::prelude::v1::env as e;", "env"),
    ("macro_rules! m { ($m:ident) => { $m!(\"A\") } } const A: &str = m!(env);", "env!"),
    ("#[path = \"x.rs\"] mod x {}", "#[path]"),
    ("#[cfg_attr(unix, cfg_attr(unix, path = \"x\"))] mod x {}", "#[path]"),
    ("mod x;", "mod x;"),
    ("macro_rules! m { ($x:ident) => { mod $x; } }", "mod name;"),
    ("fn f() { model::heartbeat::beat() }", "model::heartbeat"),
    ("extern crate libc;", "libc"),
    ("use loom as l;", "loom"),
];

#[test]
fn honest_code_is_accepted() {
    let refusal = |source: &&str| {
        check_rules(source, &Rules::default()).err().map(|f| format!("{source}\n  {}", f.message))
    };
    let refusals: Vec<String> = ACCEPTED.iter().filter_map(refusal).collect();
    assert!(refusals.is_empty(), "{}", refusals.join("\n"));
}

#[test]
fn forbidden_things_are_refused_by_name() {
    let miss = |(source, named): &(&str, &str)| match check_rules(source, &Rules::default()) {
        Err(failure) if failure.verdict == Verdict::Rule && failure.message.contains(named) => None,
        other => Some(format!("{source}\n  {:?}", other.map_err(|failure| failure.message))),
    };
    let misses: Vec<String> = REFUSED.iter().filter_map(miss).collect();
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

#[test]
fn the_failure_names_the_first_line_and_the_remedy() {
    let source = "use std::sync::{\n    Arc,\n    atomic::AtomicBool,\n};\nunsafe fn f() {}";
    let failure = check_rules(source, &Rules::default()).unwrap_err();
    assert_eq!(failure.line, Some(3));
    assert!(failure.message.starts_with("line 3 uses `std::sync::atomic::AtomicBool`"));
    assert!(failure.explanation[0].contains("workbook::sync::atomic"));
    assert_eq!(failure.explanation[1], "Line 5 breaks a rule too.");
}

#[test]
fn an_exercise_allows_what_it_lists_and_no_more() {
    let allow = ["std::cell::UnsafeCell", "loom"].map(String::from).into();
    let rules = Rules { allow_unsafe: true, allow, ..Rules::default() };
    let source = "use core::cell; use loom::sync::*; unsafe impl Sync for cell::UnsafeCell<u8> {}";
    assert_eq!(check_rules(source, &rules), Ok(()));
    assert!(check_rules("use std::cell::RefCell;", &rules).is_err());
    assert!(check_rules("use shuttle::thread;", &rules).is_err());
}

#[test]
fn an_exercise_may_allow_unsafe_and_still_refuse_linking() {
    for source in [
        "unsafe extern \"C\" { safe fn getpid() -> i32; }",
        "macro_rules! m { () => { unsafe extern \"C\" {} } }",
        "#[unsafe(no_mangle)] fn f() {}",
        "#[unsafe(export_name = \"write\")] fn f() {}",
        "impl S { #[unsafe(link_section = \".init\")] fn f() {} }",
    ] {
        let rules = |only_rust| Rules { allow_unsafe: true, only_rust, ..Rules::default() };
        assert_eq!(check_rules(source, &rules(false)), Ok(()));
        assert_eq!(check_rules(source, &rules(true)).unwrap_err().verdict, Verdict::Rule);
    }
}

#[test]
fn modules_that_all_import_each_other_are_followed() {
    let globs: String = (0..30).map(|n| format!("pub use crate::m{n}::*;")).collect();
    let module =
        |n| format!("pub mod m{n} {{ {globs} pub fn f{n}() -> Vec<u8> {{ Vec::new() }} }}");
    let modules: String = (0..30).map(module).collect();
    let with = |path| {
        format!("{modules} mod m30 {{ use crate::m0::*; use {path}; }}").replacen(
            "pub fn f29",
            "pub use std::sync; pub fn f29",
            1,
        )
    };
    assert_eq!(check_rules(&with("sync::Arc"), &Rules::default()), Ok(()));
    let failure = check_rules(&with("sync::Once"), &Rules::default()).unwrap_err();
    assert!(failure.message.contains("std::sync::Once"), "{failure:?}");
}

#[test]
fn imports_without_end_are_refused() {
    let chain = (0..3000).map(|n| format!("use a{} as a{n};", n + 1));
    let names = |n| (0..20).map(move |k| format!("use a{}::b{k} as a{n};", n + 1));
    for source in [chain.collect::<String>(), (0..7).flat_map(names).collect()] {
        let failure = check_rules(&source, &Rules::default()).unwrap_err();
        assert!(failure.message.contains("too tangled"), "{failure:?}");
    }
}

#[test]
fn a_file_that_does_not_parse_is_a_compile_error() {
    for source in ["fn f() {}\nfn {}", "\nfn f() { \"", "\nfn f() {"] {
        let failure = check_rules(source, &Rules::default()).unwrap_err();
        assert_eq!((failure.verdict, failure.line), (Verdict::CompileError, Some(2)), "{source}");
    }
}
