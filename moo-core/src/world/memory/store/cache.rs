//! Remembering what a name found.

use crate::Obj;
use crate::text::ascii::pack;

const ENTRIES: usize = 512;

/// A span of one world's life in which no lookup changes its answer.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Epoch(u64);

impl Epoch {
    pub(super) fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// All that a lookup's answer depends on, besides the name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Scope {
    pub(super) epoch: Epoch,
    pub(super) class: Option<Obj>,
}

/// How many bytes of a name are compared at once. Few names are longer.
const START_BYTES: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    scope: Scope,
    start: u128,
    length: usize,
}

struct Entry<T> {
    key: Key,
    rest: Box<[u8]>,
    answer: T,
}

/// The last answer for each hash, so that a repeated lookup neither folds a name nor searches.
pub(super) struct Cache<T>(Vec<Option<Entry<T>>>);

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl Key {
    /// It gives the rest of the name too.
    #[inline]
    fn of(scope: Scope, spelling: &str) -> (Self, &[u8]) {
        let (start, rest) = spelling.as_bytes().split_at(spelling.len().min(START_BYTES));
        (Self { scope, start: pack(start), length: spelling.len() }, rest)
    }

    #[inline]
    fn position(self, rest: &[u8]) -> usize {
        let mix = |hash: u64, word: u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let class = self.scope.class.map_or(0, |class| class.0.cast_unsigned());
        let hash = mix(mix(class, self.start as u64), (self.start >> 64) as u64);
        let hash = rest.iter().fold(hash, |hash, byte| mix(hash, u64::from(*byte)));
        (hash >> (u64::BITS - ENTRIES.ilog2())) as usize
    }
}

impl<T> Cache<T> {
    #[inline]
    pub(super) fn get(&self, scope: Scope, spelling: &str) -> Option<&T> {
        let (key, rest) = Key::of(scope, spelling);
        let entry = self.0.get(key.position(rest))?.as_ref()?;
        (entry.key == key && (rest.is_empty() || *entry.rest == *rest)).then_some(&entry.answer)
    }

    pub(super) fn insert(&mut self, scope: Scope, spelling: &str, answer: T) {
        let (key, rest) = Key::of(scope, spelling);
        self.0.resize_with(ENTRIES, || None);
        self.0[key.position(rest)] = Some(Entry { key, rest: rest.into(), answer });
    }
}
