//! Hashing with fixed seeds. Nothing iterates over these maps, so no order depends on a hash.

use foldhash::{fast, quality};
use std::hash::{BuildHasher, Hash};

pub(crate) type Map<K, V> = std::collections::HashMap<K, V, fast::FixedState>;
pub(crate) type Set<K> = std::collections::HashSet<K, fast::FixedState>;

/// A 64-bit digest, good enough to stand in for `value` among millions of others.
pub fn digest(value: impl Hash) -> u64 {
    quality::FixedState::default().hash_one(value)
}
