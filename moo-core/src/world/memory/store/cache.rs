//! Remembering what a name found.

use crate::Obj;

const ENTRIES: usize = 1024;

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

struct Entry<T> {
    scope: Scope,
    spelling: String,
    answer: T,
}

/// The last answer for each hash, so that a repeated lookup neither folds a name nor searches.
pub(super) struct Cache<T>(Vec<Option<Entry<T>>>);

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

#[inline]
fn position(scope: Scope, spelling: &str) -> usize {
    let mix = |hash: u64, byte: u8| hash.rotate_left(7) ^ u64::from(byte);
    let seed = scope.class.map_or(0, |class| class.0.cast_unsigned());
    let hash = spelling.bytes().fold(seed, mix).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (hash >> (u64::BITS - ENTRIES.ilog2())) as usize
}

impl<T> Cache<T> {
    #[inline]
    pub(super) fn get(&self, scope: Scope, spelling: &str) -> Option<&T> {
        let entry = self.0.get(position(scope, spelling))?.as_ref()?;
        // Names are short, so a loop beats a call to `memcmp`.
        (entry.scope == scope && entry.spelling.bytes().eq(spelling.bytes())).then_some(&entry.answer)
    }

    pub(super) fn insert(&mut self, scope: Scope, spelling: &str, answer: T) {
        self.0.resize_with(ENTRIES, || None);
        let entry = &mut self.0[position(scope, spelling)];
        let mut buffer = entry.take().map(|entry| entry.spelling).unwrap_or_default();
        spelling.clone_into(&mut buffer);
        *entry = Some(Entry { scope, spelling: buffer, answer });
    }
}
