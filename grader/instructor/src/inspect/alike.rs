//! Pairs of answers that are alike after renaming and reformatting.
//!
//! An answer is the set of its runs of tokens. Only the runs that few students have are compared.

use super::{is_name, tokens, without_imports};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};

const RUN: usize = 12;
/// A run is common if more students than this have it. That also keeps the time linear.
const MAX_SHARERS: usize = 20;
const MIN_SHARED_RUNS: usize = 20;
const MIN_PERCENT: usize = 80;

const KEYWORDS: &[&str] = &[
    "as", "break", "const", "continue", "else", "enum", "false", "fn", "for", "if", "impl", "in",
    "let", "loop", "match", "mut", "pub", "return", "self", "static", "struct", "true", "unsafe",
    "while",
];

/// Two indices into `class`, and the percentage of the shorter answer's rare runs that both have.
pub type Pair = (usize, usize, usize);

/// The pairs in `class`, which has each student's versions of the answer to `stub`.
pub fn pairs(class: &[Vec<&str>], stub: &str) -> Vec<Pair> {
    let given = BTreeSet::from_iter(runs(stub));
    let mut sharers: HashMap<u64, Vec<usize>> = HashMap::new();
    for (student, versions) in class.iter().enumerate() {
        let own = BTreeSet::from_iter(versions.iter().flat_map(|text| runs(text)));
        own.difference(&given).for_each(|&run| sharers.entry(run).or_default().push(student));
    }
    let answered = class.iter().filter(|versions| !versions.is_empty()).count();
    let most = (answered / 2).clamp(2, MAX_SHARERS);

    let (mut rare, mut shared) = (vec![0; class.len()], BTreeMap::<_, usize>::new());
    for students in sharers.values().filter(|students| students.len() <= most) {
        for (index, &first) in students.iter().enumerate() {
            rare[first] += 1;
            students[index + 1..]
                .iter()
                .for_each(|&other| *shared.entry((first, other)).or_default() += 1);
        }
    }
    let enough = shared.into_iter().filter(|&(_, count)| count >= MIN_SHARED_RUNS);
    let pairs = enough.map(|((a, b), count)| (a, b, count * 100 / rare[a].min(rare[b])));
    pairs.filter(|&(_, _, percent)| percent >= MIN_PERCENT).collect()
}

fn runs(text: &str) -> Vec<u64> {
    let all = without_attributes(tokens(text).unwrap_or_default());
    let hash = |run: &[&str]| {
        let mut hasher = DefaultHasher::new();
        run.hash(&mut hasher);
        hasher.finish()
    };
    shape(&without_imports(&all)).windows(RUN).map(hash).collect()
}

/// Doc comments are attributes too.
fn without_attributes(tokens: Vec<String>) -> Vec<String> {
    let (mut depth, mut is_inside) = (0_usize, false);
    let is_kept = |token: &String| {
        let was_inside = is_inside || token == "#";
        match &**token {
            "[" if was_inside => depth += 1,
            "]" if was_inside => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_inside = was_inside && (depth > 0 || token == "#" || token == "!");
        !was_inside
    };
    tokens.into_iter().filter(is_kept).collect()
}

/// `code` without what an author can change at no risk: their own names, messages and commas.
fn shape<'a>(code: &[&'a str]) -> Vec<&'a str> {
    let declarations = code.windows(2).filter(|pair| {
        matches!(pair[0], "fn" | "struct" | "enum" | "const" | "static" | "type" | "trait")
    });
    let own = BTreeSet::from_iter(declarations.map(|pair| pair[1]));
    let shape = |index: usize| match code[index..] {
        ["," | ";" | ":", ..] => None,
        // `Ordering::SeqCst` is `SeqCst`.
        [_, ":", ":", ..] => None,
        [keyword, ..] if KEYWORDS.contains(&keyword) => Some(keyword),
        [name, ..] if own.contains(name) => Some("name"),
        [called, "(" | "!", ..] if is_name(called) && code.get(index + 2) != Some(&"=") => {
            Some(called)
        }
        [name, ..] if is_name(name) && !name.starts_with(char::is_uppercase) => Some("name"),
        [text, ..] if text.ends_with('"') => Some("text"),
        _ => Some(code[index]),
    };
    (0..code.len()).filter_map(shape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::path::Path;

    fn read(path: &str) -> String {
        report::text::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)).unwrap()
    }

    #[test]
    fn a_disguised_copy_is_listed_unless_most_of_the_class_has_it() {
        let original = read("solutions/ex05_peterson/lib.rs");
        let code = original.lines().filter(|line| !line.trim_start().starts_with("//"));
        let copy = (code.collect::<Vec<_>>().join("\n\n/// Mine.\n").replace("turn", "whose_go"))
            .replace("me:", "id :")
            .replace("[me]", "[ id ]")
            .replace("(true, SeqCst)", "(true, Ordering::SeqCst,)");
        let (other, third) =
            (read("solutions/ex04_dekker/lib.rs"), read("solutions/ex07_bakery/lib.rs"));
        let stub = read("exercises/ex05_peterson/src/lib.rs");
        let pairs = |texts: &[&String]| {
            pairs(&Vec::from_iter(texts.iter().map(|text| vec![text.as_str()])), &stub)
        };
        assert_eq!(pairs(&[&original, &other, &copy, &third, &stub, &stub]), [(0, 2, 100)]);
        assert_eq!(pairs(&[&original, &original, &copy, &other, &third]), []);
    }
}
