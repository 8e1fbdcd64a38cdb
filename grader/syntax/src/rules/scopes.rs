//! What an answer declares and imports, and in which scope.

use std::collections::{HashMap, HashSet};

pub type ScopeId = usize;
pub const ROOT: ScopeId = 0;

/// A path as written.
#[derive(Clone, Default)]
pub struct Path {
    /// Whether it starts with `::`.
    pub is_global: bool,
    pub segments: Vec<String>,
}

/// What a declaration makes a name mean.
pub enum Meaning {
    Module(ScopeId),
    Type,
    /// A function, constant or static. It does not hide a module of the same name.
    Value,
    Import(Path),
}

pub struct Binding {
    pub name: String,
    pub meaning: Meaning,
    /// Whether it may be compiled out, so that it cannot be trusted to hide anything.
    pub is_conditional: bool,
}

#[derive(Default)]
pub struct Scope {
    pub parent: ScopeId,
    pub is_block: bool,
    pub bindings: HashMap<String, Vec<Binding>>,
    /// Each with whether it may be compiled out.
    pub globs: Vec<(Path, bool)>,
}

pub struct Scopes {
    scopes: Vec<Scope>,
    names: HashSet<String>,
    /// Holds `extern crate` names and imports made by macros, which may apply anywhere.
    pub everywhere: ScopeId,
}

impl Default for Scopes {
    fn default() -> Self {
        Scopes {
            scopes: vec![Scope::default(), Scope { is_block: true, ..Scope::default() }],
            names: HashSet::new(),
            everywhere: 1,
        }
    }
}

impl Scopes {
    pub fn open(&mut self, parent: ScopeId, is_block: bool) -> ScopeId {
        self.scopes.push(Scope { parent, is_block, ..Scope::default() });
        self.scopes.len() - 1
    }

    pub fn bind(&mut self, scope: ScopeId, binding: Binding) {
        self.names.insert(binding.name.clone());
        self.scopes[scope].bindings.entry(binding.name.clone()).or_default().push(binding);
    }

    pub fn add_glob(&mut self, scope: ScopeId, path: Path, is_conditional: bool) {
        self.scopes[scope].globs.push((path, is_conditional));
    }

    pub fn get(&self, scope: ScopeId) -> &Scope {
        &self.scopes[scope]
    }

    /// The scopes' own copy of `name`, if any of them binds it.
    pub fn bound(&self, name: &str) -> Option<&str> {
        self.names.get(name).map(String::as_str)
    }

    /// Whether `scope` sees the private items of `module`.
    pub fn is_within(&self, mut scope: ScopeId, module: ScopeId) -> bool {
        while scope != module && scope != ROOT {
            scope = self.scopes[scope].parent;
        }
        scope == module
    }

    pub fn module_of(&self, mut scope: ScopeId) -> ScopeId {
        while self.scopes[scope].is_block {
            scope = self.scopes[scope].parent;
        }
        scope
    }

    pub fn module_above(&self, scope: ScopeId) -> ScopeId {
        self.module_of(self.scopes[self.module_of(scope)].parent)
    }
}
