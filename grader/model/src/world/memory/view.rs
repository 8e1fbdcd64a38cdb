//! What a thread is sure to have seen.

use std::hash::{Hash, Hasher};

const WORDS: usize = 4;
pub(crate) const VIEW_BITS: usize = 64 * WORDS;

/// A few neighbouring bits of a view, within one word.
#[derive(Clone, Copy, Debug, Hash)]
pub(crate) struct Field {
    pub start: usize,
    pub width: usize,
}

/// A set of facts such as "has seen the newest store to `x`". Knowledge joins by union.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct View([u64; WORDS]);

impl View {
    pub const EVERYTHING: View = View([u64::MAX; WORDS]);

    pub fn join(&mut self, other: View) {
        self.0 = std::array::from_fn(|word| self.0[word] | other.0[word]);
    }

    pub fn common(self, other: View) -> View {
        View(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    pub fn get(&self, field: Field) -> u64 {
        self.0[field.start / 64] >> (field.start % 64) & ((1 << field.width) - 1)
    }

    pub fn set(&mut self, field: Field, bits: u64) {
        let (mask, shift) = ((1 << field.width) - 1, field.start % 64);
        let word = &mut self.0[field.start / 64];
        *word = *word & !(mask << shift) | (bits & mask) << shift;
    }

    pub fn add(&mut self, field: Field, bits: u64) {
        self.set(field, self.get(field) | bits);
    }
}

impl Hash for View {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0[0]);
        // Small programs use the first word only.
        if self.0[1..] != [0; WORDS - 1] {
            self.0.hash(state);
        }
    }
}
