//! Keeps an answer from overflowing the stack of the parser, which would end a whole batch.

use proc_macro2::{TokenStream, TokenTree};
use report::{Failure, Verdict};

/// Far more than any answer needs.
const MAX_DEPTH: usize = 8000;
const STACK_PER_LEVEL: usize = 64 << 10;
/// With room for the lookups that name resolution nests.
const BASE_STACK: usize = 16 << 20;

/// Runs `work`, which parses `source`, on a stack that is large enough.
pub fn with_room<T: Send>(
    source: &str,
    work: impl FnOnce() -> T + Send,
) -> Result<T, Box<Failure>> {
    let depth = crate::words::readings(source).map(depth).max().unwrap_or(0);
    if depth > MAX_DEPTH {
        let message = "the answer is nested too deeply, or has a statement too long, to be read";
        return Err(Failure::new(Verdict::Rule, message).explain("Split it into statements."));
    }
    let thread = std::thread::Builder::new().stack_size(BASE_STACK + depth * STACK_PER_LEVEL);
    std::thread::scope(|scope| match thread.spawn_scoped(scope, work) {
        Ok(thread) => Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))),
        Err(error) => {
            Err(Failure::new(Verdict::GraderError, format!("no thread to parse on: {error}")))
        }
    })
}

/// A bound on the height of the syntax tree: a level takes a token, and none reaches past a `;`.
fn depth(tokens: TokenStream) -> usize {
    let mut pending = vec![(tokens, 0)];
    let mut deepest = 0;
    while let Some((tokens, outer)) = pending.pop() {
        let tokens = Vec::from_iter(tokens);
        let is_end = |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == ';');
        for statement in tokens.split(is_end) {
            let depth = outer + statement.len();
            deepest = deepest.max(depth);
            pending.extend(statement.iter().filter_map(|token| match token {
                TokenTree::Group(group) => Some((group.stream(), depth)),
                _ => None,
            }));
        }
    }
    deepest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nesting_of_any_kind_is_read_or_refused() {
        for (open, close, tokens) in [("(", ")", 1), ("{", "}", 1), ("!", "", 1), ("", ".f()", 3)] {
            let verdict = |levels: usize| {
                let (open, close) = (open.repeat(levels), close.repeat(levels));
                let source = format!("fn f(a: u8) {{ {open}a{close} }}");
                crate::check_rules(&source, &Default::default()).map_err(|failure| failure.verdict)
            };
            assert_eq!(verdict(MAX_DEPTH / tokens - 10), Ok(()));
            assert_eq!(verdict(MAX_DEPTH * 2), Err(Verdict::Rule));
        }
    }
}
