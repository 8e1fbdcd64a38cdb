//! Macro bodies and arguments, which are token trees until they are expanded.

use super::attributes;
use super::scopes::{Path, ScopeId};
use super::survey::{Role, Survey};
use crate::{line_of, name_of};
use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use std::collections::BTreeSet;
use syn::parse::Parser;
use syn::visit::Visit;

/// Keywords that may stand before a path that starts with `::`.
const KEYWORDS: &str = "as break const dyn else for if impl in let match mut pub return use while";

/// What is known of the answer's own macros.
#[derive(Default)]
pub struct Macros {
    /// The scopes in which they are called.
    pub callers: BTreeSet<ScopeId>,
    /// What their bodies append to a parameter, as `sync::Mutex` in `$root::sync::Mutex`.
    pub tails: Vec<(Path, Role)>,
    /// Whether some body may call a parameter as a macro.
    pub calls_a_parameter: bool,
    names: BTreeSet<String>,
    /// Those at the top level, each with the line from which it hides a built-in macro.
    top_level: Vec<(String, u32)>,
    /// Calls yet to be read: the macro's name, its arguments, their scope, and if in a body.
    unread: Vec<(String, TokenStream, ScopeId, bool)>,
}

impl Macros {
    pub fn shadows(&self, name: &str, line: u32) -> bool {
        self.top_level.iter().any(|(own, defined)| own == name && *defined < line)
    }
}

impl Survey {
    pub fn define_macro(&mut self, name: &Ident, rules: &TokenStream, is_top_level: bool) {
        self.macros.names.insert(name_of(name));
        if is_top_level {
            self.macros.top_level.push((name_of(name), line_of(name.span())));
        }
        let outer = std::mem::replace(&mut self.in_macro_body, true);
        let trees: Vec<TokenTree> = rules.clone().into_iter().collect();
        // A rule's matcher is never compiled: only what follows its `=>` is.
        for pair in trees.windows(2) {
            if let (true, TokenTree::Group(body)) = (is_punct(pair.first(), '>'), &pair[1]) {
                self.scan(body.stream(), Role::Plain);
            }
        }
        self.in_macro_body = outer;
    }

    pub fn call_macro(&mut self, name: String, arguments: TokenStream) {
        self.macros.unread.push((name, arguments, self.scope, self.in_macro_body));
    }

    /// Reads the arguments of all calls, now that the answer's own macros are known.
    pub fn read_macro_calls(&mut self) {
        while let Some((name, arguments, scope, in_body)) = self.macros.unread.pop() {
            (self.scope, self.in_macro_body) = (scope, in_body);
            if self.macros.names.contains(&name) {
                self.macros.callers.insert(scope);
                self.scan(arguments, Role::Argument);
            } else {
                self.scan(arguments, Role::Plain);
            }
        }
    }

    /// Records what `tokens` name. A whole path is given `role`.
    pub fn scan(&mut self, tokens: TokenStream, role: Role) {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        let mut rest = trees.as_slice();
        while !rest.is_empty() {
            rest = &rest[self.scan_next(rest, role)..];
        }
    }

    /// Reads the construct that `trees` start with, and returns its length.
    fn scan_next(&mut self, trees: &[TokenTree], role: Role) -> usize {
        use TokenTree::{Group, Ident};
        match trees {
            [Ident(word), Ident(next), rest @ ..]
                if word == "unsafe" && next == "extern" && starts_block(rest) =>
            {
                self.found_foreign_block(word.span());
            }
            // Outside a macro's body, a `$` is a token like any other.
            [_, ..] if is_punct(trees.first(), '$') && !self.in_macro_body => {}
            [Ident(word), ..] if word == "unsafe" => self.found_unsafe("unsafe", word.span()),
            [Ident(word), Ident(next), ..] if word == "static" && next == "mut" => {
                self.found_unsafe("static mut", word.span());
            }
            [Ident(word), ..] if word == "mod" => {
                let end = if is_punct(trees.get(1), '$') { 3 } else { 2 };
                if is_punct(trees.get(end), ';') {
                    self.found_other_file("mod name;", word.span());
                }
            }
            [Ident(word), ..] if word == "use" || word == "extern" => {
                return self.scan_import(trees);
            }
            [Ident(word), _, Ident(name), Group(rules), ..] if word == "macro_rules" => {
                self.define_macro(name, &rules.stream(), false);
                return 4;
            }
            // A lifetime, such as the one in `&'static mut T`.
            [_, Ident(_), ..] if is_punct(trees.first(), '\'') => return 2,
            [_, Group(_), ..] if is_punct(trees.first(), '#') => return self.scan_attribute(trees),
            [_, Ident(name), ..] if is_punct(trees.first(), '$') && name != "crate" => {
                return 2 + self.scan_after_parameter(&trees[2..]);
            }
            [_, Group(repeated), ..] if is_punct(trees.first(), '$') => {
                self.scan(repeated.stream(), role);
                let rest = &trees[2..];
                let has_operator = is_punct(rest.first(), '*') || is_punct(rest.first(), '+');
                let length = 2 + usize::from(has_operator);
                return length + self.scan_after_parameter(&trees[length..]);
            }
            [Ident(word), ..] if KEYWORDS.split(' ').any(|keyword| word == keyword) => {}
            [Ident(_), ..] => return self.scan_path(trees, role),
            [_, _, Ident(_), ..] if is_separator(trees) => return self.scan_path(trees, role),
            [Group(group), ..] => self.scan(group.stream(), role),
            _ => {}
        }
        1
    }

    fn scan_path(&mut self, trees: &[TokenTree], role: Role) -> usize {
        let (path, length) = read_path(trees);
        let rest = &trees[length..];
        if let Some(arguments) = macro_arguments(rest) {
            self.call_macro(path.segments[path.segments.len() - 1].clone(), arguments);
            self.mention(path, Role::Macro, trees[0].span());
            return length + 2;
        }
        self.mention(
            path,
            if is_continued(rest) { Role::Unfinished } else { role },
            trees[0].span(),
        );
        length
    }

    fn scan_after_parameter(&mut self, rest: &[TokenTree]) -> usize {
        let (tail, length) =
            if is_separator(rest) { read_path(rest) } else { (Path::default(), 0) };
        let is_unfinished = is_continued(&rest[length..]);
        if length > 0 || is_unfinished {
            self.macros
                .tails
                .push((tail, if is_unfinished { Role::Unfinished } else { Role::Plain }));
        }
        self.macros.calls_a_parameter |= macro_arguments(rest).is_some();
        length
    }

    fn scan_import(&mut self, trees: &[TokenTree]) -> usize {
        let Some(end) = trees.iter().position(|tree| is_punct(Some(tree), ';')) else { return 1 };
        let item = &trees[..=end];
        if let Ok(item) = syn::parse2::<syn::Item>(item.iter().cloned().collect())
            && matches!(item, syn::Item::Use(_) | syn::Item::ExternCrate(_))
        {
            self.import(&item, self.scopes.everywhere, true);
            return end + 1;
        }
        if is_punct(item.get(1), '$') || is_punct(item.get(2), '$') {
            // A parameter is imported, and may go on under any name.
            self.macros.tails.push((Path::default(), Role::Unfinished));
            self.macros.calls_a_parameter = true;
        } else if let (path, length @ 1..) = read_path(&item[1..])
            && !is_separator(&item[1 + length..])
        {
            self.mention(path, Role::Unfinished, item[0].span());
        }
        1
    }

    fn scan_attribute(&mut self, trees: &[TokenTree]) -> usize {
        let tokens = trees[..2].iter().cloned().collect();
        let Ok(parsed) = syn::Attribute::parse_outer.parse2(tokens) else { return 1 };
        parsed.iter().for_each(|attribute| self.visit_attribute(attribute));
        // In a macro's arguments an attribute may be matched and thrown away.
        let is_test = self.in_macro_body && attributes::is_compiled(&parsed) == Some(false);
        let starts_item =
            matches!(trees.get(2), Some(TokenTree::Ident(w)) if w == "fn" || w == "mod");
        let ends_item = |tree: &TokenTree| match tree {
            TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
            other => is_punct(Some(other), ';'),
        };
        let end = trees.iter().position(ends_item).filter(|_| is_test && starts_item);
        end.map_or(2, |end| end + 1)
    }
}

/// The longest path that `trees` start with, and its length in tokens.
fn read_path(trees: &[TokenTree]) -> (Path, usize) {
    let mut path = Path { is_global: is_separator(trees), segments: Vec::new() };
    let mut length = 0;
    loop {
        let skip = if is_separator(&trees[length..]) { 2 } else { 0 };
        match trees.get(length + skip) {
            Some(TokenTree::Ident(name)) if skip > 0 || length == 0 => {
                path.segments.push(name_of(name));
            }
            _ => return (path, length),
        }
        length += skip + 1;
    }
}

/// Whether `rest` carries a path on in a way that only expansion can complete.
fn is_continued(rest: &[TokenTree]) -> bool {
    match rest {
        [_, TokenTree::Group(repeated), ..] if is_punct(rest.first(), '$') => {
            is_separator(&repeated.stream().into_iter().collect::<Vec<_>>())
        }
        _ => is_separator(rest) && !is_punct(rest.get(2), '<'),
    }
}

/// Whether what follows `extern` makes it a block, with or without the name of an ABI.
fn starts_block(rest: &[TokenTree]) -> bool {
    matches!(rest, [TokenTree::Group(_), ..] | [TokenTree::Literal(_), TokenTree::Group(_), ..])
}

fn macro_arguments(rest: &[TokenTree]) -> Option<TokenStream> {
    match rest {
        [_, TokenTree::Group(group), ..] if is_punct(rest.first(), '!') => Some(group.stream()),
        _ => None,
    }
}

fn is_separator(trees: &[TokenTree]) -> bool {
    matches!(trees.first(), Some(TokenTree::Punct(p)) if p.as_char() == ':' && p.spacing() == Spacing::Joint)
        && is_punct(trees.get(1), ':')
}

fn is_punct(tree: Option<&TokenTree>, character: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == character)
}
