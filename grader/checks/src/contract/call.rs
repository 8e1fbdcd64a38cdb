//! A call without its type.

use super::Value;
use std::any::Any;
use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

pub(super) trait Method: Any + Debug {
    fn feed(&self, hasher: &mut dyn Hasher);
}

impl<C: Any + Debug + Hash> Method for C {
    fn feed(&self, mut hasher: &mut dyn Hasher) {
        self.hash(&mut hasher);
    }
}

/// Hashes whatever its closure feeds to the hasher.
pub(super) struct Fed<'a>(pub &'a dyn Fn(&mut dyn Hasher));

impl Hash for Fed<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.0)(hasher);
    }
}

#[derive(Clone)]
pub(super) struct AnyCall {
    call: Rc<dyn Method>,
    pub key: u64,
    words: [Option<&'static str>; 2],
}

impl AnyCall {
    pub fn new(call: Rc<dyn Method>, words: [Option<&'static str>; 2]) -> Self {
        AnyCall { key: model::digest(Fed(&|hasher| (*call).feed(hasher))), call, words }
    }

    pub fn get<C: Copy + 'static>(&self) -> C {
        *(&*self.call as &dyn Any).downcast_ref().expect("a trial has one type of call")
    }

    pub fn on_start(&self) -> String {
        self.words[0].map_or_else(|| format!("calls {self}"), str::to_owned)
    }

    pub fn on_return(&self, result: Value) -> String {
        match (self.words[1], result) {
            (Some(words), _) => words.to_owned(),
            (None, Value::Nothing) => "returns".to_owned(),
            (None, result) => format!("returns {result}"),
        }
    }
}

impl Hash for AnyCall {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.key.hash(hasher);
    }
}

impl fmt::Display for AnyCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = format!("{:?}", self.call);
        let (name, arguments) = text.split_at(text.find('(').unwrap_or(text.len()));
        for (index, letter) in name.char_indices() {
            let gap = if index > 0 && letter.is_uppercase() { "_" } else { "" };
            write!(f, "{gap}{}", letter.to_lowercase())?;
        }
        f.write_str(if arguments.is_empty() { "()" } else { arguments })
    }
}
