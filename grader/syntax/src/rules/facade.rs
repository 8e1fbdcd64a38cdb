//! A crate that stands in for `std`, and re-exports only what the rules allow.

use super::policy::{Policy, Standing};
use std::collections::BTreeMap;

const PRELUDES: &[&str] = &["v1", "rust_2015", "rust_2018", "rust_2021", "rust_2024"];
const RANDOM_STATES: &[&str] =
    &["std::hash::RandomState", "std::collections::hash_map::RandomState"];
/// The macro `panic!` has the name of a module that is only partly allowed, and a glob gives way
/// to the facade's own module of that name.
const START: &str = "macro_rules! refused { () => {} }
mod shadowed { pub use ::std::panic; }
pub use shadowed::*;
";

pub fn source(policy: &Policy) -> String {
    let mut root = Module::default();
    policy.allowed_in_std().for_each(|path| root.at(path).is_whole = true);
    for path in RANDOM_STATES {
        let path = Vec::from_iter(path.split("::").map(String::from));
        if let (Standing::Refused(_), [_, module @ .., name]) = (policy.standing(&path), &*path) {
            root.at(module).hiding += &format!("struct {name};\n");
        }
    }
    for edition in PRELUDES {
        let prelude = root.at(&["prelude", edition].map(String::from));
        prelude.hiding.extend(policy.refused_macros().map(|m| format!("use refused as {m};\n")));
    }
    START.to_owned() + &root.source("::std", false)
}

/// A module of the facade, or an item.
#[derive(Default)]
struct Module {
    is_whole: bool,
    /// Private items, each of which hides the one of its name that a glob would bring.
    hiding: String,
    parts: BTreeMap<String, Module>,
}

impl Module {
    fn at(&mut self, path: &[String]) -> &mut Module {
        // Only a module has a name in lower case. The rules on a type's methods go by words.
        let modules = path.iter().take_while(|name| !name.starts_with(char::is_uppercase)).count();
        let path = &path[..path.len().min(modules + 1)];
        path.iter().fold(self, |module, name| module.parts.entry(name.clone()).or_default())
    }

    fn hides_something(&self) -> bool {
        !self.hiding.is_empty() || self.parts.values().any(Module::hides_something)
    }

    fn source(&self, path: &str, is_in_whole: bool) -> String {
        let is_whole = self.is_whole || is_in_whole;
        let glob = if is_whole { format!("pub use {path}::*;\n") } else { String::new() };
        let parts = self.parts.iter().map(|(name, part)| {
            let path = format!("{path}::{name}");
            match (part.is_whole || is_whole) && !part.hides_something() {
                true => format!("pub use {path};\n"),
                false => format!("pub mod {name} {{\n{}}}\n", part.source(&path, is_whole)),
            }
        });
        glob + &self.hiding + &parts.collect::<String>()
    }
}
