//! The identifiers of a text. No macro can make one up, so what is not among them is not compiled.

use proc_macro2::{Ident, TokenStream, TokenTree};

/// The ways to read `source`: a parser may skip a first line as a shebang.
pub fn readings(source: &str) -> impl Iterator<Item = TokenStream> {
    let rest = source.find('\n').filter(|&end| source[..end].contains("#!"));
    let texts = [source].into_iter().chain(rest.map(|end| &source[end..]));
    texts.map(|text| text.parse().unwrap_or_default())
}

/// Every identifier and keyword in `tokens`, in no particular order.
pub fn words(tokens: TokenStream) -> Vec<Ident> {
    let (mut pending, mut found) = (vec![tokens], Vec::new());
    while let Some(tokens) = pending.pop() {
        for token in tokens {
            match token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(word) => found.push(word),
                _ => {}
            }
        }
    }
    found
}

/// The identifiers and keywords of `source` as they are written, with any `r#`.
pub fn spelt_words(source: &str) -> impl Iterator<Item = String> {
    readings(source).flat_map(words).map(|word| word.to_string())
}

/// Whether `source` has the identifier or keyword `word`, outside comments and strings.
pub fn has_word(source: &str, word: &str) -> bool {
    source.contains(word) && spelt_words(source).any(|spelt| spelt.trim_start_matches("r#") == word)
}
