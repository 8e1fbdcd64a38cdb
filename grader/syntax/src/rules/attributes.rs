//! Which code is compiled for the checks, going by its attributes.

use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ImplItem, Item, Meta, Stmt, Token};

/// Whether code with these attributes is compiled. `None` means that it depends on the system.
pub fn is_compiled(attributes: &[Attribute]) -> Option<bool> {
    all(attributes.iter().map(|attribute| keeps(&attribute.meta)))
}

/// The attributes that a `cfg_attr` may apply. `None` if `meta` is no well-formed `cfg_attr`.
pub fn applied_by(meta: &Meta) -> Option<Vec<Meta>> {
    let mut parts = parts(meta).filter(|_| is_named(meta, "cfg_attr"))?.into_iter();
    Some(if holds(&parts.next()?) == Some(false) { Vec::new() } else { parts.collect() })
}

pub fn is_named(meta: &Meta, name: &str) -> bool {
    meta.path().get_ident().is_some_and(|ident| crate::name_of(ident) == name)
}

fn keeps(meta: &Meta) -> Option<bool> {
    if is_named(meta, "test") && matches!(meta, Meta::Path(_)) {
        Some(false)
    } else if is_named(meta, "cfg") {
        holds(parts(meta)?.first()?)
    } else if is_named(meta, "cfg_attr") {
        applied_by(meta)?.iter().all(|inner| keeps(inner) == Some(true)).then_some(true)
    } else {
        Some(true)
    }
}

fn holds(condition: &Meta) -> Option<bool> {
    match crate::name_of(condition.path().get_ident()?).as_str() {
        "test" | "doc" | "doctest" if matches!(condition, Meta::Path(_)) => Some(false),
        "not" => holds(parts(condition)?.first()?).map(|holds| !holds),
        "all" => all(parts(condition)?.iter().map(holds)),
        "any" => all(parts(condition)?.iter().map(|part| Some(!holds(part)?))).map(|none| !none),
        _ => None,
    }
}

fn all(answers: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let answers: Vec<_> = answers.collect();
    if answers.contains(&Some(false)) {
        return Some(false);
    }
    (!answers.contains(&None)).then_some(true)
}

fn parts(meta: &Meta) -> Option<Vec<Meta>> {
    let parser = Punctuated::<Meta, Token![,]>::parse_terminated;
    Some(meta.require_list().ok()?.parse_args_with(parser).ok()?.into_iter().collect())
}

macro_rules! attributes_of {
    ($node:expr, $kind:ident: $($variant:ident)*) => {
        match $node {
            $($kind::$variant(node) => node.attrs.as_slice(),)*
            _ => &[],
        }
    };
}

pub fn of_item(item: &Item) -> &[Attribute] {
    attributes_of!(item, Item: Const Enum ExternCrate Fn ForeignMod Impl Macro Mod Static Struct
        Trait TraitAlias Type Union Use)
}

pub fn of_impl_item(item: &ImplItem) -> &[Attribute] {
    attributes_of!(item, ImplItem: Const Fn Type Macro)
}

pub fn of_statement(statement: &Stmt) -> &[Attribute] {
    match statement {
        Stmt::Expr(expr, _) => {
            attributes_of!(expr, Expr: Block Call ForLoop If Loop Macro Match MethodCall Unsafe While)
        }
        _ => attributes_of!(statement, Stmt: Local Macro),
    }
}
