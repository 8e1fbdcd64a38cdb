//! What can be learnt from an answer's syntax tree: whether it keeps the rules, its calls and names.

mod calls;
mod delays;
mod depth;
mod forewarn;
mod integers;
mod names;
mod rules;
mod signatures;
mod statistics;
mod words;

pub use calls::{Call, calls};
pub use delays::has_delay_loop;
pub use forewarn::{Forewarning, NO_FOREWARNING, forewarnings};
pub use integers::integers;
pub use names::{Names, names};
pub use rules::{Expansion, check_rules};
pub use signatures::{Departure, KEEP_SHARED_SELF, departures};
pub use statistics::statistics;
pub use words::{has_word, spelt_words};

fn line_of(span: proc_macro2::Span) -> u32 {
    span.start().line as u32
}

/// An identifier as the compiler sees it, without `r#`.
fn name_of(ident: &syn::Ident) -> String {
    syn::ext::IdentExt::unraw(ident).to_string()
}
