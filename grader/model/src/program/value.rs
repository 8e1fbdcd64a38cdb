//! The values that atomics hold, and the arithmetic on them.

/// How the 64 bits of a value are to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    /// 0 or 1.
    Bool,
    /// An unsigned integer of so many bits.
    Unsigned(u32),
    /// A signed integer of so many bits, in two's complement.
    Signed(u32),
}

impl Format {
    /// Clears the bits that the format does not have.
    pub fn truncate(self, value: u64) -> u64 {
        match self {
            Format::Bool => value & 1,
            Format::Unsigned(bits) | Format::Signed(bits) => value & u64::MAX >> (64 - bits),
        }
    }

    fn number(self, value: u64) -> i128 {
        match self {
            Format::Signed(bits) => (((value << (64 - bits)) as i64) >> (64 - bits)).into(),
            _ => value.into(),
        }
    }

    pub(crate) fn show(self, value: u64) -> String {
        match self {
            Format::Bool => (value != 0).to_string(),
            Format::Unsigned(32..) if value == self.truncate(u64::MAX) => "MAX".to_owned(),
            // So large a number is most likely two that have been packed together.
            Format::Unsigned(_) if value >> 32 != 0 => {
                format!("{:#x}_{:08x}", value >> 32, value as u32)
            }
            _ => self.number(value).to_string(),
        }
    }
}

/// What a read-modify-write computes, named after std's `swap` and `fetch_` methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Update {
    Swap,
    Add,
    Sub,
    And,
    Nand,
    Or,
    Xor,
    Max,
    Min,
}

impl Update {
    /// The value that replaces `old`.
    pub fn apply(self, old: u64, operand: u64, format: Format) -> u64 {
        let number = |value: &u64| format.number(*value);
        format.truncate(match self {
            Update::Swap => operand,
            Update::Add => old.wrapping_add(operand),
            Update::Sub => old.wrapping_sub(operand),
            Update::And => old & operand,
            Update::Nand => !(old & operand),
            Update::Or => old | operand,
            Update::Xor => old ^ operand,
            Update::Max => std::cmp::max_by_key(old, operand, number),
            Update::Min => std::cmp::min_by_key(old, operand, number),
        })
    }
}
