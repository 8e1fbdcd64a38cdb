//! The calls in an answer, so that a trace can quote the learner's own words.

use crate::{line_of, name_of};
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, Token};

/// One call of a method or function. Its texts are the source's, with white space collapsed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    /// The line that `#[track_caller]` reports.
    pub line: u32,
    /// The column, from 1, that `#[track_caller]` reports: a method's name or a path's start.
    pub column: u32,
    /// What a method is called on, such as `self.flag[me]`.
    pub receiver: Option<String>,
    /// A method's name, or a function's path as written, such as `futex::wait`.
    pub name: String,
    /// The arguments, without the receiver.
    pub arguments: Vec<String>,
}

/// Every call in `source`, by position. A source that does not parse has none.
pub fn calls(source: &str) -> Vec<Call> {
    crate::depth::with_room(source, || find(source)).unwrap_or_default()
}

fn find(source: &str) -> Vec<Call> {
    let mut finder = Finder { lines: source.lines().collect(), calls: Vec::new() };
    if let Ok(file) = syn::parse_file(source) {
        finder.visit_file(&file);
    }
    finder.calls.sort_by_key(|call| (call.line, call.column));
    finder.calls
}

struct Finder<'a> {
    lines: Vec<&'a str>,
    calls: Vec<Call>,
}

type Arguments = Punctuated<Expr, Token![,]>;

impl Finder<'_> {
    fn add(&mut self, at: Span, receiver: Option<String>, name: String, arguments: &Arguments) {
        let (line, column) = position(&self.lines, at);
        let arguments = arguments.iter().map(text).collect();
        self.calls.push(Call { line, column, receiver, name, arguments });
    }

    fn visit_arguments(&mut self, tokens: TokenStream) {
        if let Ok(list) = Arguments::parse_terminated.parse2(tokens.clone()) {
            list.iter().for_each(|expr| self.visit_expr(expr));
        } else if let Ok(statements) = syn::Block::parse_within.parse2(tokens.clone()) {
            statements.iter().for_each(|statement| self.visit_stmt(statement));
        } else {
            // Some parts may still be expressions, as in `matches!(a.load(SeqCst), n if n > 0)`.
            let trees: Vec<TokenTree> = tokens.into_iter().collect();
            let is_comma = |t: &TokenTree| matches!(t, TokenTree::Punct(p) if p.as_char() == ',');
            for part in trees.split(is_comma) {
                if let Ok(expr) = syn::parse2::<Expr>(part.iter().cloned().collect()) {
                    self.visit_expr(&expr);
                }
            }
        }
    }
}

impl Visit<'_> for Finder<'_> {
    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        self.add(call.method.span(), Some(text(&call.receiver)), name_of(&call.method), &call.args);
        visit::visit_expr_method_call(self, call);
    }

    fn visit_expr_call(&mut self, call: &syn::ExprCall) {
        self.add(call.func.span(), None, text(&call.func), &call.args);
        visit::visit_expr_call(self, call);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_arguments(call.tokens.clone());
    }
}

/// The line and column that `#[track_caller]` reports for `at`.
pub(crate) fn position(lines: &[&str], at: Span) -> (u32, u32) {
    let line = lines.get(at.start().line.saturating_sub(1)).unwrap_or(&"");
    (line_of(at), 1 + line.chars().take(at.start().column).map(display_width).sum::<u32>())
}

fn text(expr: &Expr) -> String {
    let source = expr.span().source_text().unwrap_or_default();
    // A chain that was broken over lines reads as if it were on one.
    let mut out = String::new();
    for line in source.lines() {
        for (index, word) in line.split_whitespace().enumerate() {
            let is_chained = index == 0 && word.starts_with('.');
            if !out.is_empty() && !is_chained {
                out.push(' ');
            }
            out += word;
        }
    }
    out
}

/// The compiler counts columns as they are displayed. These are the common wide and empty ranges.
fn display_width(character: char) -> u32 {
    match character as u32 {
        0x09 => 4,
        0x0300..=0x036f | 0x200b..=0x200f | 0xfe00..=0xfe0f => 0,
        0x1100..=0x115f | 0x2e80..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff => 2,
        0xff01..=0xff60 | 0x1f300..=0x1faff | 0x20000..=0x3fffd => 2,
        _ => 1,
    }
}
