//! Reading answers for what a person should look at. Nothing here changes a score.
//!
//! It runs outside the sandbox, so each pass is linear in the text and has no recursion.

pub mod alike;
pub mod forgery;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The tokens of `text` in one row, brackets included, or `None` if it does not lex.
fn tokens(text: &str) -> Option<Vec<String>> {
    let flat = text.parse().ok().map(flatten);
    // Or the lexer would keep every text that it has seen.
    proc_macro2::extra::invalidate_current_thread_spans();
    flat
}

fn flatten(stream: TokenStream) -> Vec<String> {
    let (mut flat, mut open) = (Vec::new(), vec![(stream.into_iter(), "")]);
    while let Some((trees, closer)) = open.last_mut() {
        match trees.next() {
            Some(TokenTree::Group(group)) => {
                let (opener, closer) = match group.delimiter() {
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::Bracket => ("[", "]"),
                    _ => ("(", ")"),
                };
                flat.push(opener.to_owned());
                open.push((group.stream().into_iter(), closer));
            }
            Some(TokenTree::Ident(name)) => {
                flat.push(name.to_string().trim_start_matches("r#").to_owned());
            }
            Some(other) => flat.push(other.to_string()),
            None => {
                flat.extend((!closer.is_empty()).then(|| (*closer).to_owned()));
                open.pop();
            }
        }
    }
    flat
}

fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || c == '_') && !token.ends_with(['"', '\'', '#'])
}

/// `tokens` without `use` declarations.
fn without_imports(tokens: &[String]) -> Vec<&str> {
    let mut is_import = false;
    let is_kept = |token: &&str| {
        let was_import = is_import || *token == "use";
        // `use<..>` is a bound, and no import has a `<`.
        is_import = was_import && !matches!(*token, ";" | "<");
        !was_import
    };
    tokens.iter().map(String::as_str).filter(is_kept).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_deepest_answer_that_fits_needs_no_stack() {
        let text = format!("unsafe {}{}", "{".repeat(65_000), "}".repeat(65_000));
        assert_eq!(tokens(&text).unwrap().len(), 130_001);
        assert_eq!(tokens(&text[..100_000]), None);
        assert!(forgery::means(&text).is_empty());
        assert!(alike::pairs(&[vec![&text], vec![&text]], "").is_empty());
    }
}
