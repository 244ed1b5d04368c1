//! `as_*` and `is_*`.

use super::{Map, Plain, Repr, Value, View};
use crate::{ErrorCode, Obj};
use std::fmt;

/// The type of a [`Value`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A 64-bit integer.
    Int,
    /// A 64-bit float.
    Float,
    /// A string.
    Str,
    /// A list.
    List,
    /// A map.
    Map,
    /// An object number.
    Obj,
    /// An error code.
    Error,
    /// A boolean.
    Bool,
}

impl Kind {
    /// The number that `typeof()` gives.
    #[inline]
    pub(crate) const fn code(self) -> i64 {
        match self {
            Self::Int => 0,
            Self::Obj => 1,
            Self::Str => 2,
            Self::Error => 3,
            Self::List => 4,
            Self::Float => 9,
            Self::Map => 10,
            Self::Bool => 14,
        }
    }
}

/// The name of MOO's variable for the type, such as `STR`.
impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Int => "INT",
            Self::Float => "FLOAT",
            Self::Str => "STR",
            Self::List => "LIST",
            Self::Map => "MAP",
            Self::Obj => "OBJ",
            Self::Error => "ERR",
            Self::Bool => "BOOL",
        })
    }
}

macro_rules! scalar_accessors {
    ($($name:ident $variant:ident $type:ty, $what:literal;)*) => {$(
        #[doc = concat!("The ", $what, ", if this is one.")]
        #[inline]
        #[must_use]
        pub fn $name(&self) -> Option<$type> {
            match self.repr() {
                Repr::Plain(Plain::$variant(scalar)) => Some(*scalar),
                _ => None,
            }
        }
    )*};
}

macro_rules! kind_tests {
    ($($name:ident $kind:ident $what:literal,)*) => {$(
        #[doc = concat!("Whether this is ", $what, ".")]
        #[inline]
        #[must_use]
        pub fn $name(&self) -> bool {
            self.kind() == Kind::$kind
        }
    )*};
}

impl Value {
    /// Which of MOO's types this is.
    #[inline]
    #[must_use]
    pub fn kind(&self) -> Kind {
        match self.repr() {
            Repr::Plain(Plain::Int(_)) => Kind::Int,
            Repr::Plain(Plain::Float(_)) => Kind::Float,
            Repr::Plain(Plain::Obj(_)) => Kind::Obj,
            Repr::Plain(Plain::Error(_)) => Kind::Error,
            Repr::Plain(Plain::Bool(_)) => Kind::Bool,
            Repr::Plain(Plain::ShortStr(_) | Plain::StaticStr(_)) | Repr::Str(_) => Kind::Str,
            Repr::Plain(Plain::StaticList { .. }) | Repr::List(_) => Kind::List,
            Repr::Plain(Plain::EmptyMap) | Repr::Map(_) => Kind::Map,
        }
    }

    scalar_accessors! {
        as_int Int i64, "integer";
        as_float Float f64, "float";
        as_obj Obj Obj, "object number";
        as_error Error ErrorCode, "error code";
        as_bool Bool bool, "boolean";
    }

    /// The string, if this is one.
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> Option<&str> {
        match self.repr() {
            Repr::Plain(Plain::ShortStr(text)) => Some(crate::text::utf8(text.chars().bytes)),
            Repr::Plain(Plain::StaticStr(text)) => Some(text.as_str()),
            Repr::Str(buffer) => Some(buffer.as_str()),
            _ => None,
        }
    }

    /// The elements, if this is a list.
    #[inline]
    #[must_use]
    pub fn as_list(&self) -> Option<&[Self]> {
        match self.repr() {
            Repr::List(buffer) => Some(buffer.items()),
            Repr::Plain(Plain::StaticList { start, list }) => Some(list.items_from(*start)),
            _ => None,
        }
    }

    /// The entries, if this is a map.
    #[inline]
    #[must_use]
    pub fn as_map(&self) -> Option<&Map> {
        match self.view() {
            View::Map(map) => Some(map),
            _ => None,
        }
    }

    kind_tests! {
        is_int Int "an integer",
        is_float Float "a float",
        is_str Str "a string",
        is_list List "a list",
        is_map Map "a map",
        is_obj Obj "an object number",
        is_error Error "an error code",
        is_bool Bool "a boolean",
    }

    #[inline]
    pub(crate) fn is_collection(&self) -> bool {
        matches!(self.kind(), Kind::List | Kind::Map)
    }
}
