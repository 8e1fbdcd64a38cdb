//! No two modules of `model` or of `checks` import each other, however indirectly.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

type Module = Vec<String>;

fn sources(folder: &Path, parent: &[String], found: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let module = [parent, &[path.file_stem().unwrap().to_str().unwrap().to_owned()]].concat();
        if path.is_dir() {
            sources(&path, &module, found);
        } else {
            found.insert(module, fs::read_to_string(path).unwrap());
        }
    }
}

/// The paths that the `use` lines at the top of `module` name.
fn imports(module: &[String], text: &str) -> Vec<Module> {
    let mut paths = Vec::new();
    for item in text.split("\nuse ").skip(1).filter_map(|rest| rest.split(';').next()) {
        let (stem, leaves) = item.split_once('{').unwrap_or((item, ""));
        for leaf in leaves.split(',') {
            let path = format!("{stem}{}", leaf.trim_matches(['}', ' ', '\n']));
            let mut parts = path.split("::").map(str::to_owned);
            let start = match parts.next().as_deref() {
                Some("crate") => &[],
                Some("super") => &module[..module.len() - 1],
                _ => continue,
            };
            paths.push(start.iter().cloned().chain(parts).collect());
        }
    }
    paths
}

/// The imports between neighbours, files or folders, that lead into a circle.
fn circles(sources: &BTreeMap<Module, String>) -> BTreeSet<(String, String)> {
    let mut edges = BTreeSet::new();
    for (module, text) in sources {
        for path in imports(module, text) {
            let fork = module.iter().zip(&path).position(|(ours, theirs)| ours != theirs);
            if let Some(fork) = fork.filter(|&fork| sources.contains_key(&path[..=fork])) {
                edges.insert((module[..=fork].join("::"), path[..=fork].join("::")));
            }
        }
    }
    loop {
        let (before, importers) =
            (edges.len(), BTreeSet::from_iter(edges.iter().map(|e| e.0.clone())));
        edges.retain(|(_, imported)| importers.contains(imported));
        if edges.len() == before {
            return edges;
        }
    }
}

#[test]
fn there_is_no_import_circle() {
    for name in ["model", "checks"] {
        let mut found = BTreeMap::new();
        let crates = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        sources(&crates.join(name).join("src"), &[], &mut found);
        assert_eq!(circles(&found), BTreeSet::new(), "in {name}");
    }
}

#[test]
fn a_circle_would_be_found() {
    let file = |name: &str, text: &str| (vec![name.to_owned()], text.to_owned());
    let files = [file("a", "\nuse crate::{b, c};"), file("b", "\nuse super::a::X;"), file("c", "")];
    assert_eq!(circles(&files.into()).len(), 2);
}
