//! Indexing and measuring Rust's collections, whatever their elements are.

use crate::__private::clue;
use crate::__private::control::Raised;
use crate::__private::foreign::{self, TextIndex};
use crate::Value;
use crate::limits::count;
use crate::rules::Outcome;
use crate::rules::indexing::{self, Index, checked_index};
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};

pub(super) type Text<'a> = Option<&'a TextIndex<'a>>;

/// Marks the `Indexed` that is tried first. A map is indexed this way if its keys are strings.
pub struct Direct;
/// Marks the `Indexed` of a map whose key is converted from the index.
pub struct Converted;

pub trait Counted {
    fn length(&self, text: Text<'_>) -> Outcome<i64>;
}

pub trait Indexed<How> {
    type Element;

    /// `spare` holds an element that is not stored, such as a string's character.
    fn element<'a>(
        &'a self,
        text: Text<'a>,
        index: impl Index,
        spare: &'a mut Value,
    ) -> Result<&'a Self::Element, Raised>;
    /// `$`, or else `^`.
    fn end(&self, text: Text<'_>, is_last: bool) -> Outcome;
}

pub trait IndexedMut<How>: Indexed<How> {
    fn element_mut(&mut self, index: impl Index) -> Result<&mut Self::Element, Raised>;
}

/// A collection in which assigning to an element may add one.
pub trait Growing {
    type Element;

    fn put(&mut self, index: impl Index, element: Self::Element) -> Result<(), Raised>;
}

macro_rules! counted {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        impl<$($generics)*> Counted for $type {
            #[inline]
            fn length(&self, _: Text<'_>) -> Outcome<i64> {
                Ok(count(self.len()))
            }
        }
    )*};
}

counted! {
    [T] [T], [T] VecDeque<T>, [T] LinkedList<T>, [T] BinaryHeap<T>, [T] BTreeSet<T>, [T, S] HashSet<T, S>,
    [K, V] BTreeMap<K, V>, [K, V, S] HashMap<K, V, S>
}

#[inline]
fn position(index: impl Index, length: usize) -> Result<usize, Raised> {
    checked_index(index, length).map_err(|code| clue::in_list(code, 0, length, index))
}

macro_rules! sequences {
    ($($type:ty),*) => {$(
        impl<T> Indexed<Direct> for $type {
            type Element = T;

            #[inline]
            fn element<'a>(&'a self, _: Text<'a>, index: impl Index, _: &'a mut Value) -> Result<&'a T, Raised> {
                Ok(&self[position(index, self.len())?])
            }

            #[inline]
            fn end(&self, _: Text<'_>, is_last: bool) -> Outcome {
                let length = count(self.len());
                Ok(Value::int(if is_last { length } else { indexing::first_position(length) }))
            }
        }

        impl<T> IndexedMut<Direct> for $type {
            #[inline]
            fn element_mut(&mut self, index: impl Index) -> Result<&mut T, Raised> {
                let position = position(index, self.len())?;
                Ok(&mut self[position])
            }
        }
    )*};
}

sequences!([T], VecDeque<T>);

macro_rules! of_values {
    ($($type:ty: $get:expr;)*) => {$(
        impl Counted for $type {
            #[inline]
            fn length(&self, text: Text<'_>) -> Outcome<i64> {
                foreign::length(self, text)
            }
        }

        impl Indexed<Direct> for $type {
            type Element = Value;

            #[inline]
            fn element<'a>(&'a self, text: Text<'a>, index: impl Index, spare: &'a mut Value) -> Result<&'a Value, Raised> {
                $get(self, text, index, spare).map_err(|code| clue::indexing(code, 0, self, index))
            }

            #[inline]
            fn end(&self, text: Text<'_>, is_last: bool) -> Outcome {
                foreign::end(self, text, is_last)
            }
        }
    )*};
}

of_values! {
    Value: |base, _, index, spare| indexing::get(base, index, spare);
    str: |base, text, index, spare| foreign::character(str::as_bytes(base), text, index, spare);
}

impl IndexedMut<Direct> for Value {
    fn element_mut(&mut self, index: impl Index) -> Result<&mut Self, Raised> {
        indexing::descend(self, index).map_err(|code| clue::indexing(code, 0, self, index))?;
        Ok(indexing::descend_mut(self, index)?)
    }
}

impl Growing for Value {
    type Element = Self;

    fn put(&mut self, index: impl Index, element: Self) -> Result<(), Raised> {
        indexing::set(self, index, element).map_err(|code| clue::indexing(code, 0, self, index))
    }
}
