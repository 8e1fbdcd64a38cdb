//! Atomics that an answer writes and never reads, such as a count of its spins.
//!
//! Such a count makes every state new, which would keep a search from ever ending.

use crate::calls::position;
use crate::name_of;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{BinOp, Expr, ExprMethodCall, Stmt};

/// A narrower count could overflow, which is a fault.
const TYPES: [&str; 6] =
    ["AtomicU32", "AtomicI32", "AtomicU64", "AtomicI64", "AtomicUsize", "AtomicIsize"];
/// What holds an atomic without sharing it with another name.
const WRAPPERS: [&str; 5] = ["Vec", "Box", "workbook", "sync", "atomic"];
const WRITES: [&str; 5] = ["store", "fetch_add", "fetch_sub", "fetch_max", "fetch_min"];
const ARITHMETIC: [&str; 4] = ["wrapping_add", "saturating_add", "max", "min"];

/// The line and column of each operation on an atomic whose value nothing depends on.
///
/// That is a field or `static` whose every mention declares it, builds it or updates it, or is in
/// code that never runs: a test, or a method that `is_called` denies and the answer does not name.
pub fn statistics(source: &str, is_called: impl Fn(&str) -> bool + Sync) -> Vec<(u32, u32)> {
    let search = || {
        let Ok(file) = syn::parse_file(source) else { return Vec::new() };
        let words = words(file.to_token_stream());
        let mentions = |name: &str| words.iter().filter(|word| *word == name).count();
        let is_unused = |name: &str| mentions(name) == 1 && !is_called(name);
        let mut finder = Finder { is_unused: &is_unused, harmless: vec![], operations: vec![] };
        finder.visit_file(&file);
        let Finder { harmless, operations, .. } = finder;
        let is_unread =
            |name: &str| harmless.iter().filter(|word| *word == name).count() == mentions(name);
        let lines = Vec::from_iter(source.lines());
        let unread = operations.into_iter().filter(|(name, _)| is_unread(name));
        unread.map(|(_, span)| position(&lines, span)).collect()
    };
    crate::depth::with_room(source, search).unwrap_or_default()
}

fn words(tokens: TokenStream) -> Vec<String> {
    let of_tree = |tree| match tree {
        TokenTree::Ident(ident) => vec![name_of(&ident)],
        TokenTree::Group(group) => words(group.stream()),
        _ => Vec::new(),
    };
    tokens.into_iter().flat_map(of_tree).collect()
}

struct Finder<'a> {
    is_unused: &'a dyn Fn(&str) -> bool,
    /// A name for each mention that reads nothing.
    harmless: Vec<String>,
    /// The calls that are such mentions, by the name of their atomic.
    operations: Vec<(String, Span)>,
}

impl Finder<'_> {
    fn declare(&mut self, name: &Ident, kind: &syn::Type) {
        if is_own_atomic(kind) {
            self.harmless.push(name_of(name));
        }
    }

    /// Notes `call` and the loads in its operand, if it is an update of one atomic from itself.
    fn update(&mut self, call: &ExprMethodCall) -> Option<()> {
        let name = atomic_of(&call.receiver)?;
        let mut spans = vec![call.method.span()];
        let is_write = WRITES.iter().any(|write| call.method == write);
        if !is_write || !is_sum(call.args.first()?, &name, &mut spans) {
            return None;
        }
        self.harmless.extend(spans.iter().map(|_| name.clone()));
        self.operations.extend(spans.into_iter().map(|span| (name.clone(), span)));
        Some(())
    }
}

impl Visit<'_> for Finder<'_> {
    fn visit_field(&mut self, field: &syn::Field) {
        field.ident.iter().for_each(|name| self.declare(name, &field.ty));
    }

    fn visit_item_static(&mut self, item: &syn::ItemStatic) {
        self.declare(&item.ident, &item.ty);
    }

    fn visit_field_value(&mut self, field: &syn::FieldValue) {
        if let (syn::Member::Named(name), Some(_)) = (&field.member, field.colon_token) {
            self.harmless.push(name_of(name));
        }
        visit::visit_field_value(self, field);
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        if let Stmt::Expr(Expr::MethodCall(call), Some(_)) = statement {
            self.update(call);
        }
        visit::visit_stmt(self, statement);
    }

    fn visit_impl_item_fn(&mut self, method: &syn::ImplItemFn) {
        // A trait's methods are not `pub`, and may be called without being named.
        let is_public = matches!(method.vis, syn::Visibility::Public(_));
        if is_public && (self.is_unused)(&name_of(&method.sig.ident)) {
            self.harmless.extend(words(method.to_token_stream()));
        } else {
            visit::visit_impl_item_fn(self, method);
        }
    }

    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        if module.attrs.iter().any(|attr| words(attr.to_token_stream()) == ["cfg", "test"]) {
            self.harmless.extend(words(module.to_token_stream()));
        } else {
            visit::visit_item_mod(self, module);
        }
    }
}

/// Whether `kind` is a wide atomic or a row of them, and no reference to one.
fn is_own_atomic(kind: &syn::Type) -> bool {
    match kind {
        syn::Type::Array(array) => is_own_atomic(&array.elem),
        syn::Type::Path(_) if !kind.to_token_stream().to_string().contains(['&', '*']) => {
            let words = words(kind.to_token_stream());
            words.split_last().is_some_and(|(last, outer)| {
                TYPES.contains(&&**last) && outer.iter().all(|word| WRAPPERS.contains(&&**word))
            })
        }
        _ => false,
    }
}

/// The name in `NAME`, `self.name` or `self.name[me]`.
fn atomic_of(receiver: &Expr) -> Option<String> {
    match receiver {
        Expr::Path(path) => path.path.get_ident().map(name_of),
        Expr::Field(syn::ExprField { member: syn::Member::Named(name), .. }) => Some(name_of(name)),
        Expr::Index(element) => atomic_of(&element.expr),
        _ => None,
    }
}

/// Whether `operand` does nothing with the atomic `name` but load it and add. Collects the loads.
fn is_sum(operand: &Expr, name: &str, loads: &mut Vec<Span>) -> bool {
    match operand {
        _ if !words(operand.to_token_stream()).iter().any(|word| word == name) => true,
        Expr::Binary(sum) if matches!(sum.op, BinOp::Add(_)) => {
            is_sum(&sum.left, name, loads) && is_sum(&sum.right, name, loads)
        }
        Expr::Paren(inner) => is_sum(&inner.expr, name, loads),
        Expr::MethodCall(call) if call.method == "load" => {
            loads.push(call.method.span());
            atomic_of(&call.receiver).is_some_and(|loaded| loaded == name)
        }
        Expr::MethodCall(call) if ARITHMETIC.iter().any(|method| call.method == method) => {
            [&*call.receiver].into_iter().chain(&call.args).all(|term| is_sum(term, name, loads))
        }
        _ => false,
    }
}
