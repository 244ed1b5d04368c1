//! Rust's maps, read in place. A key that is there as spelt costs one lookup.

use super::collection::{Converted, Direct, Growing, Indexed, IndexedMut, Text};
use crate::__private::clue;
use crate::__private::control::Raised;
use crate::__private::foreign::{converted, matching_entry};
use crate::rules::Outcome;
use crate::rules::indexing::{self, Index};
use crate::{FromValue, ToValue, Value};
use std::borrow::Borrow;
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

/// A key type, and what a map of it can be searched for.
pub trait Key<How>: ToValue + Borrow<Self::Probe> {
    type Probe: ?Sized;

    /// `None` if no key of this type is that value.
    fn with_probe<R>(index: &Value, search: impl FnOnce(&Self::Probe) -> Option<R>) -> Option<R>;
}

impl<K: ToValue + Borrow<str>> Key<Direct> for K {
    type Probe = str;

    #[inline]
    fn with_probe<R>(index: &Value, search: impl FnOnce(&str) -> Option<R>) -> Option<R> {
        search(index.as_str()?)
    }
}

impl<K: ToValue + FromValue> Key<Converted> for K {
    type Probe = K;

    #[inline]
    fn with_probe<R>(index: &Value, search: impl FnOnce(&K) -> Option<R>) -> Option<R> {
        // A `bool` also takes 1, which is another key than `true`.
        search(
            &K::from_value(index)
                .ok()
                .filter(|key| converted(key).is_ok_and(|key| key.kind() == index.kind()))?,
        )
    }
}

/// After a lookup has failed, only a string can still be there, in another case.
fn searched<'a, K: ToValue + 'a, V>(entries: impl Iterator<Item = (&'a K, V)>, key: &Value) -> Outcome<V> {
    matching_entry(entries.take(if key.is_str() { usize::MAX } else { 0 }), key)
}

macro_rules! maps {
    ($([$($generics:tt)*] $type:ty, $($search:ident)+;)*) => {$(
        impl<How, K: Key<How, Probe: $($search +)+> + $($search +)+, V, $($generics)*> Indexed<How> for $type {
            type Element = V;

            #[inline]
            fn element<'a>(&'a self, _: Text<'a>, index: impl Index, _: &'a mut Value) -> Result<&'a V, Raised> {
                index.with_value(|key| match K::with_probe(key, |probe| self.get(probe)) {
                    Some(value) => Ok(value),
                    None => searched(self.iter(), key).map_err(|code| clue::in_map(code, 0, key)),
                })
            }

            fn end(&self, _: Text<'_>, is_last: bool) -> Outcome {
                let mut keys = Value::EMPTY_MAP;
                self.keys().try_for_each(|key| indexing::set(&mut keys, &converted(key)?, Value::default()))?;
                if is_last { indexing::last(&keys) } else { indexing::first(&keys) }
            }
        }

        impl<How, K: Key<How, Probe: $($search +)+> + $($search +)+, V, $($generics)*> IndexedMut<How> for $type {
            fn element_mut(&mut self, index: impl Index) -> Result<&mut V, Raised> {
                index.with_value(|key| {
                    let found = match K::with_probe(key, |probe| self.get(probe).map(drop)) {
                        Some(()) => K::with_probe(key, |probe| self.get_mut(probe)).ok_or(crate::ErrorCode::E_RANGE),
                        None => searched(self.iter_mut(), key),
                    };
                    found.map_err(|code| clue::in_map(code, 0, key))
                })
            }
        }

        impl<K: ToValue + FromValue + $($search +)+, V, $($generics)*> Growing for $type {
            type Element = V;

            fn put(&mut self, index: impl Index, element: V) -> Result<(), Raised> {
                match IndexedMut::<Converted>::element_mut(self, index) {
                    Ok(place) => *place = element,
                    Err(error) if error.is_missing_key() => drop(self.insert(index.with_value(K::from_value)?, element)),
                    Err(error) => return Err(error),
                }
                Ok(())
            }
        }
    )*};
}

maps! {
    [] BTreeMap<K, V>, Ord;
    [S: BuildHasher] HashMap<K, V, S>, Hash Eq;
}
