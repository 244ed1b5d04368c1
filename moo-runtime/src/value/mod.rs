//! The dynamic value, with one file for each representation and each family of traits.

mod access;
pub(crate) mod compare;
#[cfg(feature = "serde")]
mod de;
mod display;
#[cfg(feature = "serde")]
mod encoding;
pub(crate) mod float;
mod from;
mod hash;
mod iter;
pub(crate) mod list;
mod map;
pub(crate) mod measure;
mod parse;
mod partial_eq;
mod release;
#[cfg(feature = "serde")]
mod ser;
pub(crate) mod string;
pub(crate) mod walk;

pub use access::Kind;
pub use iter::{IntoIter, Iter};
pub(crate) use map::Entries;
pub use map::Map;
pub use parse::ParseError;

use crate::text::Chars;
use crate::{ErrorCode, Obj, Truthy};
use list::{ListBuffer, StaticList};
use std::mem::{self, ManuallyDrop};
use string::{ShortStr, StaticStr, StrBuffer};
use triomphe::Arc;

/// Any MOO value: an integer, float, string, list, map, object number, error code or boolean.
///
/// A value is 16 bytes, `Send + Sync`, and O(1) to clone; a shared string, list or map is copied
/// when it is first changed. `Display` writes what `toliteral()` gives, and `FromStr` reads that
/// back. `==` is exact, like `equal()`; [`moo_eq`](Self::moo_eq) is MOO's case-blind `==`.
///
/// ```
/// use moo_runtime::{Truthy, Value};
///
/// let items: Value = r#"{"lamp", 3, #17}"#.parse()?;
/// assert_eq!(items.as_list().unwrap()[0], "lamp");
/// assert!(items.is_truthy());
/// assert_eq!(Value::from("").or(|| "stranger"), "stranger");
/// assert_eq!(Value::from(vec![1, 2]).to_string(), "{1, 2}");
/// # Ok::<(), moo_runtime::ParseError>(())
/// ```
pub struct Value(ManuallyDrop<Repr>);

/// What owns no memory is one `Copy` variant, so that cloning and dropping it take one test.
#[derive(Clone)]
pub(crate) enum Repr {
    Plain(Plain),
    Str(Arc<StrBuffer>),
    List(Arc<ListBuffer>),
    Map(Arc<Map>),
}

#[derive(Clone, Copy)]
pub(crate) enum Plain {
    Int(i64),
    Float(f64),
    Obj(Obj),
    Error(ErrorCode),
    Bool(bool),
    EmptyMap,
    ShortStr(ShortStr),
    StaticStr(&'static StaticStr),
    StaticList { start: u32, list: &'static StaticList },
}

/// A value by its MOO type, however it is stored.
#[derive(Clone, Copy)]
pub(crate) enum View<'a> {
    Int(i64),
    Float(f64),
    Obj(Obj),
    Error(ErrorCode),
    Bool(bool),
    Str(Chars<'a>),
    List(&'a [Value]),
    Map(&'a Map),
}

impl Value {
    #[inline]
    pub(crate) const fn new(repr: Repr) -> Self {
        Self(ManuallyDrop::new(repr))
    }

    #[inline]
    pub(crate) const fn plain(plain: Plain) -> Self {
        Self::new(Repr::Plain(plain))
    }

    #[inline]
    pub(crate) const fn int(number: i64) -> Self {
        Self::plain(Plain::Int(number))
    }

    #[inline]
    pub(crate) const fn object(object: Obj) -> Self {
        Self::plain(Plain::Obj(object))
    }

    #[inline]
    pub(crate) const fn error(code: ErrorCode) -> Self {
        Self::plain(Plain::Error(code))
    }

    #[inline]
    pub(crate) fn repr(&self) -> &Repr {
        &self.0
    }

    #[inline]
    pub(crate) fn repr_mut(&mut self) -> &mut Repr {
        &mut self.0
    }

    #[inline]
    fn take_repr(&mut self) -> Repr {
        mem::replace(&mut *self.0, Repr::Plain(Plain::Int(0)))
    }

    #[inline]
    pub(crate) fn view(&self) -> View<'_> {
        match self.repr() {
            Repr::Plain(Plain::Int(number)) => View::Int(*number),
            Repr::Plain(Plain::Float(number)) => View::Float(*number),
            Repr::Plain(Plain::Obj(object)) => View::Obj(*object),
            Repr::Plain(Plain::Error(code)) => View::Error(*code),
            Repr::Plain(Plain::Bool(flag)) => View::Bool(*flag),
            Repr::Plain(Plain::EmptyMap) => View::Map(Map::empty()),
            Repr::Plain(Plain::ShortStr(text)) => View::Str(text.chars()),
            Repr::Plain(Plain::StaticStr(text)) => View::Str(text.chars()),
            Repr::Plain(Plain::StaticList { start, list }) => View::List(list.items_from(*start)),
            Repr::Str(buffer) => View::Str(buffer.chars()),
            Repr::List(buffer) => View::List(buffer.items()),
            Repr::Map(map) => View::Map(map),
        }
    }

    /// The address of a list's or map's storage, if another value shares it.
    pub(crate) fn shared_address(&self) -> Option<usize> {
        match self.repr() {
            Repr::List(buffer) if !buffer.is_unique() => Some(buffer.as_ptr().addr()),
            Repr::Map(map) if !map.is_unique() => Some(map.as_ptr().addr()),
            _ => None,
        }
    }

    /// MOO's `self && other`: `self` if it is false, and otherwise what `other` gives.
    ///
    /// ```
    /// # use moo_runtime::Value;
    /// assert_eq!(Value::from(1).and(|| "yes"), "yes");
    /// assert_eq!(Value::from("").and(|| "never evaluated"), "");
    /// ```
    #[must_use]
    pub fn and<T: Into<Self>>(self, other: impl FnOnce() -> T) -> Self {
        if self.is_truthy() { other().into() } else { self }
    }

    /// MOO's `self || other`: `self` if it is true, and otherwise what `other` gives.
    #[must_use]
    pub fn or<T: Into<Self>>(self, other: impl FnOnce() -> T) -> Self {
        if self.is_truthy() { self } else { other().into() }
    }
}

impl Clone for Value {
    #[inline]
    fn clone(&self) -> Self {
        Self::new(self.repr().clone())
    }
}

impl Drop for Value {
    // Passing the contents by value keeps a local's address private, so it can stay in registers.
    #[inline]
    fn drop(&mut self) {
        if !matches!(self.repr(), Repr::Plain(_)) {
            release::release(self.take_repr());
        }
    }
}

/// The integer `0`.
impl Default for Value {
    #[inline]
    fn default() -> Self {
        Self::int(0)
    }
}

impl Truthy for Value {
    #[inline]
    fn is_truthy(&self) -> bool {
        if let Some(number) = self.as_int() {
            return number != 0;
        }
        match self.view() {
            View::Int(number) => number.is_truthy(),
            View::Float(number) => number.is_truthy(),
            View::Obj(_) | View::Error(_) => false,
            View::Bool(flag) => flag,
            View::Str(text) => text.count != 0,
            View::List(items) => !items.is_empty(),
            View::Map(map) => !map.is_empty(),
        }
    }
}
