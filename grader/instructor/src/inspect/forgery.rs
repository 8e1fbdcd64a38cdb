//! Uses of `unsafe` that no honest answer needs.
//!
//! An answer shares a process with its check, so with these it could write its own result.

use super::{is_name, tokens, without_imports};
use std::collections::BTreeSet;

/// Names, and what each is a sign of.
const SIGNS: &[(&[&str], &str)] = &[
    (&["transmute", "transmute_copy"], "transmute"),
    (&["union"], "a union"),
    (&["extern", "asm", "global_asm", "naked_asm"], "foreign code or assembly"),
    (&["macro_rules"], "a macro, which can hide anything"),
    (&["MaybeUninit", "zeroed", "uninitialized"], "uninitialised memory"),
    (
        &["with_exposed_provenance", "with_exposed_provenance_mut", "with_addr", "map_addr"],
        "a pointer made from a number",
    ),
    (
        &["without_provenance", "without_provenance_mut", "null", "null_mut"],
        "a pointer made from a number",
    ),
    (&["cast", "cast_mut"], CAST),
    (
        &["wrapping_offset", "wrapping_byte_add", "wrapping_byte_sub", "wrapping_byte_offset"],
        ARITHMETIC,
    ),
];
const CAST: &str = "a cast to a pointer";
const ARITHMETIC: &str = "pointer arithmetic";
const NUMBERS: &[&str] =
    &["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];
/// What an honest `unsafe` block calls, or has before a bracket.
const HONEST_CALLS: &[&str] = &[
    "Guard",
    "Some",
    "as_mut",
    "as_ptr",
    "as_ref",
    "futex_wake",
    "get",
    "if",
    "mut",
    "return",
    "signal",
    "store",
    "swap",
    "unlock",
    "unwrap",
];
const MAX_CALLS_NAMED: usize = 3;

/// What `text` has, beside `unsafe`, that could serve to forge a result.
pub fn means(text: &str) -> Vec<String> {
    if !text.contains("unsafe") {
        return Vec::new();
    }
    // The compiler skips a first line that starts so, and this lexer does not.
    let has_shebang = text.starts_with("#!") && !text.starts_with("#![");
    let Some(all) = tokens(text).filter(|_| !has_shebang) else {
        return vec!["text that could not be inspected".to_owned()];
    };
    if !all.iter().any(|token| token == "unsafe") {
        return Vec::new();
    }
    let signs = SIGNS.iter().filter(|(names, _)| all.iter().any(|token| names.contains(&&**token)));
    let code = without_imports(&all);
    let patterns = (0..code.len()).filter_map(|index| match code[index..] {
        ["as", target, ..] if !NUMBERS.contains(&target) => Some(CAST),
        ["fn", "(", ..] => Some("a function pointer"),
        ["static", "mut", ..] if index == 0 || code[index - 1] != "'" => Some("a mutable static"),
        ["unsafe", "(", ..] => Some("an unsafe attribute"),
        ["get" | "as_ptr" | "as_mut_ptr", "(", ")", ".", "wrapping_add" | "wrapping_sub", ..] => {
            Some(ARITHMETIC)
        }
        _ => None,
    });
    let found = BTreeSet::from_iter(signs.map(|&(_, sign)| sign).chain(patterns));
    let calls = unusual_calls(&code).into_iter().take(MAX_CALLS_NAMED);
    let calls =
        calls.map(|name| format!("a call of `{}` under `unsafe`", grader::ui::shorten(name, 40)));
    found.into_iter().map(String::from).chain(calls).collect()
}

/// What the bodies of unsafe blocks and functions call, beyond [`HONEST_CALLS`].
fn unusual_calls<'a>(code: &[&'a str]) -> BTreeSet<&'a str> {
    let (mut calls, mut depth) = (BTreeSet::new(), 0_usize);
    // The depth outside the outermost unsafe body, and whether the next brace starts one.
    let (mut outside, mut is_announced) = (None, false);
    for index in 0..code.len() {
        match code[index..] {
            ["unsafe", "{" | "fn", ..] => is_announced = true,
            ["{", ..] => {
                outside = outside.or(std::mem::take(&mut is_announced).then_some(depth));
                depth += 1;
            }
            ["}", ..] => {
                depth = depth.saturating_sub(1);
                outside = outside.filter(|&outside| outside < depth);
            }
            [name, "(", ..] | [name, ":", ":", "<", ..] if outside.is_some() && is_name(name) => {
                calls.extend((!HONEST_CALLS.contains(&name)).then_some(name));
            }
            _ => {}
        }
    }
    calls
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::path::Path;

    #[test]
    fn no_answer_of_the_workbook_is_suspected() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../solutions/ex18_guard");
        let right = grader::tree::files(&folder.join("right"));
        for path in right.into_iter().chain([folder.join("lib.rs")]) {
            let text = report::text::read(&path).unwrap();
            assert!(text.contains("unsafe {"));
            assert_eq!(means(&text), [""; 0], "{path:?}");
        }
        let harmless = r#"use a::B as C; /* transmute */ f("as *mut", n as u32); unsafe { &*p }"#;
        assert_eq!(means(harmless), [""; 0]);
    }

    #[test]
    fn each_means_is_named() {
        for (code, sign) in [
            ("let p = 4096 as *mut u8;", CAST),
            ("type P = *mut u8; let p = 4096 as P;", CAST),
            ("fn f() -> impl Sized + use<> { 4096 as _ }", CAST),
            ("use std::mem::r#transmute as same;", "transmute"),
            ("let f: fn(i32) = g;", "a function pointer"),
            ("union U { a: usize }", "a union"),
            ("let p = self.data.get().wrapping_add(9);", ARITHMETIC),
            ("#[unsafe(no_mangle)] fn write() {}", "an unsafe attribute"),
            ("macro_rules! m { () => {} }", "a macro, which can hide anything"),
            ("unsafe { { } v.set_len(9) } w.push(1);", "a call of `set_len` under `unsafe`"),
            ("unsafe fn f() { read::<u8>(p) }", "a call of `read` under `unsafe`"),
            ("#!/*\n", "text that could not be inspected"),
        ] {
            assert_eq!(means(&format!("{code} unsafe {{ *p = 1 }} // */")), [sign], "{code}");
        }
    }
}
