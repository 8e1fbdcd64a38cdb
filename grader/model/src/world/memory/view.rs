//! What a thread is sure to have seen.

use std::hash::{Hash, Hasher};

const WORDS: usize = 4;
pub(crate) const VIEW_BITS: usize = 64 * WORDS;

/// A few neighbouring bits of a view, within one word.
#[derive(Clone, Copy, Debug, Hash)]
pub(crate) struct Field {
    pub start: usize,
    pub width: usize,
    /// Where its bits are in [`Marks`], if it has any there.
    pub first_mark: Option<u8>,
}

/// Like the bits of a view, for what a set of SeqCst operations has seen of the first few atomics.
pub(crate) type Marks = u64;

impl Field {
    pub fn has_marks(self) -> bool {
        self.first_mark.is_some()
    }

    /// The marks for these of its bits.
    pub fn marks(self, bits: u64) -> Marks {
        self.first_mark.map_or(0, |first| (bits & ((1 << self.width) - 1)) << first)
    }

    /// Its bits among `marks`.
    pub fn among(self, marks: Marks) -> u64 {
        self.first_mark.map_or(0, |first| marks >> first & ((1 << self.width) - 1))
    }
}

/// A set of facts such as "has seen the newest store to `x`". Knowledge joins by union.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct View {
    seen: [u64; WORDS],
    /// The SeqCst operations that come before the holder's next one.
    pub ordered: Marks,
    /// Those that come before a SeqCst fence that happens before here.
    pub fenced: Marks,
}

impl View {
    pub const EVERYTHING: View = View { seen: [u64::MAX; WORDS], ordered: 0, fenced: 0 };

    pub fn join(&mut self, other: View) {
        self.seen = std::array::from_fn(|word| self.seen[word] | other.seen[word]);
        self.ordered |= other.ordered;
        self.fenced |= other.fenced;
    }

    /// What both have seen.
    pub fn common(self, other: View) -> View {
        let seen = std::array::from_fn(|word| self.seen[word] & other.seen[word]);
        View { seen, ..View::default() }
    }

    pub fn get(&self, field: Field) -> u64 {
        self.seen[field.start / 64] >> (field.start % 64) & ((1 << field.width) - 1)
    }

    pub fn set(&mut self, field: Field, bits: u64) {
        let (mask, shift) = ((1 << field.width) - 1, field.start % 64);
        let word = &mut self.seen[field.start / 64];
        *word = *word & !(mask << shift) | (bits & mask) << shift;
    }

    pub fn add(&mut self, field: Field, bits: u64) {
        self.set(field, self.get(field) | bits);
    }
}

impl Hash for View {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let View { seen: [first, b, c, d], ordered, fenced } = *self;
        state.write_u64(first);
        // Small programs use the first word only.
        if b | c | d != 0 {
            (b, c, d).hash(state);
        }
        if ordered | fenced != 0 {
            (ordered, fenced).hash(state);
        }
    }
}
