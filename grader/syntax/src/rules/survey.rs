//! One walk over the syntax tree that records what an answer declares and what it names.

use super::scopes::{Binding, Meaning, Path, ROOT, ScopeId, Scopes};
use super::tokens::Macros;
use super::{Breach, attributes};
use crate::words::words;
use crate::{line_of, name_of};
use proc_macro2::{Span, TokenStream};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Attribute, Ident, Item, Meta, UseTree};

/// How a path is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    Import,
    Glob,
    /// The name of a macro that is called.
    Macro,
    /// Handed to one of the answer's own macros, which may build on it.
    Argument,
    /// Continued by a macro's parameter.
    Unfinished,
}

/// One place where a path is written.
pub struct Mention {
    pub scope: ScopeId,
    pub path: Path,
    pub role: Role,
    pub line: u32,
    pub in_macro_body: bool,
}

#[derive(Default)]
pub struct Survey {
    pub scopes: Scopes,
    pub mentions: Vec<Mention>,
    pub macros: Macros,
    /// What no exercise allows.
    pub breaches: Vec<Breach>,
    /// What only an exercise that allows `unsafe` allows.
    pub unsafety: Vec<Breach>,
    /// What only an exercise that allows foreign code allows.
    pub linking: Vec<Breach>,
    /// What may be the name of a method that is called: any word at all that a macro has.
    pub methods: Vec<Ident>,
    pub scope: ScopeId,
    pub in_macro_body: bool,
}

impl Survey {
    pub fn of(file: &syn::File) -> Self {
        let mut survey = Survey::default();
        survey.visit_file(file);
        survey.read_macro_calls();
        survey
    }

    pub fn mention(&mut self, path: Path, role: Role, at: Span) {
        let (scope, in_macro_body) = (self.scope, self.in_macro_body);
        self.mentions.push(Mention { scope, path, role, line: line_of(at), in_macro_body });
    }

    pub fn found_unsafe(&mut self, what: &str, at: Span) {
        let instead = "Safe Rust is enough here: keep shared data in the types of `workbook` \
                       instead, where the checker can see it.";
        self.unsafety.push(Breach::new(line_of(at), format!("`{what}`"), instead));
    }

    pub fn found_foreign_block(&mut self, at: Span) {
        let instead = "The checker cannot see foreign code. Use `workbook` instead.";
        self.linking.push(Breach::new(line_of(at), "`unsafe extern`", instead));
    }

    pub fn found_other_file(&mut self, what: &str, at: Span) {
        let instead = "An answer is this one file. Write `mod name { ... }` here instead.";
        self.breaches.push(Breach::new(line_of(at), format!("`{what}`"), instead));
    }

    /// Records the names that a `use` or `extern crate` brings into `scope`.
    pub fn import(&mut self, item: &Item, scope: ScopeId, is_conditional: bool) {
        match item {
            Item::Use(item) => {
                let start = Path { is_global: item.leading_colon.is_some(), segments: Vec::new() };
                self.import_tree(&item.tree, start, scope, is_conditional);
            }
            Item::ExternCrate(item) => {
                let name = name_of(item.rename.as_ref().map_or(&item.ident, |(_, name)| name));
                let source =
                    if item.ident == "self" { "crate".into() } else { name_of(&item.ident) };
                let path = Path { is_global: true, segments: vec![source] };
                for scope in [scope, self.scopes.everywhere] {
                    let meaning = Meaning::Import(path.clone());
                    self.scopes
                        .bind(scope, Binding { name: name.clone(), meaning, is_conditional });
                }
                self.mention(path, Role::Import, item.ident.span());
            }
            _ => {}
        }
    }

    fn import_tree(
        &mut self,
        tree: &UseTree,
        mut path: Path,
        scope: ScopeId,
        is_conditional: bool,
    ) {
        let (ident, rename) = match tree {
            UseTree::Path(step) => {
                path.segments.push(name_of(&step.ident));
                return self.import_tree(&step.tree, path, scope, is_conditional);
            }
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.import_tree(tree, path.clone(), scope, is_conditional);
                }
                return;
            }
            UseTree::Glob(glob) => {
                self.scopes.add_glob(scope, path.clone(), is_conditional);
                return self.mention(path, Role::Glob, glob.span());
            }
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(name_of(&leaf.rename))),
        };
        if ident != "self" || path.segments.is_empty() {
            path.segments.push(name_of(ident));
        }
        let name = rename.unwrap_or_else(|| path.segments[path.segments.len() - 1].clone());
        let meaning = Meaning::Import(path.clone());
        self.scopes.bind(scope, Binding { name, meaning, is_conditional });
        self.mention(path, Role::Import, ident.span());
    }

    fn declare(&mut self, ident: &Ident, meaning: Meaning, is_conditional: bool) {
        self.scopes.bind(self.scope, Binding { name: name_of(ident), meaning, is_conditional });
    }

    fn check_unsafety(&mut self, keyword: &Option<syn::Token![unsafe]>) {
        if let Some(keyword) = keyword {
            self.found_unsafe("unsafe", keyword.span);
        }
    }

    fn visit_path_as(&mut self, path: &syn::Path, role: Role) {
        let segments = path.segments.iter().map(|segment| name_of(&segment.ident)).collect();
        let written = Path { is_global: path.leading_colon.is_some(), segments };
        self.methods.extend(path.segments.iter().skip(1).map(|segment| segment.ident.clone()));
        if let Some(first) = path.segments.first() {
            self.mention(written, role, first.ident.span());
        }
        visit::visit_path(self, path);
    }

    fn visit_unparsed(&mut self, tokens: &TokenStream) {
        self.methods.extend(words(tokens.clone()));
        self.scan(tokens.clone(), Role::Plain);
    }
}

fn is_left_out(attributes: &[Attribute]) -> bool {
    attributes::is_compiled(attributes) == Some(false)
}

impl Visit<'_> for Survey {
    fn visit_item(&mut self, item: &Item) {
        let is_conditional = match attributes::is_compiled(attributes::of_item(item)) {
            Some(false) => return,
            known => known.is_none(),
        };
        let outer = self.scope;
        match item {
            Item::Use(_) | Item::ExternCrate(_) => self.import(item, outer, is_conditional),
            Item::Mod(module) => {
                if module.content.is_none() {
                    self.found_other_file(&format!("mod {};", module.ident), module.ident.span());
                }
                let inner = self.scopes.open(outer, false);
                self.declare(&module.ident, Meaning::Module(inner), is_conditional);
                self.scope = inner;
            }
            Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Union(syn::ItemUnion { ident, .. })
            | Item::Type(syn::ItemType { ident, .. }) => {
                self.declare(ident, Meaning::Type, is_conditional);
            }
            Item::Trait(item) => {
                self.check_unsafety(&item.unsafety);
                self.declare(&item.ident, Meaning::Type, is_conditional);
            }
            Item::Fn(item) => self.declare(&item.sig.ident, Meaning::Value, is_conditional),
            Item::Const(item) => self.declare(&item.ident, Meaning::Value, is_conditional),
            Item::Static(item) => {
                if let syn::StaticMutability::Mut(keyword) = item.mutability {
                    self.found_unsafe("static mut", keyword.span);
                }
                self.declare(&item.ident, Meaning::Value, is_conditional);
            }
            Item::Impl(item) => self.check_unsafety(&item.unsafety),
            Item::ForeignMod(item) => self.found_foreign_block(item.abi.span()),
            Item::Macro(syn::ItemMacro { ident: Some(name), mac, .. }) => {
                self.methods.extend(words(mac.tokens.clone()));
                return self.define_macro(name, &mac.tokens, outer == ROOT && !is_conditional);
            }
            Item::Verbatim(tokens) => self.visit_unparsed(tokens),
            _ => {}
        }
        visit::visit_item(self, item);
        self.scope = outer;
    }

    fn visit_block(&mut self, block: &syn::Block) {
        let outer = self.scope;
        self.scope = self.scopes.open(outer, true);
        let is_kept = |statement: &&syn::Stmt| !is_left_out(attributes::of_statement(statement));
        block.stmts.iter().filter(is_kept).for_each(|statement| self.visit_stmt(statement));
        self.scope = outer;
    }

    fn visit_impl_item(&mut self, item: &syn::ImplItem) {
        match item {
            syn::ImplItem::Verbatim(tokens) => self.visit_unparsed(tokens),
            _ if is_left_out(attributes::of_impl_item(item)) => {}
            _ => visit::visit_impl_item(self, item),
        }
    }

    fn visit_field(&mut self, field: &syn::Field) {
        if !is_left_out(&field.attrs) {
            visit::visit_field(self, field);
        }
    }

    fn visit_field_value(&mut self, field: &syn::FieldValue) {
        if !is_left_out(&field.attrs) {
            visit::visit_field_value(self, field);
        }
    }

    fn visit_expr(&mut self, expr: &syn::Expr) {
        match expr {
            syn::Expr::Unsafe(block) => self.found_unsafe("unsafe", block.unsafe_token.span),
            syn::Expr::Verbatim(tokens) => self.visit_unparsed(tokens),
            syn::Expr::MethodCall(call) => self.methods.push(call.method.clone()),
            syn::Expr::Path(syn::ExprPath { qself: Some(_), path, .. }) => {
                self.methods.extend(path.segments.last().map(|last| last.ident.clone()));
            }
            _ => {}
        }
        visit::visit_expr(self, expr);
    }

    fn visit_pat(&mut self, pattern: &syn::Pat) {
        match pattern {
            syn::Pat::Verbatim(tokens) => self.visit_unparsed(tokens),
            _ => visit::visit_pat(self, pattern),
        }
    }

    fn visit_signature(&mut self, signature: &syn::Signature) {
        if let syn::Safety::Unsafe(keyword) = signature.safety {
            self.check_unsafety(&Some(keyword));
        }
        visit::visit_signature(self, signature);
    }

    fn visit_meta(&mut self, meta: &Meta) {
        if let Some(applied) = attributes::applied_by(meta) {
            return applied.iter().for_each(|inner| self.visit_meta(inner));
        }
        if attributes::is_named(meta, "unsafe") {
            self.found_unsafe("unsafe", meta.span());
        } else if attributes::is_named(meta, "path") {
            self.found_other_file("#[path]", meta.span());
        }
        match meta {
            Meta::List(list) => self.visit_unparsed(&list.tokens),
            _ => visit::visit_meta(self, meta),
        }
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.methods.extend(words(call.tokens.clone()));
        self.visit_path_as(&call.path, Role::Macro);
        if let Some(last) = call.path.segments.last() {
            self.call_macro(name_of(&last.ident), call.tokens.clone());
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.visit_path_as(path, Role::Plain);
    }
}
