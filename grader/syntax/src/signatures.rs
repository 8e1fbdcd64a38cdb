//! How an answer's public functions depart from those of its stub.

use crate::{line_of, name_of};
use syn::spanned::Spanned;
use syn::{FnArg, ImplItem, Item, Signature, Type, Visibility};

/// What to tell a learner who wants `&mut self`.
pub const KEEP_SHARED_SELF: &str = "Keep `&self`, whatever the compiler suggests: threads share \
    this object, so none can have `&mut self`. Put what changes in an atomic from \
    `workbook::sync::atomic`, or in a `Mutex` or `Cell` of `workbook` where the task allows one. \
    Those change through `&self`.";

/// A function of the stub that the answer does not have as it was.
#[derive(Clone, Debug)]
pub struct Departure {
    /// The function's name.
    pub name: String,
    /// Its line in the answer, if it is there.
    pub line: Option<u32>,
    /// What to do about it.
    pub advice: String,
    /// Whether it must break the stub's calls. A type may be another's alias, and a macro may
    /// write what seems to be missing.
    pub is_sure: bool,
}

struct Function {
    /// The type that it belongs to, if any.
    owner: Option<String>,
    name: String,
    line: u32,
    is_public: bool,
    /// Its source, up to the body.
    text: String,
    receiver: Option<String>,
    /// Those of the parameters after `self`, and then that of the result.
    types: Vec<String>,
}

/// The departures of `answer` from `stub`, the sure ones first. What does not parse has none.
pub fn departures(stub: &str, answer: &str) -> Vec<Departure> {
    let read = |source| crate::depth::with_room(source, || functions(source)).ok().flatten();
    let Some((wanted, present)) = read(stub).zip(read(answer)) else { return Vec::new() };
    let compare = |wanted: &Function| {
        let found = present.iter().find(|f| (&f.owner, &f.name) == (&wanted.owner, &wanted.name));
        departure(wanted, found)
    };
    let mut found = Vec::from_iter(wanted.iter().filter(|f| f.is_public).filter_map(compare));
    found.sort_by_key(|departure| !departure.is_sure);
    found
}

fn departure(wanted: &Function, found: Option<&Function>) -> Option<Departure> {
    let (name, text) = (wanted.name.clone(), &wanted.text);
    let Some(found) = found else {
        let place = wanted.owner.as_ref().map(|owner| format!(" in `impl {owner}`"));
        let advice = format!("Bring back `pub {text}`{}.", place.unwrap_or_default());
        return Some(Departure { name, line: None, advice, is_sure: false });
    };
    let mut advice = format!("Line {} must be `pub {text}`, as in the stub.", found.line);
    let is_unshared = wanted.receiver.as_deref() == Some("&self")
        && found.receiver.as_deref() == Some("&mutself");
    if is_unshared {
        advice = format!("{advice} {KEEP_SHARED_SELF}");
    }
    let is_sure = is_unshared || !found.is_public || found.types.len() != wanted.types.len();
    let differs = is_sure || (&found.receiver, &found.types) != (&wanted.receiver, &wanted.types);
    differs.then_some(Departure { name, line: Some(found.line), advice, is_sure })
}

/// The functions at the top of `source`, and those of its types.
fn functions(source: &str) -> Option<Vec<Function>> {
    let mut found = Vec::new();
    for item in syn::parse_file(source).ok()?.items {
        match item {
            Item::Fn(item) => found.push(function(None, &item.vis, &item.sig)),
            Item::Impl(block) if block.trait_.is_none() => {
                let Type::Path(owner) = &*block.self_ty else { continue };
                let owner = owner.path.segments.last().map(|last| name_of(&last.ident));
                found.extend(block.items.iter().filter_map(|item| match item {
                    ImplItem::Fn(item) => Some(function(owner.clone(), &item.vis, &item.sig)),
                    _ => None,
                }));
            }
            _ => {}
        }
    }
    Some(found)
}

fn function(owner: Option<String>, visibility: &Visibility, signature: &Signature) -> Function {
    fn words(node: &impl Spanned, gap: &str) -> String {
        let source = node.span().source_text().unwrap_or_default();
        Vec::from_iter(source.split_whitespace()).join(gap)
    }
    let parameters = signature.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(parameter) => Some(words(&parameter.ty, "")),
        FnArg::Receiver(_) => None,
    });
    Function {
        owner,
        name: name_of(&signature.ident),
        line: line_of(signature.ident.span()),
        is_public: matches!(visibility, Visibility::Public(_)),
        text: words(signature, " "),
        receiver: signature.receiver().map(|receiver| words(receiver, "")),
        types: parameters.chain([words(&signature.output, "")]).collect(),
    }
}
