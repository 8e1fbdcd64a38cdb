//! Sources that are drawn from fixed seeds.

use fastrand::Rng;
use report::{Rules, Verdict};
use syntax::check_rules;

/// Modules that pass `std::sync` on by renames and globs, among globs that lead in circles.
/// Gives them, and the path at which it comes out.
fn maze(rng: &mut Rng) -> (String, String) {
    let count = rng.usize(1..8);
    let (mut source, mut name) = ("pub mod m0 { pub use std::sync as n0; }".to_owned(), 0);
    for module in 1..=count {
        let before = format!("{}::m{}", ["crate", "super"][rng.usize(..2)], module - 1);
        let mut items = vec![match rng.bool() {
            true => format!("pub use {before}::*;"),
            false => {
                name += 1;
                format!("pub use {before}::{{n{} as n{name}}};", name - 1)
            }
        }];
        items.extend(
            (0..rng.usize(..4)).map(|_| format!("pub use crate::m{}::*;", rng.usize(..=count))),
        );
        rng.shuffle(&mut items);
        let module = format!("pub mod m{module} {{ {} }}\n", items.concat());
        source = if rng.bool() { source + &module } else { module + &source };
    }
    (source, format!("m{count}::n{name}"))
}

#[test]
fn a_path_is_judged_by_where_it_leads_however_it_gets_there() {
    for seed in 0..200 {
        let (modules, path) = maze(&mut Rng::with_seed(seed));
        let verdict =
            |item| check_rules(&format!("{modules} type T = {path}::{item};"), &Rules::default());
        assert_eq!(verdict("Arc<u8>"), Ok(()), "{modules}");
        let refusal = verdict("Once").expect_err(&modules);
        assert!(refusal.message.contains("`std::sync::Once`"), "{modules}\n{refusal:?}");
    }
}

const WORDS: &str = "$ $ # ! :: :: * ; , = => < > . 'a 1 \"s\" a a m self super crate std sync use as \
    extern mod fn static mut unsafe macro_rules cfg cfg_attr test not path env r#a é";

fn soup(rng: &mut Rng, depth: u32) -> String {
    let words = Vec::from_iter(WORDS.split(' '));
    let token = |rng: &mut Rng| match rng.u8(..6) {
        0 if depth > 0 => {
            let (open, close) = [("(", ")"), ("[", "]"), ("{", "}")][rng.usize(..3)];
            format!("{open}{}{close} ", soup(rng, depth - 1))
        }
        _ => format!("{} ", words[rng.usize(..words.len())]),
    };
    (0..rng.usize(..9)).map(|_| token(rng)).collect()
}

#[test]
fn any_tokens_get_a_verdict_and_hide_no_breach_that_follows_them() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let (body, arguments, attribute) = (soup(rng, 3), soup(rng, 3), soup(rng, 2));
        let source = format!(
            "macro_rules! m {{ () => {{ {body} }} }} m! {{ {arguments} }}\n\
             #[a({attribute})] fn f() {{}}\n unsafe fn last() {{}}"
        );
        let failure = check_rules(&source, &Rules::default()).expect_err(&source);
        let names_the_last = failure.line == Some(3) || failure.explanation[1].contains('3');
        assert!(failure.verdict == Verdict::Rule && names_the_last, "{source}\n{failure:?}");
    }
}
