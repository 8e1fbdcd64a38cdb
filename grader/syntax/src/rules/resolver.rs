//! Name resolution, as far as it takes to tell which outside item a path stands for.
//!
//! Where a name could mean several things, all of them are returned. Imports may form cycles, so
//! a path is resolved in passes until nothing new is found. A pass looks each name up once in each
//! scope, and what is settled is never looked up again.

use super::scopes::{Meaning, Path, ROOT, ScopeId, Scopes};
use std::collections::{BTreeSet, HashMap, HashSet};

/// The work that one answer may cost: enough for thirty modules that all import each other.
const MOST_STEPS: usize = 500_000;
/// The most lookups that may wait for each other, which is what the stack has room for.
const MOST_NESTED: usize = 1000;
/// No item has a longer name, but a cycle of imports would spell one.
const LONGEST_PATH: usize = 8;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Target {
    Module(ScopeId),
    Type,
    Value,
    Outside(Vec<String>),
}

type Targets = BTreeSet<Target>;

/// What a lookup found, and whether that surely hides the same name further out.
#[derive(Clone, Default)]
struct Found {
    targets: Targets,
    hides: bool,
}

type Lookup<'a> = (ScopeId, &'a str);

pub struct Resolver<'a> {
    scopes: &'a Scopes,
    known: HashMap<Lookup<'a>, Found>,
    settled: HashSet<Lookup<'a>>,
    in_this_pass: HashSet<Lookup<'a>>,
    has_learnt: bool,
    nested: usize,
    steps: usize,
}

impl<'a> Resolver<'a> {
    pub fn new(scopes: &'a Scopes) -> Self {
        let (known, settled, in_this_pass) = Default::default();
        Resolver { scopes, known, settled, in_this_pass, has_learnt: false, nested: 0, steps: 0 }
    }

    /// The full names of the items of other crates that `path` may stand for in `scope`.
    pub fn outside(&mut self, scope: ScopeId, path: &Path) -> Vec<Vec<String>> {
        let full_name = |target| match target {
            Target::Outside(full) => Some(full),
            _ => None,
        };
        self.settle(scope, path).into_iter().filter_map(full_name).collect()
    }

    /// Whether `path` may stand for an item of the answer.
    pub fn is_own(&mut self, scope: ScopeId, path: &Path) -> bool {
        self.settle(scope, path).iter().any(|target| !matches!(target, Target::Outside(_)))
    }

    /// Counts `steps` of work, and says whether they may be done. Once not, all results are void.
    pub fn affords(&mut self, steps: usize) -> bool {
        self.steps = self.steps.saturating_add(steps);
        self.steps <= MOST_STEPS
    }

    fn settle(&mut self, scope: ScopeId, path: &Path) -> Targets {
        loop {
            self.has_learnt = false;
            let targets = self.resolve(scope, path);
            let visited = std::mem::take(&mut self.in_this_pass);
            if !self.has_learnt {
                self.settled.extend(visited);
                return targets;
            }
        }
    }

    fn resolve(&mut self, scope: ScopeId, path: &Path) -> Targets {
        let Some((first, rest)) = path.segments.split_first() else { return Targets::new() };
        let mut targets = match first.as_str() {
            "crate" => [Target::Module(ROOT)].into(),
            "self" => [Target::Module(self.scopes.module_of(scope))].into(),
            "super" => [Target::Module(self.scopes.module_above(scope))].into(),
            _ if path.is_global => self.crate_named(first),
            _ => self.in_reach(scope, first),
        };
        for name in rest {
            // Only a hostile answer gives a path many meanings, and each is dear to carry.
            if !self.affords(1 + targets.len().pow(2)) {
                return Targets::new();
            }
            targets = targets.into_iter().flat_map(|target| self.below(target, name)).collect();
        }
        targets
    }

    fn below(&mut self, target: Target, name: &str) -> Targets {
        match target {
            Target::Module(id) if name == "super" => {
                [Target::Module(self.scopes.module_above(id))].into()
            }
            Target::Module(id) => {
                let mut found = self.member(id, name);
                if !found.hides {
                    found.targets.extend(self.member(self.scopes.everywhere, name).targets);
                }
                found.targets
            }
            Target::Outside(mut full) => {
                full.push(name.to_owned());
                full.truncate(LONGEST_PATH);
                [Target::Outside(full)].into()
            }
            Target::Type => [Target::Type].into(),
            Target::Value => Targets::new(),
        }
    }

    /// Looks through the blocks round `scope`, then its module, then the crates.
    fn in_reach(&mut self, mut scope: ScopeId, name: &str) -> Targets {
        let mut targets = Targets::new();
        while self.scopes.bound(name).is_some() {
            let found = self.member(scope, name);
            targets.extend(found.targets);
            if found.hides {
                return targets;
            }
            if !self.scopes.get(scope).is_block {
                break;
            }
            scope = self.scopes.get(scope).parent;
        }
        targets.extend(self.crate_named(name));
        targets
    }

    fn crate_named(&mut self, name: &str) -> Targets {
        let mut targets = self.member(self.scopes.everywhere, name).targets;
        targets.insert(Target::Outside(vec![name.to_owned()]));
        targets
    }

    fn member(&mut self, scope: ScopeId, name: &str) -> Found {
        let Some(name) = self.scopes.bound(name) else { return Found::default() };
        let lookup = (scope, name);
        let cost = if self.nested < MOST_NESTED { 1 } else { MOST_STEPS };
        if !self.affords(cost) {
            return Found::default();
        }
        if !self.settled.contains(&lookup) && self.in_this_pass.insert(lookup) {
            self.nested += 1;
            let found = self.look_up(scope, name);
            self.nested -= 1;
            let known = self.known.entry(lookup).or_default();
            let before = (known.targets.len(), known.hides);
            known.targets.extend(found.targets);
            known.hides |= found.hides;
            self.has_learnt |= before != (known.targets.len(), known.hides);
        }
        let found = self.known.get(&lookup).cloned().unwrap_or_default();
        if self.affords(found.targets.len()) { found } else { Found::default() }
    }

    fn look_up(&mut self, scope: ScopeId, name: &str) -> Found {
        let (scopes, mut found) = (self.scopes, Found::default());
        for binding in scopes.get(scope).bindings.get(name).into_iter().flatten() {
            let targets = match &binding.meaning {
                Meaning::Module(id) => [Target::Module(*id)].into(),
                Meaning::Type => [Target::Type].into(),
                Meaning::Value => [Target::Value].into(),
                Meaning::Import(path) => self.resolve(scope, path),
            };
            // An outside item under a new name may be a function, which hides no module.
            let hides = |target: &Target| match target {
                Target::Outside(full) => full.len() > 1 && full[full.len() - 1] == name,
                own => *own != Target::Value,
            };
            found.hides |= !binding.is_conditional && targets.iter().any(hides);
            found.targets.extend(targets);
        }
        if found.hides {
            return found;
        }
        // A glob of another crate's module is judged whole, so only the answer's own are followed.
        for (path, is_conditional) in &scopes.get(scope).globs {
            for target in self.resolve(scope, path) {
                if let Target::Module(id) = target {
                    let inner = self.member(id, name);
                    found.hides |= inner.hides && !is_conditional && scopes.is_within(scope, id);
                    found.targets.extend(inner.targets);
                }
            }
        }
        found
    }
}
