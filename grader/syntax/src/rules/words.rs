//! Rules that the compiler cannot enforce. They go by single words, which no macro can hide.

use super::Breach;
use crate::words::{readings, words};
use crate::{line_of, name_of};

/// They can replace the C library's functions, or run code before the checks start. The compiler's
/// lint for unsafe code overlooks some of the places where they work.
const LINK_ATTRIBUTES: &[&str] = &["export_name", "link_section", "no_mangle"];

/// These hold in an answer's own tests too, since an attribute such as `test` can be redefined.
pub fn breaches(source: &str) -> Vec<Breach> {
    let judge = |word| {
        let (name, line) = (name_of(&word), line_of(word.span()));
        let instead = "How the program is linked is up to the checks. Remove it.";
        LINK_ATTRIBUTES.contains(&&*name).then(|| Breach::new(line, format!("`{name}`"), instead))
    };
    readings(source).flat_map(words).filter_map(judge).collect()
}
