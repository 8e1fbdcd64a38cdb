//! What a call returns.

use std::fmt;

/// The result of a call. Most results convert with `.into()`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// `()`.
    Nothing,
    /// A `bool`.
    Flag(bool),
    /// An integer.
    Number(u64),
    /// Anything else, by its name, such as `None`.
    Word(&'static str),
}

impl From<()> for Value {
    fn from((): ()) -> Self {
        Value::Nothing
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Value::Flag(flag)
    }
}

impl From<u64> for Value {
    fn from(number: u64) -> Self {
        Value::Number(number)
    }
}

impl From<Option<usize>> for Value {
    fn from(option: Option<usize>) -> Self {
        option.map_or(Value::Word("None"), |number| Value::Number(number as u64))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Nothing => f.write_str("()"),
            Value::Flag(flag) => flag.fmt(f),
            Value::Number(number) => number.fmt(f),
            Value::Word(word) => f.write_str(word),
        }
    }
}

impl Value {
    /// Runs a `method` whose result, if it has one, means nothing.
    pub fn after<R>(method: impl FnOnce() -> R) -> Self {
        method();
        Value::Nothing
    }
}
