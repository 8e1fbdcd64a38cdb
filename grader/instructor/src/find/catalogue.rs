//! Which exercise a file answers, by its path and by what it declares.

use crate::student::{is_number, words};
use grader::pristine::snapshot;
use grader::workbook::Workbook;
use std::collections::BTreeSet;

/// What a download or a file manager adds to the name of a copy, besides numbers.
const NOISE: &[&str] = &["copy", "rs", "txt"];

/// Why a file may be the answer to an exercise. The earlier, the likelier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    /// It is where the template has the answer.
    InPlace,
    /// It declares the stub's public items.
    Declares,
    /// It does that, under another exercise's name.
    Misnamed,
    /// Only its name says so.
    Named,
}

/// Every exercise of the workbook, since an answer to one that is not set must not be mistaken.
pub struct Catalogue(Vec<Known>);

struct Known {
    name: String,
    number: Option<u32>,
    topic: Vec<String>,
    items: BTreeSet<String>,
}

impl Catalogue {
    pub fn new(workbook: &Workbook) -> Self {
        let known = workbook.names.iter().map(|name| {
            let folder = workbook.root.join("exercises").join(name);
            let stub = snapshot::stub(&workbook.root, &folder);
            let stub = stub.or_else(|| report::text::read(&folder.join("src/lib.rs")).ok());
            Known::new(name, &stub.unwrap_or_default())
        });
        Catalogue(known.collect())
    }

    /// The exercises that the file at `path` may answer. A nameless `lib.rs` goes to `only_task`.
    pub fn claims<'a>(
        &'a self,
        path: &str,
        text: &str,
        only_task: Option<&'a str>,
    ) -> Vec<(&'a str, Claim)> {
        let mut parts = path.rsplit('/');
        let mut stem = words(parts.next().unwrap_or_default());
        while stem.len() > 1 && stem.last().is_some_and(|w| is_number(w) || NOISE.contains(&&**w)) {
            stem.pop();
        }
        let is_library = stem == ["lib"];
        let folder = parts.find(|part| !part.eq_ignore_ascii_case("src")).filter(|_| is_library);
        let label = folder.map_or(stem, words);
        let number = label.iter().find_map(|word| number_in(word));

        let by_number = self.0.iter().find(|known| number.is_some() && known.number == number);
        let declared = declared(text);
        let by_items = self.by_items(&declared);
        if number.is_some() {
            // A template has only the exercises that are set.
            let Some(named) = by_number else { return Vec::new() };
            let has_items = named.items.iter().any(|item| declared.contains(&**item));
            let claim = match path.ends_with(&format!("{}/src/lib.rs", named.name)) {
                true => Some(Claim::InPlace),
                false if has_items => Some(Claim::Declares),
                false => path.to_lowercase().contains(".rs").then_some(Claim::Named),
            };
            let misnamed =
                by_items.filter(|_| !has_items).map(|other| (&*other.name, Claim::Misnamed));
            return claim.map(|claim| (&*named.name, claim)).into_iter().chain(misnamed).collect();
        }
        let by_topic = (self.0.iter().find(|known| known.topic == label))
            .filter(|_| path.to_lowercase().contains(".rs"))
            .map(|known| &*known.name);
        let by_name =
            by_topic.or(only_task.filter(|_| is_library)).map(|name| (name, Claim::Named));
        Vec::from_iter(by_items.map(|known| (&*known.name, Claim::Declares)).or(by_name))
    }

    /// The exercise whose stub has most in common with `declared`, and at least half of its items.
    fn by_items(&self, declared: &BTreeSet<&str>) -> Option<&Known> {
        let fits = self.0.iter().filter_map(|known| {
            let shared = known.items.iter().filter(|item| declared.contains(item.as_str())).count();
            let lacking = known.items.len() - shared;
            (shared > 0 && shared >= lacking).then_some((shared, std::cmp::Reverse(lacking), known))
        });
        fits.max_by_key(|&(shared, lacking, _)| (shared, lacking)).map(|(_, _, known)| known)
    }
}

impl Known {
    fn new(name: &str, stub: &str) -> Self {
        let (prefix, topic) = name.split_once('_').unwrap_or((name, name));
        // Methods are indented, and most are called `new`, `lock` or `unlock`.
        let top_level = stub.lines().filter(|line| line.starts_with("pub"));
        Known {
            name: name.to_owned(),
            number: number_in(prefix),
            topic: words(topic),
            items: top_level.flat_map(declared).map(String::from).collect(),
        }
    }
}

fn number_in(word: &str) -> Option<u32> {
    word.strip_prefix("exercise").or(word.strip_prefix("ex"))?.parse().ok()
}

/// The names of the public items in `text`. It goes by words, so the text need not parse.
fn declared(text: &str) -> BTreeSet<&str> {
    let code = text.lines().map(|line| line.split_once("//").map_or(line, |(code, _)| code));
    let words = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'));
    let words = Vec::from_iter(words.filter(|word| !matches!(*word, "" | "const" | "unsafe")));
    let name = |words: &[_]| match *words {
        ["pub", "struct" | "enum" | "fn" | "type" | "trait", name] => Some(name),
        _ => None,
    };
    words.windows(3).filter_map(name).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::path::Path;

    fn workbook() -> Workbook {
        Workbook::open(Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()).unwrap()
    }

    #[test]
    fn every_right_answer_is_known_by_its_types_alone() {
        let workbook = workbook();
        let catalogue = Catalogue::new(&workbook);
        for exercise in workbook.exercises().unwrap() {
            let right = grader::tree::files(&exercise.solutions.join("right"));
            for path in right.into_iter().chain([exercise.solution_path()]) {
                let text = report::text::read(&path).unwrap();
                let expected = [(&*exercise.name, Claim::Declares)];
                assert_eq!(catalogue.claims("lib.rs", &text, None), expected, "{path:?}");
            }
        }
    }

    #[test]
    fn a_name_counts_in_any_case_and_at_any_depth() {
        let catalogue = Catalogue::new(&workbook());
        let claims = |path, text| format!("{:?}", catalogue.claims(path, text, Some("only")));
        for path in [
            "a/b/c/d/Ex05_Peterson/src/Lib.rs",
            "ex05_peterson/src/lib.rs.txt",
            "ex05_peterson/src/lib (1).rs",
            "Peterson - Copy.RS",
            "peterson/lib-1.rs",
            "my_ex5.rs",
        ] {
            assert_eq!(claims(path, "garbage"), r#"[("ex05_peterson", Named)]"#, "{path}");
        }
        for path in ["ex05_peterson/tests/checks.rs", "ex05.txt", "ex99_new/src/lib.rs", "main.rs"]
        {
            assert_eq!(claims(path, "// pub struct Peterson;"), "[]", "{path}");
        }
        assert_eq!(claims("src/lib.rs", "garbage"), r#"[("only", Named)]"#);
        assert_eq!(claims("src/lib.rs", "pub struct TasLock {"), r#"[("ex09_tas", Declares)]"#);
        assert_eq!(
            claims("ex05.rs", "pub struct TasLock;"),
            r#"[("ex05_peterson", Named), ("ex09_tas", Misnamed)]"#
        );
    }
}
