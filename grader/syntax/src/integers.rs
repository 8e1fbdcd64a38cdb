//! The numbers that an answer mentions, at which its behaviour may change.

use proc_macro2::{TokenStream, TokenTree};
use std::collections::BTreeSet;

/// The integer literals of `source` that fit 64 bits, in rising order.
pub fn integers(source: &str) -> Vec<u64> {
    let mut found = BTreeSet::new();
    let mut streams = Vec::from_iter(source.parse::<TokenStream>().ok());
    while let Some(stream) = streams.pop() {
        for token in stream {
            match token {
                TokenTree::Group(group) => streams.push(group.stream()),
                TokenTree::Literal(literal) => {
                    if let syn::Lit::Int(integer) = syn::Lit::new(literal) {
                        found.extend(integer.base10_parse::<u64>().ok());
                    }
                }
                _ => {}
            }
        }
    }
    found.into_iter().collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn literals_count_wherever_they_are_and_comments_do_not() {
        let source =
            "// 5\n/// 6\nconst A: u64 = 0xFF_u64; fn f() { assert!(g(1_000) > 2.5, \"7\"); }";
        assert_eq!(super::integers(source), [255, 1000]);
    }
}
